// better-sqlite3 blocks its thread and cannot interrupt a statement, and a thread cannot be stopped inside
// native code. So requests run in child processes, and one that is past the timeout is killed.
import { type ChildProcess, fork } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { FilterError } from '@filterspec/core';
import { Pool, TimeoutError } from 'tarn';
import { PATIENCE_MS } from '../database/connect.js';
import { type Answer, ServerFault, tookTooLong } from './answer.js';
import type { Job, Outcome, Setup } from './messages.js';

export interface Workers {
  readonly answer: Answer;
  stop(): Promise<void>;
}

export async function startWorkers(setup: Setup): Promise<Workers> {
  const timeoutMs = Math.ceil(setup.timeout * 1000);
  const pool = new Pool<ChildProcess>({
    create: async () => {
      const worker = fork(new URL('./worker.js', import.meta.url), { execArgv: [] });
      // Whatever goes wrong with a worker ends in its exit, which `ask` reports.
      worker.on('error', () => worker.kill('SIGKILL'));
      await ask(worker, setup);
      return worker;
    },
    validate: (worker) => worker.connected && !worker.killed,
    destroy: (worker) => worker.kill('SIGKILL'),
    propagateCreateError: true,
    min: 1,
    max: Math.min(Math.max(availableParallelism(), 2), 8),
    acquireTimeoutMillis: timeoutMs + 2 * PATIENCE_MS,
  });
  pool.release(await pool.acquire().promise);

  const answer: Answer = async (table, input) => {
    const worker = await pool.acquire().promise.catch((error: Error) => {
      throw new ServerFault(
        503,
        error instanceof TimeoutError ? 'every worker is busy' : error.message,
      );
    });
    const timer = setTimeout(() => worker.kill('SIGKILL'), timeoutMs);
    try {
      return bodyOf(await ask(worker, { table, input }));
    } catch (error) {
      throw worker.killed ? tookTooLong(setup.timeout) : error;
    } finally {
      clearTimeout(timer);
      pool.release(worker);
    }
  };
  return { answer, stop: async () => void (await pool.destroy()) };
}

function ask(worker: ChildProcess, message: Setup | Job): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    const onExit = (): void => reject(new ServerFault(503, 'a worker process ended'));
    worker.once('exit', onExit).once('message', (outcome: Outcome) => {
      worker.off('exit', onExit);
      resolve(outcome);
    });
    worker.send(message);
  });
}

function bodyOf(outcome: Outcome): unknown {
  if (outcome.kind === 'refused') {
    throw new FilterError(outcome.errors);
  }
  if (outcome.kind === 'fault') {
    throw new ServerFault(outcome.status, outcome.reason);
  }
  return outcome.kind === 'body' ? outcome.body : undefined;
}
