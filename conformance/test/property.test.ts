import * as typeorm03 from 'typeorm-0.3';
import { afterEach, expect, test, vi } from 'vitest';
import { typeormBackend } from '../src/backends/typeorm.js';
import { createDatabase, ENGINES, isAvailable } from '../src/databases/index.js';
import { runSuite } from '../src/property/index.js';
import { useBackends } from './support/backends.js';

const backends = useBackends();
afterEach(() => vi.unstubAllEnvs());

async function expectAgreement(subjects, runs, seed) {
  const { failures, coverage, refusals } = await runSuite(subjects, { runs, seed });
  expect(failures.join('\n')).toBe('');
  expect(coverage.cases).toBe(runs);
  expect(refusals).toBeLessThan(runs * subjects.length * 0.1);
}

test.each([
  ['UTC', 1],
  ['America/New_York', 2],
])(
  'every backend agrees with the evaluator when the process is in %s',
  { timeout: 600_000 },
  async (zone, seed) => {
    vi.stubEnv('TZ', zone);
    expect(new Date('2024-01-01T12:00:00Z').getHours()).toBe(zone === 'UTC' ? 12 : 7);
    await expectAgreement(backends, 1000, seed);
  },
);

test('TypeORM 0.3 agrees with the evaluator', { timeout: 600_000 }, async () => {
  const old = [];
  try {
    for (const engine of ENGINES.filter(isAvailable)) {
      old.push(await typeormBackend(typeorm03, '0.3', await createDatabase(engine)));
    }
    await expectAgreement(old, 400, 3);
  } finally {
    await Promise.all(old.map((backend) => backend.close()));
  }
});

test('the generators reach every operator on every type, and most cases match some rows but not all', {
  timeout: 600_000,
}, async () => {
  const { coverage } = await runSuite([], { runs: 10_000, seed: 1 });
  expect(coverage.missing).toEqual([]);
  expect(coverage.selective / coverage.cases).toBeGreaterThanOrEqual(0.5);
});
