// What `npm run conformance`, `callers` and `fuzz` have in common.
import { startServers } from './databases/index.js';
import type { Backend } from './property/backend.js';

const EXIT_USAGE = 2;

/** What a shell reports for a process that SIGTERM (15) ended: 128 + 15. */
const EXIT_TERMINATED = 143;

/** `--runs`, `--seed` and `--only`, for `parseArgs`. The default seed is a random one. */
export function runOptions(
  runs: number,
): Record<'runs' | 'seed' | 'only', { type: 'string'; default: string }> {
  return {
    runs: { type: 'string', default: String(runs) },
    seed: { type: 'string', default: String(Math.floor(Math.random() * 2 ** 31)) },
    only: { type: 'string', default: '' },
  };
}

/** `--runs` and `--seed` as numbers. Ends the process if either is not valid. */
export function readRun(flags: { readonly runs: string; readonly seed: string }): {
  runs: number;
  seed: number;
} {
  const runs = Number(flags.runs);
  const seed = Number(flags.seed);
  if (Number.isSafeInteger(runs) && runs >= 1 && Number.isSafeInteger(seed)) {
    return { runs, seed };
  }
  console.error('--runs and --seed take whole numbers.');
  process.exit(EXIT_USAGE);
}

/**
 * Starts the servers, opens the backends, and closes both when `run` has finished. Throws if there
 * is no backend.
 */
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
  // The servers are stopped by an `exit` handler, which Node does not run when a signal kills it.
  process.once('SIGTERM', () => process.exit(EXIT_TERMINATED));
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
