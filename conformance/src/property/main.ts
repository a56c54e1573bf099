// npm run conformance -- --runs N --seed S [--only TEXT] [--backend MODULE]
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { openBackends } from '../backends/index.js';
import { startServers } from '../databases/index.js';
import type { Backend } from './backend.js';
import { CASES_PER_WORLD, runSuite } from './run-suite.js';

const { values: flags } = parseArgs({
  options: {
    runs: { type: 'string', default: '10000' },
    seed: { type: 'string', default: String(Math.floor(Math.random() * 2 ** 31)) },
    only: { type: 'string', default: '' },
    backend: { type: 'string' },
  },
});
const [runs, seed] = [Number(flags.runs), Number(flags.seed)];
if (!Number.isSafeInteger(runs) || runs < 1 || !Number.isSafeInteger(seed)) {
  console.error('--runs and --seed take whole numbers.');
  process.exit(2);
}

/** Fewer cases than this cannot be expected to reach every operator on every type. */
const ENOUGH_FOR_COVERAGE = 10_000;

// Exiting stops the throwaway servers, which the signal's default action would leave running.
process.once('SIGTERM', () => process.exit(143));

const servers = await startServers();
const backends: Backend[] = [];
try {
  for (const reason of servers.missing) console.warn(reason);
  if (flags.backend === undefined) backends.push(...(await openBackends((name) => name.includes(flags.only))));
  else backends.push(...[await (await import(pathToFileURL(resolve(flags.backend)).href)).default()].flat());
  if (backends.length === 0) throw new Error('There is no backend to run.');
  console.log(
    `Seed ${seed}, in the zone ${new Intl.DateTimeFormat().resolvedOptions().timeZone}: ${backends.map(({ name }) => name).join(', ')}`,
  );

  const started = Date.now();
  const onProgress = (cases: number, failure: string | undefined): void => {
    if (failure !== undefined) console.log(`\n${failure}\n`);
    const line = `${cases} of ${runs} cases, ${Math.round((Date.now() - started) / 1000)} s`;
    if (process.stderr.isTTY) process.stderr.write(`${line}\r`);
    else if (cases % 1000 < CASES_PER_WORLD) console.error(line);
  };
  const { coverage, refusals, failures } = await runSuite(backends, { runs, seed, maxFailures: 10, onProgress });

  console.log(`\nExercised: ${[...coverage.counts].map(([name, count]) => `${name}: ${count}`).join(', ')}`);
  if (coverage.missing.length > 0) console.log(`Never exercised: ${coverage.missing.join(', ')}`);
  console.log(`${Math.round((100 * coverage.selective) / coverage.cases)}% of the cases match some rows but not all.`);
  console.log(
    `${refusals} of ${coverage.cases * backends.length} answers were refusals of what a backend declares that it lacks.`,
  );
  console.log(`${coverage.cases} cases, ${backends.length} backends, ${failures.length} disagreements`);
  const isWeak =
    runs >= ENOUGH_FOR_COVERAGE && (coverage.missing.length > 0 || coverage.selective * 2 < coverage.cases);
  process.exitCode = failures.length > 0 || isWeak ? 1 : 0;
} finally {
  await Promise.all(backends.map((backend) => backend.close()));
  await servers.stop();
}
