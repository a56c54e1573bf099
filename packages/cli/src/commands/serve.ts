import type { RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { FormatName } from '@filterspec/compat';
import { DEFAULT_LIMITS, type Resource } from '@filterspec/core';
import { type Database, type DatabaseOptions, withDatabase } from '../database/open.js';
import { Failure } from '../failure.js';
import { loadFormat } from '../formats.js';
import { inert, note, print } from '../output/text.js';
import { answerFrom } from '../serve/answer.js';
import { createApp } from '../serve/app.js';
import { close, HOST, listen } from '../serve/server.js';
import { startWorkers, type Workers } from '../serve/workers.js';

/** The options of `filterspec serve`. */
export interface ServeOptions extends DatabaseOptions {
  /** 0 takes any free port. */
  readonly port: number;
  /** Seconds that a statement may run. */
  readonly timeout: number;
  /** The format of requests. Default: the native one. */
  readonly format?: FormatName;
}

/**
 * Escaping, in a URL or in JSON, can triple the bytes of a filter. One more share is for the
 * headers and the other parameters.
 */
const REQUEST_BYTES_PER_INPUT_BYTE = 4;

/** At shutdown, how long after a statement's timeout its response may still be sent. */
const RESPONSE_GRACE_MS = 1000;

/**
 * Runs `filterspec serve` until SIGINT or SIGTERM. Throws a `Failure` if the database cannot be
 * read, no table can be served, or the port cannot be had.
 */
export async function serve(location: string, options: ServeOptions): Promise<void> {
  const format = await loadFormat(options.format);
  await withDatabase(location, options, async (database) => {
    const { target, db, resources, blueprints, omissions } = database;
    for (const { message } of omissions) {
      note(message);
    }
    if (resources.size === 0) {
      throw new Failure('There is no table to serve.');
    }
    const { timeout } = options;
    let workers: Workers | undefined;
    if (target.dialect === 'sqlite') {
      workers = await startWorkers({ target, blueprints, format: options.format, timeout });
    }
    try {
      const app = createApp({
        resources,
        answer: workers?.answer ?? answerFrom(db, resources, format, timeout),
        format: options.format,
        bodyLimit: maxRequestBytes(resources),
        links: format === undefined,
      });
      await listenUntilStopped(app, database, options);
    } finally {
      await workers?.stop();
    }
  });
}

function maxRequestBytes(resources: ReadonlyMap<string, Resource>): number {
  const inputBytes = [...resources.values()].map(({ limits }) => limits.inputBytes);
  return REQUEST_BYTES_PER_INPUT_BYTE * Math.max(DEFAULT_LIMITS.inputBytes, ...inputBytes);
}

async function listenUntilStopped(
  app: RequestListener,
  { target, resources }: Database,
  options: ServeOptions,
): Promise<void> {
  const server = await listen(app, options.port, maxRequestBytes(resources));
  const stopped = stopSignal();
  const { port } = server.address() as AddressInfo;
  print(inert(`Serving ${target.label}, read-only, at http://${HOST}:${port}`));
  await stopped;
  await close(server, options.timeout * 1000 + RESPONSE_GRACE_MS);
}

/**
 * Under npx, Ctrl-C arrives twice: from the terminal, and passed on by npx. The handlers are never
 * removed, or the second signal would kill the server before it had answered its requests.
 */
function stopSignal(): Promise<unknown> {
  return new Promise((resolve) => {
    process.on('SIGINT', resolve);
    process.on('SIGTERM', resolve);
  });
}
