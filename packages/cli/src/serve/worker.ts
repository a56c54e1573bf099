// The entry of a process that answers one request at a time from a SQLite file.
import { once } from 'node:events';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import type { Job, Outcome, Setup } from './messages.js';

const PARENT_CHECK_MS = 1000;

// The process runs this file twice: on its main thread, and on a thread that watches the server.
if (isMainThread) {
  await work();
} else {
  watchParent(workerData);
}

async function work(): Promise<void> {
  // Ctrl-C signals the workers too. They ignore it, and the server ends them once the requests
  // under way are answered.
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.on(signal, () => {});
  }
  process.on('disconnect', () => process.exit());
  new Worker(new URL(import.meta.url), { workerData: process.ppid }).unref();

  const [setup] = (await once(process, 'message')) as [Setup];
  // Imported here, so that the watching thread does not load Knex and the core.
  const { runnerFor } = await import('./run-job.js');
  const run = await runnerFor(setup);
  process.on('message', async (job: Job) => send(await run(job)));
  send({ kind: 'ready' });
}

function send(outcome: Outcome): void {
  process.send?.(outcome);
}

/**
 * Kills this process once the server has gone, which shows as a new parent process id. The main
 * thread cannot see `disconnect` during a statement, which may run for hours.
 */
function watchParent(serverPid: number): void {
  setInterval(() => {
    if (process.ppid !== serverPid) {
      process.kill(process.pid, 'SIGKILL');
    }
  }, PARENT_CHECK_MS);
}
