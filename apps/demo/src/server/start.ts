import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { seed } from '../catalogue/seed.js';
import { createApp } from './app.js';
import { connect } from './orms.js';

export interface Settings {
  readonly port: number;
  /** Default: a temporary SQLite file. */
  readonly databaseUrl?: string | undefined;
  readonly webFolder: string;
}

export interface Demo {
  readonly url: string;
  readonly database: string;
  stop(): Promise<void>;
}

export async function start({ port, databaseUrl, webFolder }: Settings): Promise<Demo> {
  const cleanups: (() => unknown)[] = [];
  const stop = async (): Promise<void> => {
    for (const cleanup of cleanups.splice(0).reverse()) {
      await cleanup();
    }
  };
  try {
    // A file, because three ORMs cannot share a database in memory.
    const folder = await mkdtemp(join(tmpdir(), 'filterspec-demo-'));
    cleanups.push(() => rm(folder, { recursive: true }));
    const orms = await connect(databaseUrl ?? join(folder, 'shop.sqlite'));
    cleanups.push(orms.close);
    await seed(orms.knex);

    const server = createApp(orms, webFolder).listen(port, '127.0.0.1');
    await once(server, 'listening');
    cleanups.push(() => server.close().closeAllConnections());
    return {
      url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
      database: orms.database,
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}
