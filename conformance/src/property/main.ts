// npm run conformance -- --runs N --seed S [--only TEXT] [--backend MODULE]

import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { openBackends } from '../backends/index.js';
import { readRun, runOptions, withBackends } from '../long-run.js';
import type { Backend } from './backend.js';
import { CASES_PER_WORLD, runSuite } from './run-suite.js';

const { values: flags } = parseArgs({
  options: { ...runOptions(10_000), backend: { type: 'string' } },
});
const { runs, seed } = readRun(flags);

/** Fewer cases than this cannot be expected to reach every operator on every type. */
const ENOUGH_FOR_COVERAGE = 10_000;

async function open(): Promise<Backend[]> {
  if (flags.backend === undefined) {
    return openBackends((name) => name.includes(flags.only));
  }
  const module = await import(pathToFileURL(resolve(flags.backend)).href);
  return [await module.default()].flat();
}

await withBackends(open, async (backends) => {
  console.log(
    `Seed ${seed}, in the zone ${new Intl.DateTimeFormat().resolvedOptions().timeZone}: ${backends.map(({ name }) => name).join(', ')}`,
  );

  const started = Date.now();
  const onProgress = (cases: number, failure: string | undefined): void => {
    if (failure !== undefined) {
      console.log(`\n${failure}\n`);
    }
    const line = `${cases} of ${runs} cases, ${Math.round((Date.now() - started) / 1000)} s`;
    if (process.stderr.isTTY) {
      process.stderr.write(`${line}\r`);
    } else if (cases % 1000 < CASES_PER_WORLD) {
      console.error(line);
    }
  };
  const { coverage, refusals, failures } = await runSuite(backends, {
    runs,
    seed,
    maxFailures: 10,
    onProgress,
  });

  console.log(
    `\nExercised: ${[...coverage.counts].map(([name, count]) => `${name}: ${count}`).join(', ')}`,
  );
  if (coverage.missing.length > 0) {
    console.log(`Never exercised: ${coverage.missing.join(', ')}`);
  }
  console.log(
    `${Math.round((100 * coverage.selective) / coverage.cases)}% of the cases match some rows but not all.`,
  );
  console.log(
    `${refusals} of ${coverage.cases * backends.length} answers were refusals of what a backend declares that it lacks.`,
  );
  console.log(
    `${coverage.cases} cases, ${backends.length} backends, ${failures.length} disagreements`,
  );
  const isWeak =
    runs >= ENOUGH_FOR_COVERAGE &&
    (coverage.missing.length > 0 || coverage.selective * 2 < coverage.cases);
  process.exitCode = failures.length > 0 || isWeak ? 1 : 0;
});
