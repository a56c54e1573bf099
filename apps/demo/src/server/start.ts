import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { seed } from '../catalogue/seed.js';
import { createApp } from './app.js';
import { connect } from './orms.js';

/** How to run the demo. */
export interface Settings {
  /** With 0, the system chooses a free one. */
  readonly port: number;
  /** Default: a temporary SQLite file. */
  readonly databaseUrl?: string | undefined;
  /** The folder of the built page. */
  readonly webFolder: string;
}

/** A running demo. */
export interface Demo {
  readonly url: string;
  /** The engine's name. */
  readonly database: string;
  /** Closes the server and the connections, and removes the temporary file. */
  stop(): Promise<void>;
}

/** Seeds the database and serves the demo on 127.0.0.1. If a step fails, it undoes the others. */
export async function start({ port, databaseUrl, webFolder }: Settings): Promise<Demo> {
  const cleanups: (() => unknown)[] = [];
  const stop = async (): Promise<void> => {
    // Emptying the list first makes a second call, as from a second Ctrl-C, do nothing.
    const pending = cleanups.splice(0);
    for (const cleanup of pending.reverse()) {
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
    const address = server.address() as AddressInfo;
    return { url: `http://127.0.0.1:${address.port}/`, database: orms.database, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
