// npm run fuzz -- --runs N --seed S [--only TARGET]

import { parseArgs } from 'node:util';
import { openBackends } from '../backends/index.js';
import { readRun, runOptions, withBackends } from '../long-run.js';
import { runFuzz } from './run-fuzz.js';

const { values: flags } = parseArgs({ options: runOptions(20_000) });
const { runs, seed } = readRun(flags);

// With a timeout, an SQL/JSON path or a pattern that PostgreSQL never finishes is reported as a
// fault, and does not hang the run.
process.env.PGOPTIONS ??= '-c statement_timeout=60s';

await withBackends(openBackends, async (backends) => {
  console.log(`Seed ${seed}: ${backends.map(({ name }) => name).join(', ')}`);
  const started = Date.now();
  const { tallies, faults } = await runFuzz(backends, {
    runs,
    seed,
    only: flags.only,
    onFault: (report) => console.log(`\n${report}`),
    onProgress: (inputs) => {
      const seconds = Math.round((Date.now() - started) / 1000);
      console.error(`${inputs} of ${runs} inputs, ${seconds} s`);
    },
  });
  console.table(Object.fromEntries(tallies));
  let inputs = 0;
  let ran = 0;
  for (const tally of tallies.values()) {
    inputs += tally.inputs;
    ran += tally.ran;
  }
  console.log(`${inputs} inputs, ${ran} run on a database, ${faults.length} faults`);
  process.exitCode = faults.length > 0 ? 1 : 0;
});
