import { expect, test } from 'vitest';
import { AVAILABLE, failure, jsonFile, run, SHOP, useDatabases } from './cli.js';

const ODD_NAME = 'o\u001b[2J\u009bdd';

const databases = useDatabases([
  ...SHOP,
  'CREATE TABLE note (id int PRIMARY KEY, item_id int, word varchar(20))',
  "INSERT INTO note VALUES (1, 1, 'hush'), (2, 1, 'hush')",
  'CREATE VIEW words AS SELECT word FROM note',
  `CREATE TABLE "${ODD_NAME}" (id int PRIMARY KEY, item_id int)`,
]);

const check = (engine, config, ...args) =>
  run('check', databases[engine].url, '--config', jsonFile(config), ...args);

const toNotes = { item: { notes: { many: 'note', on: { id: 'item_id' } } } };

test.each(AVAILABLE)('%s: exits with 0 for advice, whose DDL then ends it', async (engine) => {
  const { code, stdout } = await check(engine, { relations: toNotes });
  expect(code).toBe(0);
  expect(stdout).toContain('advice: The relation "notes" looks up "note" by "item_id"');
  for (const [ddl] of stdout.matchAll(/CREATE INDEX .*/g)) {
    await databases[engine].run(ddl);
  }
  expect(await check(engine, { relations: toNotes }, '--tables', 'item,maker,note')).toEqual({
    code: 0,
    stdout: '',
    stderr: 'filterspec: 3 tables, 0 errors, 0 pieces of advice.\n',
  });
});

test.each(AVAILABLE)('%s: reports every false claim of a config', async (engine) => {
  const config = {
    tables: {
      itme: {},
      item: { fields: ['id', 'nmae'], guard: 'gone eq 1', columns: { name: { type: 'float' } } },
      maker: { columns: { secret: { nullable: false } }, relations: ['item', 'shops'] },
      note: { key: ['id', 'line'], defaultSort: 'line' },
      words: { key: 'word' },
    },
    relations: {
      item: {
        note: { one: 'note', on: { id: 'item_id' } },
        tags: { many: 'note', through: { table: 'tagging', from: { no: 'a' }, to: { b: 'id' } } },
      },
    },
  };
  const { code, stdout, stderr } = await check(engine, config, '--json');
  const { ok, errors } = JSON.parse(stdout);
  expect([code, ok]).toEqual([1, false]);
  const lines = errors.map(({ kind, table, fields, relation = '' }) =>
    `${kind} ${table} ${fields}${relation}`.trim(),
  );
  expect(lines.sort()).toEqual([
    'duplicate-key words word',
    'failing-option item',
    'failing-option maker shops',
    'failing-option note',
    'missing-column item nmae',
    'missing-column item tags',
    'missing-column note line',
    'missing-table item tags',
    'missing-table itme',
    'nulls maker secret',
    'several-rows item note',
    'wrong-type item name',
  ]);
  expect(stdout + stderr).not.toMatch(/hush|anvil/);
});

test('reports a type that the column cannot serve', async (context) => {
  context.skip(!AVAILABLE.includes('postgres'));
  const config = { tables: { item: { columns: { added: { type: 'uuid' } } } } };
  const { code, stdout } = await check('postgres', config);
  expect(code).toBe(1);
  expect(stdout).toMatch(/^item\n {2}error: The column "added" .* cannot be read as uuid/);
});

test('keeps to --tables, in which an unknown name is wrong usage', async () => {
  const config = { tables: { itme: {}, maker: {} } };
  expect((await check('sqlite', config, '--tables', 'maker')).code).toBe(0);
  expect((await check('sqlite', config, '--tables', 'itme')).code).toBe(1);
  expect(await check('sqlite', {}, '--tables', 'makr')).toEqual(
    failure(2, 'There is no table "makr". Did you mean "maker"?'),
  );
});

test('prints the names of a database as text', async () => {
  const config = { relations: { item: { odd: { many: ODD_NAME, on: { id: 'item_id' } } } } };
  for (const format of [[], ['--json']]) {
    const { stdout, stderr } = await check('sqlite', config, ...format);
    expect(stdout).toContain('CREATE INDEX `o\\u001b[2J\\u009bdd_item_id_lookup`');
    expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  }
});

test('numbers in a SQLite string column are an error only if the config denies them', async () => {
  await databases.sqlite.run('CREATE TABLE loose (id int PRIMARY KEY, v)');
  await databases.sqlite.run("INSERT INTO loose VALUES (1, 7), (2, 'a')");
  const checkAs = (v) => check('sqlite', { tables: { loose: { columns: { v } } } });
  expect((await checkAs({ type: 'string' })).code).toBe(0);
  expect((await checkAs({ type: 'string', storage: 'text' })).stdout).toContain(
    'a number or a blob',
  );
});
