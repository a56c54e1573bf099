// What `npm run conformance`, `callers` and `fuzz` have in common.
import { startServers } from './databases/index.js';
import type { Backend } from './property/backend.js';

/** The options for `parseArgs`. */
export function runOptions(
  runs: number,
): Record<'runs' | 'seed' | 'only', { type: 'string'; default: string }> {
  return {
    runs: { type: 'string', default: String(runs) },
    seed: { type: 'string', default: String(Math.floor(Math.random() * 2 ** 31)) },
    only: { type: 'string', default: '' },
  };
}

export function readRun(flags: { readonly runs: string; readonly seed: string }): {
  runs: number;
  seed: number;
} {
  const [runs, seed] = [Number(flags.runs), Number(flags.seed)];
  if (Number.isSafeInteger(runs) && runs >= 1 && Number.isSafeInteger(seed)) {
    return { runs, seed };
  }
  console.error('--runs and --seed take whole numbers.');
  process.exit(2);
}

/** Starts the servers, and stops them and the backends when `run` has finished. */
export async function withBackends(
  open: () => Promise<Backend[]>,
  run: (backends: readonly Backend[]) => Promise<void>,
): Promise<void> {
  await withServers(async () => {
    const backends = await open();
    try {
      if (backends.length === 0) {
        throw new Error('There is no backend to run.');
      }
      await run(backends);
    } finally {
      await Promise.all(backends.map((backend) => backend.close()));
    }
  });
}

/** Starts the servers, and stops them when `run` has finished. */
export async function withServers(run: () => Promise<void>): Promise<void> {
  // Exiting stops the throwaway servers, which the signal's default action would leave running.
  process.once('SIGTERM', () => process.exit(143));
  const servers = await startServers();
  try {
    for (const reason of servers.missing) {
      console.warn(reason);
    }
    await run();
  } finally {
    await servers.stop();
  }
}
