import { defineResource } from '@filterspec/core';
import { explain, paginate } from '@filterspec/knex';
import { expect, test } from 'vitest';
import { createTable, eachEngine, idsOf, range, type Seed } from '../support/databases.js';

const TIMES = [
  '2024-03-01 00:00:00',
  '2024-03-01T23:59:59.9999999Z',
  '2024-02-29 23:30:00.5-01',
  '2024-03-02 01:00:00.25+0200',
  Date.UTC(2024, 2, 3, 12),
  '2024-03-02 00:00:00',
  '2024-03-01 25:00:00',
  '9999-12-31 23:59:59.999999',
  '0001-01-01 00:00:00',
];

const seed: Seed = (knex) =>
  createTable(
    knex,
    'moments',
    { at: 'datetime' },
    TIMES.map((time) => [time]),
  );

const moments = defineResource({ table: 'moments', fields: { id: 'integer', at: 'datetime' } });

/** More days than get a range of the index each. */
const MANY_DAYS = range(120).map((n) => `${1904 + n}-03-01`);

eachEngine(
  seed,
  (store) => {
    test.each([
      ['at eq 2024-03-01', [1, 2, 3, 4]],
      ['at in (2024-03-01, 2024-03-03)', [1, 2, 3, 4, 5]],
      ['at in (2024-02-29, 2024-03-03) or id eq 7', [5, 7]],
      ['at not in (2024-03-01, 2024-03-03)', [6, 7, 8, 9]],
      ['at gt 2024-03-01T00:00:00Z and at lt 2024-03-02T00:00:00Z', [2, 3, 4]],
      ['at gt 2024-03-01T23:59:59.999999Z and at le 2024-03-02T00:00:00Z', [6]],
      ['at ge 2024-03-01T00:30:00.5Z and at lt 2024-03-01T23:00:00.25Z', [3]],
      ['at gt 9999-12-31T23:59:59.999999Z and at le 9999-12-31T23:59:59.999999Z', []],
      ['at ge 0001-01-01T00:00:00Z and at lt 0001-01-01T00:00:00Z', []],
      [`at in (${MANY_DAYS})`, [1, 2, 3, 4]],
    ])('%#: a range of times in mixed forms', async (filter, ids) => {
      const { data } = await paginate(store.knex('moments'), moments, { filter });
      expect(idsOf(data)).toEqual(ids);
    });

    test('the index serves a list of days', async () => {
      await store.knex.raw('CREATE INDEX by_at ON moments (at)');
      const filter = `at in (${MANY_DAYS.slice(0, 40)})`;
      const { statements } = await explain(store.knex('moments'), moments, { filter });
      expect(statements[0].plan.join('\n')).toMatch(/SEARCH fs0 USING .*INDEX by_at/);
    });
  },
  ['sqlite'],
);
