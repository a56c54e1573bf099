// The entry of a process that answers one request at a time from a SQLite file.
import { once } from 'node:events';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import type { Job, Outcome, Setup } from './messages.js';

if (isMainThread) {
  await work();
} else {
  watchParent(workerData);
}

async function work(): Promise<void> {
  // A terminal signals the whole group. The server ends its workers when their requests are answered.
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.on(signal, () => {});
  }
  process.on('disconnect', () => process.exit());
  new Worker(new URL(import.meta.url), { workerData: process.ppid }).unref();

  const [setup] = (await once(process, 'message')) as [Setup];
  // Imported here, so that the watching thread stays small.
  const { runnerFor } = await import('./run-job.js');
  const run = await runnerFor(setup);
  const send = (outcome: Outcome): void => void process.send?.(outcome);
  process.on('message', (job: Job) => void run(job).then(send));
  send({ kind: 'ready' });
}

/** If the server is killed during a statement, the main thread is too busy to notice. */
function watchParent(parent: number): void {
  setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGKILL'), 1000);
}
