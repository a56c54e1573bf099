// Numbers, booleans and times as other programs write them.
import { defineResource, type FieldDefinition } from '@filterspec/core';
import { applyFilter } from '@filterspec/knex';
import { expect, test } from 'vitest';
import type { EngineName } from '../../src/databases/index.js';
import { idsOf, range } from '../support/databases.js';
import { eachPair } from './support/pairs.js';

interface Stored {
  readonly type: string;
  readonly field: FieldDefinition;
  /** Each row as SQL, with what it shows. The values are in ascending order, and the nulls last. */
  readonly rows: [sql: string, shown: unknown][];
}

const at = (time: string) => `2024-03-10T${time}Z`;
const utc = { type: 'datetime', zone: 'UTC' } as const;

const COLUMNS: Record<EngineName, Record<string, Stored>> = {
  sqlite: {
    imported: {
      type: 'integer NOT NULL',
      field: { type: 'integer', nullable: false },
      rows: [
        ['-1', -1],
        ['5', 5],
        ["'200'", 200],
        ["''", null],
        ['2.5', null],
        ["X'37'", null],
      ],
    },
    numerals: {
      type: 'text',
      field: { type: 'integer' },
      rows: [
        ["'9'", 9],
        ["'10.0'", 10],
        ["'0200'", 200],
        ["'1 kg'", null],
        ['NULL', null],
      ],
    },
    typeless: {
      type: '',
      field: { type: 'decimal' },
      rows: [
        ["'0.5'", '0.5'],
        ['2', '2'],
        ["'3'", '3'],
        ['4.5', '4.5'],
        ['9e999', null],
      ],
    },
    flags: {
      type: 'boolean',
      field: { type: 'boolean' },
      rows: [
        ["'f'", false],
        ['0', false],
        ["'true'", true],
        ['-1', true],
        ["'t'", true],
        ["'x'", null],
      ],
    },
    times: {
      type: 'datetime',
      field: { type: 'datetime' },
      rows: [
        ["'2024-03-10 07:00'", at('07:00:00.000')],
        ["'2024-03-10 10:00:00+0200'", at('08:00:00.000')],
        ["'2024-03-09T23:00:00.5-10'", at('09:00:00.500')],
        ['1710064800250.5', at('10:00:00.250500')],
        ["'2024-03-11T01:00+14'", at('11:00:00.000')],
        ["'03/04/2024'", null],
        ["'now'", null],
        ["'2024-02-30 00:00:00'", null],
        ["''", null],
      ],
    },
    epochs: {
      type: 'real',
      field: { type: 'datetime', storage: 'epoch-s' },
      rows: [
        ['-0.25', '1969-12-31T23:59:59.750Z'],
        ['1710064800', at('10:00:00.000')],
        ['1710064800.000001', at('10:00:00.000001')],
        ["''", null],
      ],
    },
    isos: {
      type: 'text',
      field: { type: 'datetime', storage: 'iso' },
      rows: [
        [`'${at('07:00:00.000')}'`, at('07:00:00.000')],
        ["'2024-03-10Tnoon'", null],
      ],
    },
    days: {
      type: 'date',
      field: { type: 'date' },
      rows: [
        ["'2024-03-09 23:00:00'", '2024-03-09'],
        ["'2024-03-09'", '2024-03-09'],
        ['1710064800250', '2024-03-10'],
        ["'0000-00-00'", null],
      ],
    },
  },
  postgres: {
    reals: {
      type: 'real',
      field: { type: 'float', storage: 'float4' },
      rows: [
        ['0.1', 0.1],
        ['2', 2],
        ["'NaN'", null],
        ['NULL', null],
        ["'-Infinity'", null],
      ],
    },
    flags: {
      type: 'smallint',
      field: { type: 'boolean' },
      rows: [
        ['0', false],
        ['2', true],
        ['1', true],
        ['NULL', null],
      ],
    },
    bits: {
      type: 'bit(1)',
      field: { type: 'boolean' },
      rows: [
        ["'0'", false],
        ["'1'", true],
      ],
    },
    times: {
      type: 'timestamptz',
      field: { type: 'datetime' },
      rows: [
        ["'-infinity'", '-infinity'],
        ["'2024-03-10 10:00Z'", at('10:00:00.000')],
        ["'infinity'", 'infinity'],
        ["'infinity'", 'infinity'],
        ["'0044-03-15 BC'", null],
      ],
    },
    days: {
      type: 'date',
      field: { type: 'date' },
      rows: [
        ["'2024-03-10'", '2024-03-10'],
        ["'infinity'", 'infinity'],
        ["'12024-01-01'", null],
      ],
    },
  },
  mysql: {
    flags: {
      type: 'tinyint(1)',
      field: { type: 'boolean' },
      rows: [
        ['0', false],
        ['2', true],
        ['-1', true],
        ['1', true],
      ],
    },
    words: {
      type: "enum('true', 'false')",
      field: { type: 'boolean' },
      rows: [
        ["'false'", false],
        ["'true'", true],
        ['NULL', null],
      ],
    },
    times: {
      type: 'datetime NOT NULL',
      field: { ...utc, nullable: false },
      rows: [
        ["'2024-03-10 07:00'", at('07:00:00.000')],
        ["'2024-03-10 10:00'", at('10:00:00.000')],
        ["'2024-03-00'", null],
        ["'0000-00-00'", null],
        ["'2024-02-30'", null],
      ],
    },
  },
};

/** A guard on one of those columns, and the ids that it shows. */
const GUARDS: Record<EngineName, [table: string, guard: string, ids: number[]][]> = {
  sqlite: [
    ['times', 'v is null', []],
    ['times', 'v is not null', [1, 2, 3, 4, 5]],
    ['imported', 'v gt 100', [3]],
    ['imported', 'not (v gt 100)', [1, 2, 5]],
    ['flags', 'v eq false', [2]],
    ['flags', 'v ne true', [1, 2, 6]],
  ],
  postgres: [
    ['reals', 'v is null', [4]],
    ['flags', 'v eq true', [2, 3]],
    ['flags', 'v ne true', [1, 4]],
    ['times', 'v lt 2030-01-01', [1, 2]],
  ],
  mysql: [
    ['flags', 'v eq true', [4]],
    ['flags', 'v ne true', [1]],
    ['times', 'v lt 2030-01-01', [1, 2]],
  ],
};

async function seed(knex, engine: EngineName) {
  await knex.transaction(async (transaction) => {
    if (engine === 'mysql') {
      await transaction.raw("SET sql_mode = 'ALLOW_INVALID_DATES'");
    }
    for (const [table, { type, rows }] of Object.entries(COLUMNS[engine])) {
      const values = rows.map(([sql], i) => `(${i + 1}, ${sql})`);
      await transaction.raw(`CREATE TABLE ${table} (id integer PRIMARY KEY, v ${type})`);
      await transaction.raw(`CREATE INDEX by_${table} ON ${table} (v)`);
      await transaction.raw(`INSERT INTO ${table} VALUES ${values.join(', ')}`);
    }
    if (engine === 'mysql') {
      await transaction.raw("SET sql_mode = 'TRADITIONAL'");
    }
  });
}

eachPair(seed, (pair, store) => {
  const columns = COLUMNS[store.engine];
  const resourceOf = (table: string, settings = {}) =>
    defineResource({
      table,
      fields: { id: 'integer', v: columns[table].field },
      group: true,
      aggregate: true,
      ...settings,
    });

  test.each(Object.keys(columns))('requests see what %s shows', async (table) => {
    const resource = resourceOf(table);
    const shown = columns[table].rows.map(([, value]) => value);
    const all = range(shown.length);
    const idsWhere = (passes: (value: unknown) => boolean) =>
      all.filter((id) => passes(shown[id - 1]));
    const nulls = idsWhere((value) => value === null);
    const values = idsWhere((value) => value !== null);

    expect((await pair.paginate(resource, '')).data.map(({ v }) => v)).toEqual(shown);
    for (const value of new Set(shown)) {
      const isIt = { op: 'eq', field: 'v', value };
      expect(await pair.ids(resource, { filter: isIt })).toEqual(idsWhere((v) => v === value));
      expect(await pair.ids(resource, { filter: { op: 'not', arg: isIt } })).toEqual(
        idsWhere((v) => v !== value),
      );
    }
    if (columns[table].field.type !== 'boolean') {
      const isAny = { op: 'ge', field: 'v', value: shown[0] };
      expect(await pair.ids(resource, { filter: isAny })).toEqual(values);
      expect(await pair.ids(resource, { filter: { op: 'not', arg: isAny } })).toEqual(nulls);
    }

    const descending = [...values.toReversed(), ...nulls.toReversed()];
    for (const [sort, ids] of [
      ['v', all],
      ['-v', descending],
    ] as const) {
      expect(await pair.walk(resource, { sort, limit: 1 })).toEqual(ids);
      for (const offset of [0, ...all]) {
        const { data } = await pair.paginate(resource, { sort, offset, limit: 2 });
        expect(idsOf(data)).toEqual(ids.slice(offset, offset + 2));
      }
    }
    const { data: groups } = await pair.paginate(resource, 'group=v&aggregate=count(v)');
    expect(groups.map(({ v }) => v)).toEqual([...new Set(shown)]);
    expect(groups.reduce((sum, group) => sum + Number(group['count(v)']), 0)).toBe(values.length);
  });

  test.each(GUARDS[store.engine])(
    'a guard on %s of "%s" shows no more than as stored',
    async (table, guard, ids) => {
      expect(await pair.ids(resourceOf(table, { guard }), '')).toEqual(ids);
    },
  );

  test('an infinity is a literal on every engine, and has no period', async () => {
    const times = resourceOf('times');
    const shown = columns.times.rows.map(([, value]) => value);
    const finite = range(shown.length).filter((id) => /^\d/.test(String(shown[id - 1])));
    expect(await pair.ids(times, 'filter=v lt infinity and v gt -infinity')).toEqual(finite);
    expect(
      (await pair.paginate(times, 'group=year(v)&aggregate=count()&tz=Asia/Tokyo')).data,
    ).toEqual([
      { 'year(v)': 2024, 'count()': finite.length },
      { 'year(v)': null, 'count()': shown.length - finite.length },
    ]);
  });

  test.runIf(pair.orm.name === 'knex')('a write by such a filter raises no warning', async () => {
    for (const table of Object.keys(columns)) {
      const nulls = columns[table].rows.filter(([, value]) => value === null);
      const touching = store.knex(table).update({ id: store.knex.ref('id') });
      expect(await applyFilter(touching, resourceOf(table), 'filter=v is null')).toBe(nulls.length);
    }
  });
});
