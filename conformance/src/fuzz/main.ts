// npm run fuzz -- --runs N --seed S [--only TARGET]

import { parseArgs } from 'node:util';
import { openBackends } from '../backends/index.js';
import { readRun, runOptions, withBackends } from '../long-run.js';
import { runFuzz } from './run-fuzz.js';

const { values: flags } = parseArgs({ options: runOptions(20_000) });
const { runs, seed } = readRun(flags);

// So that a path or a pattern that never ends is reported as a fault.
process.env.PGOPTIONS ??= '-c statement_timeout=60s';

await withBackends(openBackends, async (backends) => {
  console.log(`Seed ${seed}: ${backends.map(({ name }) => name).join(', ')}`);
  const started = Date.now();
  const { tallies, faults } = await runFuzz(backends, {
    runs,
    seed,
    only: flags.only,
    onFault: (report) => console.log(`\n${report}`),
    onProgress: (inputs) =>
      console.error(`${inputs} of ${runs} inputs, ${Math.round((Date.now() - started) / 1000)} s`),
  });
  console.table(Object.fromEntries(tallies));
  const total = (key: 'inputs' | 'ran'): number =>
    [...tallies.values()].reduce((sum, tally) => sum + tally[key], 0);
  console.log(
    `${total('inputs')} inputs, ${total('ran')} run on a database, ${faults.length} faults`,
  );
  process.exitCode = faults.length > 0 ? 1 : 0;
});
