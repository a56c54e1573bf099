import { createDatabase } from '@filterspec/conformance/databases';
import { expect, onTestFinished, test } from 'vitest';
import { AVAILABLE, jsonFile } from './cli.js';
import { inspect, inspectNew } from './inspect.js';

const configOf = (columns: object) => ({ config: jsonFile({ tables: { t: { columns } } }) });

test.each(AVAILABLE)('bytes on %s are text once the config says so', (engine) => {
  const type = { sqlite: 'blob', postgres: 'bytea', mysql: 'binary(4)' }[engine];
  const bytes = (hex: string) => (engine === 'postgres' ? `'\\x${hex}'` : `X'${hex}'`);
  const statements = [
    `CREATE TABLE t (id int PRIMARY KEY, v ${type}, other ${type})`,
    `INSERT INTO t (id, v) VALUES (1, ${bytes('c3a9')}), (2, ${bytes('e9')}), (3, ${bytes('7a')})`,
  ];
  const check = async ({ rows }) => {
    expect(await rows('t', { sort: 'v' })).toEqual([
      { id: 3, v: 'z' },
      { id: 1, v: 'é' },
      { id: 2, v: null },
    ]);
    expect(await rows('t', { filter: "v = 'é'" })).toEqual([{ id: 1, v: 'é' }]);
  };
  const storage = engine === 'postgres' ? 'binary' : undefined;
  return inspectNew(engine, statements, check, configOf({ v: { type: 'string', storage } }));
});

test.runIf(AVAILABLE.includes('postgres'))('a bytea that is only called a string is hex', () => {
  const statements = ['CREATE TABLE t (v bytea PRIMARY KEY)', "INSERT INTO t VALUES ('\\x00e9')"];
  const check = async ({ rows }) =>
    expect(await rows('t', { filter: 'v endswith e9' })).toEqual([{ v: '\\x00e9' }]);
  return inspectNew('postgres', statements, check, configOf({ v: { type: 'string' } }));
});

const SERVERS = AVAILABLE.filter((engine) => engine !== 'sqlite');

test.each(SERVERS)('an enum of %s that is read as a string keeps its own order', (engine) => {
  const labels = "('low', 'medium', 'high')";
  const statements = [
    ...(engine === 'postgres' ? [`CREATE TYPE level AS ENUM ${labels}`] : []),
    `CREATE TABLE t (id int PRIMARY KEY, v ${engine === 'postgres' ? 'level' : `enum${labels}`})`,
    "INSERT INTO t VALUES (1, 'high'), (2, 'low'), (3, 'medium')",
  ];
  const check = async ({ rows }) => {
    const filter = "v > 'low' or v = 'none'";
    expect(await rows('t', { filter, sort: 'v' })).toMatchObject([{ id: 3 }, { id: 1 }]);
  };
  const config = configOf({ v: { type: 'string', collation: 'database' } });
  return inspectNew(engine, statements, check, config);
});

test.each(AVAILABLE)(
  'the collation of a file on %s gives way to a table and a column',
  (engine) => {
    const type = { sqlite: 'text COLLATE NOCASE', postgres: 'text', mysql: 'varchar(9)' }[engine];
    const statements = ['t', 'u'].flatMap((name) => [
      `CREATE TABLE ${name} (id int PRIMARY KEY, v ${type}, w ${type}, day date)`,
      `INSERT INTO ${name} VALUES (1, 'a', 'a', '2024-03-10'), (2, 'B', 'B', '2024-03-11')`,
    ]);
    const config = jsonFile({
      collation: 'database',
      tables: {
        t: { columns: { w: { collation: 'code-point' }, day: { type: 'string' } } },
        u: { collation: 'code-point', columns: { w: { collation: 'database' } } },
      },
    });
    const check = async ({ rows }) => {
      const first = async (table: string, sort: string) => (await rows(table, { sort }))[0].v;
      expect([await first('t', 'v'), await first('t', 'w')]).toEqual(['a', 'B']);
      expect([await first('u', 'v'), await first('u', 'w')]).toEqual(['B', 'a']);
      expect(await rows('t', { filter: 'day = never' })).toEqual([]);
    };
    return inspectNew(engine, statements, check, { config });
  },
);

const onPostgres = test.runIf(AVAILABLE.includes('postgres'));

onPostgres('a tsvector is searched once the config names it', () => {
  const statements = [
    'CREATE TABLE t (id int PRIMARY KEY, v tsvector, other tsvector)',
    "INSERT INTO t (id, v) VALUES (1, 'red:1 fox:2'), (2, 'dog:1')",
  ];
  const check = async ({ rows }) =>
    expect(await rows('t', { filter: `v search '"red fox"'` })).toEqual([{ id: 1 }]);
  const config = configOf({ v: { capabilities: ['fulltext'], selectable: false } });
  return inspectNew('postgres', statements, check, config);
});

onPostgres('a byte that WIN1252 has no character for reads as null', async () => {
  const options = "TEMPLATE template0 ENCODING 'WIN1252' LOCALE 'C'";
  const database = await createDatabase('postgres', options);
  onTestFinished(() => database.drop());
  await database.run(String.raw`CREATE TABLE t (id int PRIMARY KEY, v text NOT NULL);
    INSERT INTO t VALUES (1, E'\x81'), (2, '€'), (3, 'ÿ')`);
  await inspect(database.url, {}, async ({ rows }) => {
    expect(await rows('t', { sort: 'v' })).toMatchObject([{ v: 'ÿ' }, { v: '€' }, { v: null }]);
    expect(await rows('t', { filter: "v in ('€', 'я')" })).toEqual([{ id: 2, v: '€' }]);
  });
});
