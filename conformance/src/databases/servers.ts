import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { runOnce } from './connect.js';
import { type ServerName, serverUrl, URL_VARIABLES } from './engines.js';
import { prepareMariadb, preparePostgres } from './launch.js';

export interface Server {
  readonly url: string;
  stop(): Promise<void>;
}

/** Starts a server on loopback with its data in a temporary folder. */
export async function startServer(name: ServerName): Promise<Server> {
  const folder = mkdtempSync(join(tmpdir(), `filterspec-${name}-`));
  const log = join(folder, 'log');
  let child: ChildProcess | undefined;
  let stopSignal: NodeJS.Signals = 'SIGKILL';
  const isRunning = (): boolean =>
    child !== undefined && child.exitCode === null && child.signalCode === null;
  const kill = (): void => void child?.kill(stopSignal);
  const reportDeath = (code: number | null, signal: string | null): void =>
    console.error(
      `The ${name} server ended by itself (${signal ?? code}):\n${readFileSync(log, 'utf8').slice(-20_000)}`,
    );
  const stop = async (): Promise<void> => {
    process.off('exit', kill);
    child?.off('exit', reportDeath);
    if (isRunning()) {
      await Promise.all([once(child as ChildProcess, 'exit'), kill()]);
    }
    rmSync(folder, { recursive: true, force: true });
  };
  try {
    const launch = await (name === 'postgres' ? preparePostgres : prepareMariadb)(
      folder,
      await freePort(),
    );
    const output = openSync(log, 'w');
    child = spawn(launch.command, launch.args, {
      ...launch.user,
      cwd: folder,
      stdio: ['ignore', output, output],
    });
    stopSignal = launch.stopSignal;
    process.on('exit', kill);
    child.once('exit', reportDeath);
    for (let attempt = 0; attempt < 600 && isRunning(); attempt++) {
      if (await runOnce(name, launch.url, 'SELECT 1').catch(() => false)) {
        return { url: launch.url, stop };
      }
      await sleep(100);
    }
    throw new Error(`The server did not start:\n${readFileSync(log, 'utf8')}`);
  } catch (error) {
    await stop();
    throw error;
  }
}

/**
 * Starts each server that the environment does not name, and names it there. `missing` says why one could
 * not be had; with FILTERSPEC_REQUIRE_ALL set, that is an error.
 */
export async function startServers(): Promise<{ missing: string[]; stop(): Promise<void> }> {
  const started: Server[] = [];
  const missing: string[] = [];
  const stop = async (): Promise<void> =>
    void (await Promise.all(started.map((server) => server.stop())));
  for (const name of ['postgres', 'mysql'] as const) {
    if (serverUrl(name) !== undefined) {
      continue;
    }
    try {
      const server = await startServer(name);
      started.push(server);
      process.env[URL_VARIABLES[name]] = server.url;
    } catch (error) {
      missing.push(
        `SKIPPED: every test on ${name}. Set ${URL_VARIABLES[name]} to run them. ${(error as Error).message}`,
      );
    }
  }
  if (missing.length > 0 && process.env.FILTERSPEC_REQUIRE_ALL) {
    await stop();
    throw new Error(missing.join('\n'));
  }
  return { missing, stop };
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
