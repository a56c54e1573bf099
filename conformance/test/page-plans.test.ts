import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openBackends } from '../src/backends/index.js';
import { ENGINES, isAvailable } from '../src/databases/index.js';
import { openOldBackends } from '../src/old-tables/backend.js';
import { oldWorldFor } from '../src/old-tables/worlds.js';
import { runSuite } from '../src/property/index.js';
import { pageCasesFor, pageWorlds } from '../src/property/pages.js';
import { countingPlans } from '../src/property/plans.js';

const EVERYWHERE = [
  'a lookup without an order',
  'a page sorted in memory',
  'a page as stored',
  'a page that ends among the values',
  'a page that ends with the last value',
  'a page of values and nulls',
  'a page after an offset beyond its first part',
];
const THROUGH_RELATIONS = [
  'a page of few rows sorted through a relation',
  'a page along a related index',
];
const PLANS = {
  sqlite: [
    ...EVERYWHERE,
    ...THROUGH_RELATIONS,
    'a page in one layout',
    'a page in a layout that was not expected',
    'a page up to a bound in a run',
  ],
  postgres: EVERYWHERE,
  mysql: [...EVERYWHERE, ...THROUGH_RELATIONS, 'a page up to its last value'],
};

describe.each(ENGINES.filter(isAvailable))('%s', (engine) => {
  const backends = {};
  beforeAll(async () => {
    [backends.indexed] = await openBackends((name) => name === `knex/${engine}`);
    [backends.bare] = await openBackends((name) => name === `typeorm/${engine}`);
    backends.old = await openOldBackends((name) => name === `knex/${engine}`);
  });
  afterAll(() =>
    Promise.all(
      Object.values(backends)
        .flat()
        .map((backend) => backend.close()),
    ),
  );

  async function plansTaken(subjects, dataFor, seed) {
    const { result, plans } = await countingPlans(() =>
      runSuite(subjects, { runs: 260, seed, dataFor: pageWorlds(dataFor), casesFor: pageCasesFor }),
    );
    expect(result.failures.join('\n')).toBe('');
    return [...plans.keys()];
  }

  test.each([
    ['with indexes', 'indexed', 1],
    ['without indexes', 'bare', 2],
  ])('each plan gives the evaluator’s page on tables %s', async (_, kind, seed) => {
    const taken = await plansTaken([backends[kind]], undefined, seed);
    expect(taken).toEqual(expect.arrayContaining(PLANS[engine]));
    // These two look at the indexes first.
    if (kind === 'indexed') {
      expect(taken).toContain('a page among the first rows');
      expect(taken.includes('a list of related keys')).toBe(engine !== 'sqlite');
    }
  });

  test('wrong guesses about odd columns are noticed', async () => {
    const taken = await plansTaken(backends.old.slice(0, 1), oldWorldFor, 3);
    expect(taken).toEqual(expect.arrayContaining([...EVERYWHERE, 'a page fetched again']));
  });
});
