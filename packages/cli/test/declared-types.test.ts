// A config file gives columns other types than their own.
import { expect, onTestFinished, test } from 'vitest';
import { AVAILABLE, databaseWith, jsonFile } from './cli.js';
import { inspect, inspectNew } from './inspect.js';

const MORNING = '2024-03-10T10:00:00.000Z';
const strings = { type: 'array', items: 'string' };
const seconds = { type: 'datetime', storage: 'epoch-s' };

/** A column's type, a stored value, its options, the value shown, and a condition that finds it. */
const EVERYWHERE = [
  ['varchar(30)', "'007'", { type: 'integer' }, 7, 'lt 10'],
  ['varchar(30)', "'9.50'", { type: 'decimal' }, '9.5', 'lt 10'],
  ['varchar(30)', "'x'", { type: 'float' }, null, 'is null'],
  ['varchar(30)', "'2024-03-10T12:00:00+02:00'", { type: 'datetime' }, MORNING, `eq ${MORNING}`],
  ['varchar(30)', "'2024-03-10 23:00'", { type: 'date' }, '2024-03-10', 'eq 2024-03-10'],
  ['varchar(30)', "'{1'", { type: 'json' }, null, 'is null'],
  ['varchar(30)', "'[1]'", { type: 'array', items: 'integer' }, [1], 'has 1'],
  ['varchar(30)', "'a,b'", { ...strings, storage: 'csv' }, ['a', 'b'], 'has b'],
  ['varchar(30)', "'2'", { type: 'enum', values: { low: 1, high: 2 } }, 'high', 'eq high'],
  ['int', '1710064800', seconds, MORNING, 'eq 2024-03-10'],
  ['int', '10', { type: 'string' }, '10', "lt '9'"],
  ['decimal(5, 2)', '1.5', { type: 'integer' }, null, 'is null'],
  ['double precision', '0.1', { type: 'decimal' }, '0.1', 'eq 0.1'],
  ['timestamp NULL', "'2024-03-10 12:00:00'", { type: 'date' }, '2024-03-10', 'eq 2024-03-10'],
  ['date', "'2024-03-10'", { type: 'datetime' }, '2024-03-10T00:00:00.000Z', `lt ${MORNING}`],
];

const ON_SERVERS = [
  ...EVERYWHERE,
  ['json', "'7'", { type: 'integer' }, 7, 'gt 5'],
  ['json', "'true'", { type: 'boolean' }, true, 'eq true'],
  ['date', "'2024-03-10'", { type: 'enum', values: { a: '2024-03-10' } }, 'a', 'eq a'],
  ['time', "'07:00:00'", { type: 'enum', values: { a: '07:00:00' } }, 'a', 'eq a'],
];

const SERVED = {
  sqlite: EVERYWHERE,
  postgres: [
    ...ON_SERVERS,
    ['jsonb', "'1.5'", { type: 'decimal' }, '1.5', 'gt 1'],
    ['jsonb', "'false'", { type: 'boolean' }, false, 'eq false'],
    ['oid', '7', { type: 'float' }, 7, 'gt 5'],
    ['bit(1)', "'1'", { type: 'integer' }, 1, 'eq 1'],
    ['money', '7', { type: 'string' }, expect.stringContaining('7'), "contains '7'"],
    ['text[]', "'{7,x}'", { type: 'array', items: 'integer' }, [7, null], 'has 7'],
    ['numeric[]', "'{7.0}'", { type: 'array', items: 'integer' }, [7], 'has 7'],
    [
      'text[]',
      "'{2024-03-10}'",
      { type: 'array', items: 'date' },
      ['2024-03-10'],
      'has 2024-03-10',
    ],
    ['numeric[]', "'{1.50}'", strings, ['1.50'], "has any ('1.50', x)"],
    ['text', "'unknown'", { type: 'inet' }, null, 'is null'],
    ['bit(1)', "'1'", { type: 'boolean' }, true, 'eq true'],
    ['money', '1234.5', {}, '1234.5', 'gt 10'],
    ['timestamptz', `'${MORNING}'`, seconds, MORNING, 'eq 2024-03-10'],
  ],
  mysql: [
    ...ON_SERVERS,
    ["enum('2024-03-10')", '1', { type: 'date' }, '2024-03-10', 'eq 2024-03-10'],
    ["enum('a', 'b')", "'b'", { type: 'enum', values: { a: 1, b: 2 } }, 'b', 'eq b'],
    ["set('1', '2')", "'2'", { type: 'integer' }, 2, 'eq 2'],
    ['inet6', "'::1'", { type: 'enum', values: { a: '::1' } }, 'a', 'eq a'],
    ["set('a', 'b')", "'a,b'", { type: 'array' }, ['a', 'b'], 'has b'],
    ["set('1', '2')", "'2'", { type: 'array', items: 'integer' }, [2], 'has 2'],
    [
      "set('a', 'b')",
      "'b'",
      { type: 'array', items: { type: 'enum', values: ['a', 'b'] } },
      ['b'],
      'has b',
    ],
    ['binary(14)', "'20240310100000'", { type: 'datetime' }, MORNING, 'eq 2024-03-10'],
    ['bit(8)', '200', { type: 'integer' }, 200, 'gt 100'],
  ],
};

const configOf = (tables) => ({ config: jsonFile({ tables }) });

test.each(AVAILABLE)('%s reads a column as the type that it is given', (engine) => {
  const columns = SERVED[engine];
  const statements = columns.flatMap(([declared, stored], i) => [
    `CREATE TABLE t${i} (id int PRIMARY KEY, c ${declared})`,
    `INSERT INTO t${i} VALUES (1, ${stored})`,
  ]);
  const tables = columns.map(([, , c], i) => [`t${i}`, { columns: { c } }]);
  const check = async ({ rows }) => {
    for (const [i, [declared, , , c, condition]] of columns.entries()) {
      expect
        .soft(await rows(`t${i}`, { filter: `c ${condition}` }), declared)
        .toEqual([{ id: 1, c }]);
    }
  };
  return inspectNew(engine, statements, check, configOf(Object.fromEntries(tables)));
});

const SERVERS = AVAILABLE.filter((engine) => engine !== 'sqlite');

test.each(SERVERS)('%s refuses a type that a column cannot serve', async (engine) => {
  const database = await databaseWith(engine, [
    'CREATE TABLE t (id int PRIMARY KEY, day date, n smallint)',
  ]);
  onTestFinished(() => database.drop());
  const open = (columns) => inspect(database.url, configOf({ t: { columns } }), () => {});
  await expect(open({ day: { type: 'integer' } })).rejects.toThrow(
    'The column "day" of "t" has the type date, which cannot be read as integer.',
  );
  await expect(open({ day: { type: 'enum', values: ['a'] } })).rejects.toThrow('as enum.');
  await expect(open({ n: strings })).rejects.toThrow(/smallint.* as array of string\.$/);
  await expect(open({ n: { type: 'datetime' } })).rejects.toThrow('unix-s or unix-ms');
});

const datetime = { type: 'datetime' };
const TIMES = ["'2024-03-10T11:00:00Z'", "'2024-03-09T23:30:00-11:00'"];

/**
 * A column's type, two stored values, its options, a guard that passes both readings but hides the
 * second value as it is stored, and the option with which the reading alone decides.
 */
const GUARDED = {
  postgres: [
    ['text', TIMES, datetime, `c gt ${MORNING}`, { storage: 'varchar' }],
    [
      'text',
      ["'2024-03-10'", "'2024-03-10 10:00'"],
      { type: 'date' },
      'c eq 2024-03-10',
      { storage: 'varchar' },
    ],
    [
      'text',
      ["'10.0.0.1'", "'10.0.0.1/32'"],
      { type: 'inet', capabilities: ['network'] },
      "c eq '10.0.0.1' and c inside '10.0.0.0/8'",
      { storage: 'varchar' },
    ],
    ['text', ['NULL', "'null'"], strings, "c is null or c has 'a'", { storage: 'json-text' }],
  ],
  mysql: [
    ['text', ["'2024-03-10 11:00'", TIMES[1]], datetime, `c gt ${MORNING}`, { storage: 'varchar' }],
    [
      'text',
      ["'2024-03-10'", "'2024-03-10 10:00'"],
      { type: 'date' },
      'c eq 2024-03-10',
      { storage: 'varchar' },
    ],
    ['int', ['NULL', '1810064800'], seconds, `c is null or c gt ${MORNING}`, { storage: 'unix-s' }],
    [
      'binary(3)',
      ["'abc'", "'a'"],
      { type: 'string' },
      "c in ('a', 'abc')",
      { storage: 'padded-binary' },
    ],
    ["enum('1', '7')", ["'1'", "'7'"], { type: 'integer' }, 'c in (1, 7)', { storage: 'varchar' }],
    ["set('a', 'b')", ['NULL', "'a'"], strings, "id eq 1 or c has 'a'", { storage: 'csv' }],
    ["set('a', 'b')", ['NULL', "'a'"], strings, "id eq 1 or c has 'a'", { items: undefined }],
    [
      'text',
      ["'1'", "'007'"],
      { type: 'enum', values: { a: 1, b: 7 } },
      'c ne b',
      { values: { a: '1', b: '7' } },
    ],
  ],
};

test.each(SERVERS)('%s: a conversion that is not declared shows no hidden row', (engine) => {
  const columns = GUARDED[engine];
  const statements = columns.flatMap(([declared, [first, second]], i) => [
    `CREATE TABLE t${i} (id int PRIMARY KEY, c ${declared})`,
    `INSERT INTO t${i} VALUES (1, ${first}), (2, ${second})`,
    `CREATE VIEW declared${i} AS SELECT * FROM t${i}`,
  ]);
  const tables = columns.flatMap(([, , c, guard, declared], i) => [
    [`t${i}`, { columns: { c }, guard }],
    [`declared${i}`, { key: 'id', columns: { c: { ...c, ...declared } }, guard }],
  ]);
  const check = async ({ rows }) => {
    const ids = async (table) => (await rows(table)).map(({ id }) => id);
    for (const [i, [, , , guard]] of columns.entries()) {
      expect.soft(await ids(`t${i}`), guard).toEqual([1]);
      expect.soft(await ids(`declared${i}`), guard).toEqual([1, 2]);
    }
  };
  return inspectNew(engine, statements, check, configOf(Object.fromEntries(tables)));
});

test.runIf(AVAILABLE.includes('postgres'))('a guard reads a boolean in an enum type', () =>
  inspectNew(
    'postgres',
    [
      "CREATE TYPE flag AS ENUM ('true', 'false', 'maybe')",
      'CREATE TABLE t (id int PRIMARY KEY, c flag)',
      "INSERT INTO t VALUES (1, 'true'), (2, 'false'), (3, 'maybe'), (4, NULL)",
    ],
    async ({ rows }) => {
      expect(await rows('t')).toEqual([
        { id: 1, c: true },
        { id: 4, c: null },
      ]);
    },
    configOf({ t: { columns: { c: { type: 'boolean' } }, guard: 'c eq true or c is null' } }),
  ),
);

test.runIf(AVAILABLE.includes('postgres'))('money is left out until it is named', () =>
  inspectNew(
    'postgres',
    ['CREATE TABLE t (id int PRIMARY KEY, c money)', 'INSERT INTO t VALUES (1, 5)'],
    async ({ rows, notes }) => {
      expect(await rows('t')).toEqual([{ id: 1 }]);
      expect(notes).toEqual([expect.stringContaining('only if a config file names the column')]);
    },
  ),
);

test.runIf(AVAILABLE.includes('mysql'))('`q` searches a SET that is an array', () =>
  inspectNew(
    'mysql',
    [
      "CREATE TABLE t (id int PRIMARY KEY, c set('red', 'blue'))",
      "INSERT INTO t VALUES (1, 'red,blue'), (2, 'red')",
    ],
    async ({ rows }) => {
      expect(await rows('t', { q: 'BLU' })).toEqual([{ id: 1, c: ['red', 'blue'] }]);
    },
    configOf({ t: { columns: { c: strings } } }),
  ),
);
