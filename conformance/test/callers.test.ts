import { afterEach, expect, test, vi } from 'vitest';
import type { Packages } from '../src/callers/caller.js';
import { CURRENT } from '../src/callers/packages.js';
import { runCallers } from '../src/callers/run-callers.js';

afterEach(() => vi.unstubAllEnvs());

test('every adapter starts from the rows that its ORM gives', { timeout: 600_000 }, async () => {
  vi.stubEnv('TZ', 'America/New_York');
  const { wrong, callers, steps, refusals, invalid } = await runCallers({ runs: 2500, seed: 1 });
  expect(wrong.map(({ report }) => report).join('\n\n')).toBe('');
  expect(callers).toBe(2500);
  expect([...refusals.values()].reduce((sum, times) => sum + times, 0)).toBeLessThan(steps * 0.15);
  expect(invalid).toBeLessThan(callers * 0.15);
});

const { knex, sequelize, typeorm } = CURRENT;

/** Each changes what an adapter is given, as an adapter with that fault would. */
const FAULTS: [string, string, Partial<Packages>][] = [
  [
    'rows found again by a shared key',
    'knex/sqlite/plain',
    {
      knex: {
        ...knex,
        async paginate(source, ...rest) {
          const ids = (await source.clone()).map(({ id }) => id ?? 0);
          const again = source.client.queryBuilder().from('notes').whereIn('id', ids);
          return knex.paginate(ids.includes(0) ? source : again, ...rest);
        },
      },
    },
  ],
  [
    'a lost limit',
    'knex/sqlite/plain',
    {
      knex: {
        ...knex,
        paginate: (source, ...rest) => knex.paginate(source.clear('limit'), ...rest),
      },
    },
  ],
  [
    'a hook without its context',
    'sequelize/sqlite/plain',
    {
      sequelize: {
        ...sequelize,
        toFindOptions: (...request) => ({
          ...sequelize.toFindOptions(...request),
          context: undefined,
        }),
      },
    },
  ],
  [
    'an error that nobody meant',
    'typeorm/sqlite/plain',
    { typeorm: { ...typeorm, paginate: (source) => source.missing.method() } },
  ],
];

test.each(FAULTS)('the suite catches %s', async (_, only, faulty) => {
  const { wrong } = await runCallers({
    runs: 100,
    seed: 1,
    only,
    packages: { ...CURRENT, ...faulty },
  });
  expect(wrong.length).toBeGreaterThan(0);
});
