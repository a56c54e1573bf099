import type { AddressInfo } from 'node:net';
import type { FormatName } from '@filterspec/compat';
import { DEFAULT_LIMITS } from '@filterspec/core';
import { type DatabaseOptions, withDatabase } from '../database/open.js';
import { Failure } from '../failure.js';
import { loadFormat } from '../formats.js';
import { inert, note, print } from '../output/text.js';
import { answerFrom } from '../serve/answer.js';
import { createApp } from '../serve/app.js';
import { close, HOST, listen } from '../serve/server.js';
import { startWorkers } from '../serve/workers.js';

export interface ServeOptions extends DatabaseOptions {
  readonly port: number;
  readonly timeout: number;
  readonly format?: FormatName;
}

export async function serve(location: string, options: ServeOptions): Promise<void> {
  const { port, timeout } = options;
  const format = await loadFormat(options.format);
  await withDatabase(
    location,
    options,
    async ({ target, db, resources, blueprints, omissions }) => {
      for (const { message } of omissions) {
        note(message);
      }
      if (resources.size === 0) {
        throw new Failure('There is no table to serve.');
      }
      // Escaping, in a URL or in JSON, takes up to three times the bytes. The rest is for headers and other parameters.
      const inputBytes = [...resources.values()].map(({ limits }) => limits.inputBytes);
      const maxBytes = 4 * Math.max(DEFAULT_LIMITS.inputBytes, ...inputBytes);
      const isSqlite = target.dialect === 'sqlite';
      const workers = isSqlite
        ? await startWorkers({ target, blueprints, format: options.format, timeout })
        : undefined;
      try {
        const answer = workers?.answer ?? answerFrom(db, resources, format, timeout);
        const app = createApp({
          resources,
          answer,
          format: options.format,
          bodyLimit: maxBytes,
          links: format === undefined,
        });
        const server = await listen(app, port, maxBytes);
        const stopped = stopSignal();
        const url = `http://${HOST}:${(server.address() as AddressInfo).port}`;
        print(inert(`Serving ${target.label}, read-only, at ${url}`));
        await stopped;
        await close(server, timeout * 1000 + 1000);
      } finally {
        await workers?.stop();
      }
    },
  );
}

/** The handlers stay, because npx passes on a signal that the terminal has already sent. */
function stopSignal(): Promise<unknown> {
  return new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
}
