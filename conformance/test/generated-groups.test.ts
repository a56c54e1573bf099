import { describe, expect, onTestFinished, test } from 'vitest';
import { openBackends } from '../src/backends/index.js';
import { ENGINES, isAvailable } from '../src/databases/index.js';
import { openOldBackends } from '../src/old-tables/backend.js';
import { oldWorldFor } from '../src/old-tables/worlds.js';
import { groupCasesFor } from '../src/property/group-cases.js';
import { runSuite } from '../src/property/index.js';
import { countingPlans } from '../src/property/plans.js';
import { worldFor } from '../src/property/world.js';

const EVERYWHERE = [
  'distinct among the first rows',
  'the first groups by a column',
  'counts by a foreign key',
];
const PLANS = {
  sqlite: EVERYWHERE,
  postgres: EVERYWHERE,
  mysql: [...EVERYWHERE, 'counts in the order of a collation'],
};

describe.each(ENGINES.filter(isAvailable))('%s', (engine) => {
  test.each([
    ['new', openBackends, worldFor, PLANS[engine]],
    ['old', openOldBackends, oldWorldFor, ['extremes from sorted pages']],
  ])('generated groups are the evaluator’s on %s tables', async (_, open, dataFor, expected) => {
    const backends = await open((name) => name === `knex/${engine}`);
    onTestFinished(async () => void (await Promise.all(backends.map((each) => each.close()))));
    const { result, plans } = await countingPlans(() =>
      runSuite(backends, { runs: 150, seed: 1, dataFor, casesFor: groupCasesFor }),
    );
    expect(result.failures.join('\n')).toBe('');
    expect([...plans.keys()]).toEqual(expect.arrayContaining(expected));
  });
});
