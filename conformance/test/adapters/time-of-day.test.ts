import { defineResource, evaluate } from '@filterspec/core';
import { explain } from '@filterspec/knex';
import { describe, expect, test } from 'vitest';
import { createTable, eachEngine, idsOf, range, type Seed } from '../support/databases.js';
import { codesOf, eachPair } from './support/pairs.js';

const NATIVE = { sqlite: 'time', postgres: 'time', mysql: 'time(6)' };
const DAY = ['09:00:00', '09:30:00.5', '17:00:00', null, '24:00:00', '00:00:00', '09:00:00'];
const DURATIONS = ['100:00:00', '25:30:00', '-01:00:00', '09:00:00', '-00:00:00.5', '838:59:59.5'];

/** What a text column holds, each with its reading. */
const TEXTS: [stored: string | null, shown: string | null][] = [
  ['9:30', '09:30:00'],
  ['09:30', '09:30:00'],
  ['09:30:00.000', '09:30:00'],
  ['10:00:00.1234567', '10:00:00.123456'],
  ['100:00', '100:00:00'],
  ['25:30:00', '25:30:00'],
  ['-1:00', '-01:00:00'],
  ['-0:00', '00:00:00'],
  ['-100:00:00.50', '-100:00:00.5'],
  ['0:05', '00:05:00'],
  ['2000-01-01 09:30:00', '09:30:00'],
  ['2000-01-01 20:15:00.250000', '20:15:00.25'],
  ...['', 'noon', '9:60', '09:305', '9:30 pm', '09:30:00.', '09:30:00.5.5', '09:30:00+02', '930']
    .concat(['09:30\n', '009:30', '--1:00', '1000:00', '9:30.5', '０9:30'])
    .concat(['2000-01-02 09:30:00', '2000-01-01 09:30', '2000-01-01 9:30:00', '2000-01-01 '])
    .map((junk): [string, null] => [junk, null]),
  [null, null],
];

const column = (values: unknown[]) => values.map((value) => [value]);

const seed: Seed = async (knex, engine) => {
  await createTable(knex, 'days', { v: NATIVE[engine] }, column(DAY));
  await createTable(knex, 'seconds', { v: 'time' }, column(['09:00:00', '09:00:01']));
  await knex.raw('CREATE INDEX by_second ON seconds (v)');
  const instants = column(['2024-01-01 09:00:00', '2024-01-01 09:00:01']);
  await createTable(
    knex,
    'moments',
    { v: engine === 'postgres' ? 'timestamp(0)' : 'datetime' },
    instants,
  );
  await knex.raw('CREATE INDEX by_moment ON moments (v)');
  await createTable(knex, 'texts', { v: 'varchar(30)' }, TEXTS);
  if (engine !== 'postgres') {
    await createTable(knex, 'durations', { v: NATIVE[engine] }, column(DURATIONS));
  }
};

function resourceOn(table: string, field = {}, settings = {}) {
  return defineResource({
    table,
    fields: { id: 'integer', v: { type: 'time', ...field } },
    relations: { same: { one: () => resourceOn(table, field), on: { id: 'id' } } },
    search: ['v'],
    group: true,
    aggregate: true,
    facets: true,
    distinct: true,
    ...settings,
  });
}

const days = resourceOn('days');
const texts = resourceOn('texts', { storage: 'text' });

eachPair(seed, (pair, { engine }) => {
  test.each([
    ["v between '09:00' and '17:00'", [1, 2, 3, 7]],
    ["v eq '9:00'", [1, 7]],
    ["v in ('09:30:00.500', '24:00', '25:00', '-1:00')", [2, 5]],
    ["v ge '17'", [3, 5]],
    ["v le '17'", [1, 2, 6, 7]],
    ["v eq '17'", []],
    ["v lt '900:00' and v gt '-900:00'", [1, 2, 3, 5, 6, 7]],
    ["not (v le '24:00:00.000001')", [4]],
    ["v endswith ':00'", [1, 3, 5, 6, 7]],
    ["same.v like '%.5'", [2]],
    ['v is blank', [4]],
  ])('%s', async (filter, ids) => {
    expect(await pair.ids(days, { filter })).toEqual(ids);
  });

  test('a column of whole seconds does not round a literal', async () => {
    const seconds = resourceOn('seconds');
    expect(await pair.ids(seconds, { filter: "v eq '09:00:00.5'" })).toEqual([]);
    expect(await pair.ids(seconds, { filter: "v in ('09:00:00.5', '9:00:01')" })).toEqual([2]);
    expect(await pair.ids(seconds, { filter: "v ge '09:00:00.4'" })).toEqual([2]);
    expect(await pair.ids(seconds, { filter: "v lt '09:00:00.4'" })).toEqual([1]);
  });

  test('nor does a column of datetimes', async () => {
    const fields = { id: 'integer', v: { type: 'datetime', zone: 'UTC' } } as const;
    const moments = defineResource({ table: 'moments', fields });
    const guarded = defineResource({
      table: 'moments',
      fields,
      guard: 'v eq 2024-01-01T09:00:00.4Z',
    });
    expect(await pair.ids(moments, { filter: 'v eq 2024-01-01T09:00:00.4Z' })).toEqual([]);
    expect(await pair.ids(moments, { filter: 'v eq 2024-01-01T09:00:01Z' })).toEqual([2]);
    expect(await pair.ids(guarded, {})).toEqual([]);
  });

  test('a time is shown with a fraction only when it has one', async () => {
    const { data } = await pair.paginate(days, {});
    expect(data.map(({ v }) => v)).toEqual(DAY);
    const read = await pair.paginate(texts, {});
    expect(read.data.map(({ v }) => v)).toEqual(TEXTS.map(([, shown]) => shown));
  });

  test.skipIf(engine === 'postgres')('durations go by value', async () => {
    const durations = resourceOn('durations');
    expect(await pair.walk(durations, { sort: 'v', limit: 2 })).toEqual([3, 5, 4, 2, 1, 6]);
    expect(await pair.ids(durations, { filter: "v ge '17'" })).toEqual([1, 2, 6]);
    expect(await pair.ids(durations, { filter: "v eq '838:59:59.5'" })).toEqual([6]);
    expect(await pair.ids(durations, { filter: "v startswith '-0'" })).toEqual([3, 5]);
    expect(await pair.ids(durations, { q: '100:00:00' })).toEqual([1]);
  });

  if (pair.orm.name !== 'knex') {
    return;
  }

  describe.each([
    ['days', days, DAY],
    ['texts', texts, TEXTS.map(([stored]) => stored)],
  ])('%s answers as the evaluator does', (_table, resource, stored) => {
    const rows = stored.map((v, i) => ({ id: i + 1, v, same: { id: i + 1, v } }));
    const literals = ['-100:00:00.5', '-1:00', '0:00', '9:30', '10', '25:30', '100:00', '999:00'];
    const filters = [
      ...literals.flatMap((time) => ['eq', 'lt', 'ge'].map((op) => `v ${op} '${time}'`)),
      `v in (${range(120).map((hours) => `'${hours}:00'`)}, '-1:00', '9:30')`,
      'v is null',
      "v contains '0:0'",
      "v startswith '-'",
      "v ieq '09:30:00'",
      "v contains ''",
    ];

    test('filters and their opposites', async () => {
      for (const filter of filters.flatMap((one) => [one, `not (${one})`])) {
        const expected = idsOf(evaluate(rows, resource, { filter }).data);
        expect(await pair.ids(resource, { filter }), filter).toEqual(expected);
      }
    });

    test.each(['v', '-v', 'v:nullsfirst', '-same.v'])('cursors by %s', async (sort) => {
      const expected = idsOf(evaluate(rows, resource, { sort }).data);
      expect(await pair.walk(resource, { sort, limit: 2 })).toEqual(expected);
    });

    test.each([
      { group: 'v', aggregate: 'count()', having: "v startswith '0' or v gt '20:00'" },
      { aggregate: 'min(v),max(v),count(v)', having: "max(v) gt '9:00'" },
      { facets: 'v,same.v', distinct: 'v', sort: '-v' },
      { q: '30:00' },
    ])('%j', async (input) => {
      expect(await pair.paginate(resource, input)).toEqual(evaluate(rows, resource, input));
    });
  });

  test('what is no time is refused, unless the field was a string', async () => {
    const filter = "v lt 'noon'";
    expect(await codesOf(pair.paginate(days, { filter }))).toEqual(['invalid_value']);
    const changed = resourceOn('days', { formerly: 'string' });
    expect(await pair.ids(changed, { filter })).toEqual([1, 2, 3, 5, 6, 7]);
  });

  test('a guard compares times, and does not take junk for null', async () => {
    const guard = "v is null or v between '9:30' and '10:00'";
    const guarded = resourceOn('texts', { storage: 'text' }, { guard });
    expect(await pair.ids(guarded, {})).toEqual([1, 2, 3, 11, TEXTS.length]);
  });
});

eachEngine(
  async (knex, engine) => {
    const times = range(5000).map((id) => [new Date(id * 17_000).toISOString().slice(11, 19)]);
    await createTable(knex, 'days', { v: `${NATIVE[engine]} NOT NULL` }, times);
    await knex.raw('CREATE INDEX by_time ON days (v)');
    await knex.raw(engine === 'mysql' ? 'ANALYZE TABLE days' : 'ANALYZE');
  },
  (store) => {
    test.each([
      { filter: "v eq '9:30'", sort: 'v' },
      { filter: "v in ('9:30', '900:00')", sort: 'v' },
      { filter: "v between '9:30' and '9:35'", sort: 'v' },
      { sort: 'v', limit: 5 },
    ])('%j uses the index', async (input) => {
      const resource = resourceOn('days', { nullable: false });
      const { statements } = await explain(store.knex('days'), resource, input);
      const usesIndex = store.engine === 'mysql' ? / key=by_time/ : /by_time/;
      expect(statements.at(-1).plan.join('\n')).toMatch(usesIndex);
    });
  },
);
