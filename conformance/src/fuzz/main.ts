// npm run fuzz -- --runs N --seed S [--only TARGET]
import { parseArgs } from 'node:util';
import { openBackends } from '../backends/index.js';
import { startServers } from '../databases/index.js';
import type { Backend } from '../property/backend.js';
import { runFuzz } from './run-fuzz.js';

const { values: flags } = parseArgs({
  options: {
    runs: { type: 'string', default: '20000' },
    seed: { type: 'string', default: String(Math.floor(Math.random() * 2 ** 31)) },
    only: { type: 'string', default: '' },
  },
});
const [runs, seed] = [Number(flags.runs), Number(flags.seed)];
if (!Number.isSafeInteger(runs) || runs < 1 || !Number.isSafeInteger(seed)) {
  console.error('--runs and --seed take whole numbers.');
  process.exit(2);
}

// So that a path or a pattern that never ends is reported as a fault.
process.env.PGOPTIONS ??= '-c statement_timeout=60s';

const servers = await startServers();
const backends: Backend[] = [];
try {
  for (const reason of servers.missing) console.warn(reason);
  backends.push(...(await openBackends()));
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
  const total = (key: 'inputs' | 'ran'): number => [...tallies.values()].reduce((sum, tally) => sum + tally[key], 0);
  console.log(`${total('inputs')} inputs, ${total('ran')} run on a database, ${faults.length} faults`);
  process.exitCode = faults.length > 0 ? 1 : 0;
} finally {
  await Promise.all(backends.map((backend) => backend.close()));
  await servers.stop();
}
