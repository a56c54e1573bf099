// Relations whose columns differ in type, form or collation. Every use of one finds the same rows.
import { defineResource, type FieldDefinition, type FieldType } from '@filterspec/core';
import { expect, test } from 'vitest';
import { type EngineName, isOracleMysql } from '../../src/databases/index.js';
import { range, type Seed } from '../support/databases.js';
import { eachPair } from './support/pairs.js';

type Side = readonly [type: string, field: FieldType | FieldDefinition, values: string];

interface Case {
  readonly parent: Side;
  readonly child: Side;
  /** For each parent, the positions of its children. */
  readonly children: number[][];
  readonly foreignKey?: true;
  /** Whether the parent's column is its key. */
  readonly isKey?: true;
  readonly engines?: EngineName[];
}

const CODES = "'US' | 'de' | 'é'";
const USES = "'US' | 'us' | 'DE' | 'é' | 'x'";
const EXACT = [[1], [], [4]];
const CASELESS = [[1, 2], [3], [4]];
const utc = { type: 'datetime', zone: 'UTC' } as const;

const CASES: Record<string, Case> = {
  numerals: {
    parent: ['integer', 'integer', '7 | 0 | 8'],
    child: [
      'varchar(30)',
      'string',
      "'7' | '07' | '7.0' | '7 kg' | 'x' | '' | '8' | '8.5' | '99999999999999999999'",
    ],
    children: [[1, 2, 3], [], [7]],
  },
  decimals: {
    parent: ['integer', 'integer', '7 | 8'],
    child: ['decimal(5, 2)', { type: 'decimal', scale: 2 }, '7 | 7.5 | 8.00 | NULL'],
    children: [[1], [3]],
  },
  floats: {
    parent: ['decimal(5, 2)', 'decimal', '0.5 | 8'],
    child: ['double precision', 'float', '8 | 0.5 | 0.25'],
    children: [[2], [1]],
  },
  labels: {
    parent: ['varchar(5)', 'string', "'a' | 'b' | 'z'"],
    child: ['varchar(5)', { type: 'enum', values: { first: 'a', second: 'b' } }, "'b' | 'A' | 'z'"],
    children: [[], [1], []],
  },
  uuid_text: {
    parent: ['varchar(36)', 'uuid', "'a1111111-2222-4333-8444-5555555555ee' | 'x'"],
    child: ['varchar(36)', 'string', "'x' | 'A11111112222433384445555555555EE'"],
    children: [[2], []],
  },
  midnights: {
    parent: ['date', 'date', "'2024-03-10' | '2024-03-11'"],
    child: ['timestamp NULL', utc, "'2024-03-10 00:00:00' | '2024-03-11 12:00:00'"],
    children: [[1], []],
  },
  days_in_text: {
    parent: ['date', 'date', "'2024-03-10' | '2024-03-11'"],
    child: ['varchar(10)', 'string', "'2024-03-11' | '2024-03-12'"],
    children: [[], [1]],
  },
  unreadable_numbers: {
    parent: ['text', 'integer', "'07' | '' | '2.5'"],
    child: ['', 'integer', "7 | '7.0' | '' | '2.5'"],
    children: [[1, 2], [], []],
    engines: ['sqlite'],
  },
  unreadable_keys: {
    parent: ['int', 'integer', "7 | '' | 2.5 | 'x' | X'37'"],
    child: ['', 'integer', "'' | 7 | 2.5 | 'x' | '07' | X'37'"],
    children: [[2, 5], [], [], [], []],
    isKey: true,
    engines: ['sqlite'],
  },
  mixed_case_text: {
    parent: [
      'varchar(36)',
      { type: 'uuid', storage: 'mixed-case' },
      "'a1111111-2222-4333-8444-5555555555ee' | 'x'",
    ],
    child: ['varchar(36)', 'string', "'x' | 'A1111111-2222-4333-8444-5555555555eE'"],
    children: [[2], []],
  },
  days: {
    parent: ['date', { type: 'date', storage: 'mixed' }, "'2024-03-10' | 1710115200000 | 'x'"],
    child: ['date', { type: 'date', storage: 'mixed' }, "1710064800000 | '2024-03-11 08:00' | 'x'"],
    children: [[1], [2], []],
    engines: ['sqlite'],
  },
  undeclared_days: {
    parent: ['date', 'date', "'2024-03-10' | '2024-03-11 08:00'"],
    child: ['date', 'date', "'2024-03-10 10:00:00' | '2024-03-11' | 1710064800000"],
    children: [[1, 3], [2]],
    engines: ['sqlite'],
  },
  instants: {
    parent: ['text', { ...utc, storage: 'iso' }, "'2024-03-10T10:00:00.000Z'"],
    child: ['datetime', utc, "1710064800000 | '2024-03-09 23:00-11' | '2024-03-10 10:00:01'"],
    children: [[1, 2]],
    engines: ['sqlite'],
  },
  flags: {
    parent: ['boolean', 'boolean', "1 | 'f' | 'x'"],
    child: ['boolean', 'boolean', "'t' | 0 | 'x'"],
    children: [[1], [2], []],
    engines: ['sqlite'],
  },
  blobs_and_numbers: {
    parent: ['text', 'string', "'7' | 'a'"],
    child: ['', 'string', "7 | '7' | X'61' | '07'"],
    children: [[1, 2], [3]],
    engines: ['sqlite'],
  },
  blob_key: {
    parent: ['', 'string', "7 | X'61' | 'b'"],
    child: ['', 'string', "7 | X'61' | 'b' | X'62'"],
    children: [[1], [2], [3]],
    foreignKey: true,
    engines: ['sqlite'],
  },
  integer_as_string: {
    parent: ['bigint', { type: 'string', storage: 'integer' }, '7 | 8'],
    child: ['integer', 'integer', '8 | 9'],
    children: [[], [1]],
  },
  integer_in_text: {
    parent: ['integer', 'integer', '7 | 0'],
    child: ['varchar(5)', { type: 'integer', storage: 'varchar' }, "'x' | '7'"],
    children: [[2], []],
  },
  epoch_and_number: {
    parent: ['integer', { type: 'datetime', storage: 'unix-s' }, '1710064800 | 7'],
    child: ['bigint', 'integer', '8 | 1710064800'],
    children: [[2], []],
  },
  time_in_text_and_string: {
    parent: ['varchar(30)', { ...utc, storage: 'varchar' }, "'2024-03-10T10:00Z' | '2024-03-11'"],
    child: ['varchar(30)', 'string', "'2024-03-12' | '2024-03-10T10:00Z'"],
    children: [[2], []],
    engines: ['postgres', 'mysql'],
  },
  day_of_datetime: {
    parent: [
      'timestamp NULL',
      { type: 'date', storage: 'timestamp' },
      "'2024-03-10 10:00:00' | '2024-03-11 10:00:00'",
    ],
    child: ['timestamp NULL', utc, "'2024-03-11 00:00:00' | '2024-03-10 10:00:00'"],
    children: [[2], []],
    engines: ['postgres', 'mysql'],
  },
  money_as_string: {
    parent: ['money', { type: 'string', storage: 'money' }, '1234.5 | 7'],
    child: ['money', { type: 'decimal', storage: 'money' }, '8 | 1234.5'],
    children: [[2], []],
    engines: ['postgres'],
  },
  money_and_decimal: {
    parent: ['money', { type: 'decimal', storage: 'money' }, '1234.5 | 7'],
    child: ['decimal(8, 2)', 'decimal', '8 | 1234.5'],
    children: [[2], []],
    engines: ['postgres'],
  },
  bytes: {
    parent: ['varchar(5)', 'string', CODES],
    child: ['varbinary(5)', { type: 'string', storage: 'binary' }, `${USES} | X'FF'`],
    children: EXACT,
    engines: ['mysql'],
  },
  nocase: {
    parent: ['text COLLATE NOCASE', 'string', CODES],
    child: ['text', 'string', USES],
    children: EXACT,
    engines: ['sqlite'],
  },
  nocase_parent: {
    parent: ['text COLLATE NOCASE', 'string', CODES],
    child: ['text', 'string', USES],
    children: CASELESS,
    foreignKey: true,
    engines: ['sqlite'],
  },
  nocase_child: {
    parent: ['text', 'string', CODES],
    child: ['text COLLATE NOCASE', 'string', USES],
    children: EXACT,
    foreignKey: true,
    engines: ['sqlite'],
  },
  text_parent: {
    parent: ['text', 'string', "'7' | '07'"],
    child: ['integer', 'integer', '7 | 8'],
    children: [[1], []],
    foreignKey: true,
    engines: ['sqlite'],
  },
  padded: {
    parent: ['char(5)', 'string', "'a' | 'b'"],
    child: ['varchar(5)', 'string', "'a' | 'b '"],
    children: [[1], []],
    engines: ['postgres', 'mysql'],
  },
  padded_key: {
    parent: ['char(5)', 'string', "'a' | 'b'"],
    child: ['varchar(5)', 'string', "'a' | 'b '"],
    children: [[1], [2]],
    foreignKey: true,
    engines: ['postgres', 'mysql'],
  },
  citext_key: {
    parent: ['citext', 'string', CODES],
    child: ['citext', 'string', USES],
    children: CASELESS,
    foreignKey: true,
    engines: ['postgres'],
  },
  not_numbers: {
    parent: ['numeric', 'decimal', "1 | 'NaN'"],
    child: ['numeric', 'decimal', "'NaN' | 1.0"],
    children: [[2], []],
    engines: ['postgres'],
  },
  charsets: {
    parent: ['varchar(5) CHARACTER SET latin1', 'string', CODES],
    child: ['varchar(5)', 'string', `${USES} | '😀'`],
    children: EXACT,
    engines: ['mysql'],
  },
  collations: {
    parent: ['varchar(5) COLLATE utf8mb4_unicode_ci', 'string', CODES],
    child: ['varchar(5) COLLATE utf8mb4_general_ci', 'string', USES],
    children: EXACT,
    // MySQL refuses to join these: see docs/mysql.md.
    engines: isOracleMysql() ? [] : ['mysql'],
  },
  caseless_key: {
    parent: ['varchar(5) CHARACTER SET latin1', 'string', CODES],
    child: ['varchar(5) CHARACTER SET latin1', 'string', USES],
    children: CASELESS,
    foreignKey: true,
    engines: ['mysql'],
  },
  zero_dates: {
    parent: ['date', 'date', "'2024-03-10' | '0000-00-00'"],
    child: ['date', 'date', "'0000-00-00' | '2024-03-10'"],
    children: [[2], []],
    engines: ['mysql'],
  },
};

const casesFor = (engine: EngineName) =>
  Object.entries(CASES).filter(([, { engines }]) => engines?.includes(engine) ?? true);

const valuesOf = ([, , values]: Side) => values.split(' | ');

const seed: Seed = async (knex, engine) => {
  if (engine === 'postgres') {
    await knex.raw('CREATE EXTENSION IF NOT EXISTS citext');
  }
  for (const [name, { parent, child }] of casesFor(engine)) {
    for (const [table, side] of Object.entries({ [`p_${name}`]: parent, [`c_${name}`]: child })) {
      const rows = valuesOf(side).map((value, index) => `(${index + 1}, ${value})`);
      await knex.raw(`CREATE TABLE ${table} (id integer PRIMARY KEY, v ${side[0]})`);
      await knex.raw(`INSERT INTO ${table} VALUES ${rows}`);
    }
  }
};

function define(name: string, { parent, child, foreignKey, isKey }: Case, guard?: string) {
  const through = { table: `c_${name}`, from: { v: 'v' }, to: { id: 'id' } };
  const parents = defineResource({
    table: `p_${name}`,
    fields: { id: 'integer', v: parent[1] },
    key: isKey ? 'v' : 'id',
    defaultSort: 'id',
    relations: {
      many: { many: () => children, on: { v: 'v' }, foreignKey },
      first: { one: () => children, on: { v: 'v' }, foreignKey: foreignKey && 'related' },
      both: { many: () => children, on: { v: 'v', id: 'id' }, foreignKey },
      linked: { many: () => children, through, foreignKey },
    },
    facets: true,
  });
  const children = defineResource({
    table: `c_${name}`,
    fields: { id: 'integer', v: child[1] },
    relations: { one: { one: parents, on: { v: 'v' }, foreignKey } },
    guard,
  });
  return { parents, children };
}

eachPair(seed, (pair, { engine }) => {
  const rowsOf = (ids: number[]) => ids.map((id) => ({ id }));

  // The adapters share the lowering, so only the cases with SQL of their own go through each.
  const cases = casesFor(engine).filter(
    ([name, { children }]) =>
      pair.orm.name === 'knex' || name === 'numerals' || children === CASELESS,
  );

  test.each(cases)('%s', async (name, example) => {
    const { parents, children } = define(name, example);
    const expected = example.children;
    const parentIds = range(expected.length);
    const childIds = range(valuesOf(example.child).length);
    const parentOf = (child: number) => expected.findIndex((ids) => ids.includes(child)) + 1;
    const joined = childIds.filter(parentOf);
    const orphans = childIds.filter((id) => !parentOf(id));

    const { data, facets } = await pair.paginate(parents, 'select=many.id,both.id&facets=many.id');
    expect(data.map((row) => row.many)).toEqual(expected.map(rowsOf));
    const alsoById = expected.map((ids, index) => ids.filter((id) => id === index + 1));
    expect(data.map((row) => row.both)).toEqual(alsoById.map(rowsOf));
    expect(facets).toEqual({ 'many.id': joined.map((value) => ({ value, count: 1 })) });
    const counts = parentIds.map(
      (id) => `id eq ${id} and count(many) eq ${expected[id - 1]?.length}`,
    );
    expect(await pair.ids(parents, { filter: counts.join(' or ') })).toEqual(parentIds);
    const withChildren = parentIds.filter((id) => expected[id - 1]?.length);
    expect(await pair.ids(parents, `filter=first.id in (${childIds})`)).toEqual(withChildren);

    const upwards = await pair.paginate(children, 'select=one.id,one.many.id');
    const family = (id: number) => (id ? { id, many: rowsOf(expected[id - 1]) } : null);
    expect(upwards.data.map((row) => row.one)).toEqual(childIds.map(parentOf).map(family));
    expect(await pair.ids(children, `filter=one.id in (${parentIds})`)).toEqual(joined);
    expect(await pair.ids(children, 'filter=one is null')).toEqual(orphans);
    const byParent = joined.toSorted((a, b) => parentOf(b) - parentOf(a));
    expect(await pair.ids(children, 'sort=-one.id,id')).toEqual([...byParent, ...orphans]);
  });

  const [name, caseless] = casesFor(engine).find(([, { children }]) => children === CASELESS);

  test("a link table's foreign keys follow the database too", async () => {
    const { parents } = define(name, caseless);
    const { data } = await pair.paginate(parents, 'select=linked.id');
    expect(data.map((row) => row.linked)).toEqual(CASELESS.map(rowsOf));
    expect(await pair.ids(parents, 'filter=count(linked) eq 2')).toEqual([1]);
    expect(await pair.ids(parents, 'filter=linked.id eq 3')).toEqual([2]);
  });

  test('a foreign key shows no row that a guard has hidden', async () => {
    expect(await pair.ids(define(name, caseless, 'one.id ge 1').children, '')).toEqual([1, 4]);
    expect(await pair.ids(define(name, caseless, 'one is null').children, '')).toEqual([5]);
  });
});
