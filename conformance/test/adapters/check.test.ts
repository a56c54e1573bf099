// `check` on each pair of ORM and engine: the claims that it finds false, and those that it passes.
import { defineResource, type Resource, type ResourceDefinition } from '@filterspec/core';
import type { Finding } from '@filterspec/knex';
import { expect, test } from 'vitest';
import { createTable, type Seed } from '../support/databases.js';
import { eachPair } from './support/pairs.js';

const seed: Seed = async (knex, engine) => {
  await createTable(
    knex,
    'shops',
    { name: 'varchar(20)', city: 'varchar(20)', tenant: 'integer' },
    [
      ['a', 'Oslo', 1],
      ['A', 'Oslo', 2],
      ['b', null, 2],
    ],
  );
  await createTable(knex, 'items', { shop_id: 'integer', city: 'varchar(20)' }, [
    [1, 'Oslo'],
    [1, 'Oslo'],
    [2, 'oslo'],
    [null, null],
  ]);
  await createTable(knex, 'links', { shop_id: 'integer', item_id: 'integer' }, [[1, 1]]);
  const text = 'varchar(30)';
  await createTable(knex, 'odd', { flag: text, word: text, kind: text, twin: text }, [
    ['t', 'secret-1', 'new', 't'],
    ['f', 'secret-2', 'new', 'true'],
    ['secret-3', 't', 'secret-4', 'f'],
    [null, null, null, null],
  ]);
  const document = engine === 'postgres' ? 'jsonb' : 'text';
  await createTable(knex, 'docs', { list: document }, [['[1]'], ['[]'], ['{"a":1}'], ['null']]);
  await createTable(knex, 'forms', { numeral: text, price: 'decimal(8, 2)', ratio: 'float(10)' }, [
    ['1', 1.5, 0.1],
    ['2', 2.5, 0.1],
    ['secret', 3, 0.1],
  ]);
  await knex.raw('CREATE VIEW cities AS SELECT id, city FROM items');
};

type Definition = Partial<ResourceDefinition>;

function resource(table: string, fields: Definition['fields'] = {}, rest: Definition = {}) {
  return defineResource({ table, fields: { id: 'integer', ...fields }, ...rest });
}

/** Each finding as a line, such as `nulls shops city 1`. */
function linesOf(findings: readonly Finding[]): string[] {
  return findings.map(({ kind, table, fields, relation, count }) =>
    [kind, table, ...fields, relation, count].filter((part) => part !== undefined).join(' '),
  );
}

eachPair(seed, (pair, { engine }) => {
  const errorsOf = async (checked: Resource, options = {}) =>
    linesOf((await pair.check(checked, options)).errors);

  test('passes a resource whose claims are true', async () => {
    const shops = resource('shops', { name: { type: 'string', nullable: false }, city: 'string' });
    const items = resource(
      'items',
      {},
      { relations: { shop: { one: shops, on: { shop_id: 'id' } } } },
    );
    expect(await pair.check(items)).toEqual({ ok: true, errors: [], advice: [] });
  });

  test('finds a missing table', async () => {
    expect(await pair.check(resource('shoppes'))).toMatchObject({
      ok: false,
      errors: [{ kind: 'missing-table', message: 'The table "shoppes" does not exist.' }],
    });
  });

  test('goes on after each missing column, and suggests a name', async () => {
    const shops = resource('shops', {
      town: { type: 'string', column: 'citty' },
      loud: { type: 'string', sql: 'upper({nome})' },
      odd: { type: 'string', sql: 'no_such_function({name})' },
      elsewhere: { type: 'string', compute: () => '' },
      unused: { type: 'string', compute: () => '', selectable: false },
      city: { type: 'string', nullable: false },
    });
    const { errors } = await pair.check(shops);
    expect(linesOf(errors)).toEqual([
      'missing-column shops town',
      'missing-column shops loud',
      'failing-sql shops odd',
      'failing-sql shops elsewhere',
      'nulls shops city 1',
    ]);
    expect(errors[0]?.fix).toContain('"city"');
    expect(errors[2]?.message).toMatch(
      /^The SQL of the field "odd" fails: .{0,60}no_such_function/,
    );
    expect(errors[2]?.message).not.toContain('SELECT');
  });

  test('finds what a relation lacks', async () => {
    const items = resource('items');
    const link = { table: 'links', from: { id: 'shop_id' }, to: { item_id: 'id' } };
    const relations = {
      noTable: { many: resource('wares'), on: { id: 'shop_id' } },
      noOwnColumn: { one: items, on: { best_id: 'id' } },
      noFarColumn: { many: items, on: { id: 'store_id' } },
      noLink: { many: items, through: { ...link, table: 'bonds' } },
      noLinkColumn: { many: items, through: { ...link, to: { ware_id: 'id' } } },
      badQuery: { many: items, on: { id: 'shop_id' }, baseQuery: () => 'SELECT gone FROM items' },
      fine: { many: items, through: link },
    };
    expect(await errorsOf(resource('shops', {}, { relations }))).toEqual([
      'missing-table shops noTable',
      'missing-column shops noOwnColumn',
      'missing-column shops noFarColumn',
      'missing-table shops noLink',
      'missing-column shops noLinkColumn',
      'failing-sql shops badQuery',
    ]);
  });

  test('judges a key by its reading', async () => {
    const keyed = (table, fields, key) => errorsOf(resource(table, fields, { key }));
    expect(await keyed('shops', { name: 'string' }, 'name')).toEqual([]);
    expect(await keyed('shops', { city: 'string' }, 'city')).toEqual([
      'nulls shops city 1',
      'duplicate-key shops city 2',
    ]);
    expect(await keyed('odd', { twin: 'boolean' }, 'twin')).toContain('duplicate-key odd twin 2');
    expect(await keyed('cities', { city: 'string' }, ['id', 'city'])).toEqual([
      'nulls cities city 1',
    ]);
    expect(await keyed('cities', { city: 'string' }, [])).toEqual([]);
  });

  test('applies a guard that is a function only with a context', async () => {
    const fields = { city: 'string', tenant: 'integer' } as const;
    const guard = ({ tenant }) => `tenant eq ${tenant}`;
    const shops = resource('shops', fields, { key: 'city', guard });
    const { errors } = await pair.check(shops);
    expect(linesOf(errors)).toEqual(['nulls shops city 1', 'duplicate-key shops city 2']);
    expect(errors[1]?.fix).toContain('"context"');
    expect(await errorsOf(shops, { context: { tenant: 1 } })).toEqual([]);
    expect(await errorsOf(resource('shops', fields, { key: 'city', guard: 'id eq 1' }))).toEqual(
      [],
    );

    const relations = {
      shop: { one: resource('shops', fields, { guard }), on: { shop_id: 'id' } },
    };
    const items = resource('items', {}, { relations, guard: 'shop.tenant gt 0' });
    expect(await errorsOf(items)).toEqual([]);
  });

  test('goes on after a guard that fails', async () => {
    const fields = { gone: 'integer', city: { type: 'string', nullable: false } } as const;
    expect(await errorsOf(resource('shops', fields, { guard: 'gone eq 1' }))).toEqual([
      'missing-column shops gone',
      'failing-sql shops',
      'nulls shops city 1',
    ]);
  });

  test('counts the values that read as null, and never shows one', async () => {
    const report = await pair.check(
      resource('odd', {
        flag: 'boolean',
        required: { type: 'boolean', column: 'flag', nullable: false },
        word: 'boolean',
        kind: { type: 'enum', values: ['new', 'old'] },
      }),
    );
    expect(linesOf(report.errors)).toEqual([
      'nulls odd required 1',
      'unreadable-values odd required 1',
      'wrong-type odd word 2',
    ]);
    expect(linesOf(report.advice)).toEqual([
      'unreadable-values odd flag 1',
      'unreadable-values odd kind 1',
    ]);
    expect(JSON.stringify(report)).not.toContain('secret');
  });

  test('counts in arrays and JSON', async () => {
    const { errors, advice } = await pair.check(
      resource('docs', {
        list: { type: 'array', items: 'integer', storage: 'json' },
        whole: { type: 'json', column: 'list', nullable: false },
      }),
    );
    expect(linesOf(errors)).toEqual(['nulls docs whole 1']);
    expect(linesOf(advice)).toEqual(['unreadable-values docs list 1']);

    const report = await pair.check(resource('odd', { word: 'json' }));
    expect(report.errors).toMatchObject([{ kind: 'wrong-type', fields: ['word'] }]);
    expect(JSON.stringify(report)).not.toContain('secret');
  });

  test('does not repeat the value on which a computed field fails', async () => {
    const sql = {
      sqlite: "json_extract('1', {word})",
      postgres: 'CAST({word} AS integer)',
      mysql: '(SELECT 1 FROM odd WHERE {word} IS NOT NULL)',
    };
    const fields = { bad: { type: 'integer', sql }, word: { type: 'string', nullable: false } };
    const report = await pair.check(resource('odd', fields as Definition['fields']));
    expect(linesOf(report.errors)).toEqual(['failing-sql odd bad', 'nulls odd word 1']);
    expect(JSON.stringify(report)).not.toContain('secret');
  });

  test('finds a type that the column cannot serve', async () => {
    const { errors } = await pair.check(resource('shops', { name: 'datetime', city: 'integer' }));
    expect(errors).toMatchObject([
      { kind: 'wrong-type', fields: ['name'] },
      { kind: 'wrong-type', fields: ['city'] },
    ]);
  });

  test.skipIf(engine === 'sqlite')('names the storage that a column needs', async () => {
    const { errors } = await pair.check(
      resource('forms', { numeral: 'integer', ratio: 'float', price: 'uuid' }),
    );
    expect(errors.map(({ fix }) => fix)).toEqual([
      "Declare storage: 'varchar'.",
      "Declare storage: 'float4'.",
      'Declare a type that the column can serve, or convert it in "sql".',
    ]);
    const mended = await pair.check(
      resource('forms', {
        numeral: { type: 'integer', storage: 'varchar' },
        ratio: { type: 'float', storage: 'float4' },
        list: { type: 'array', items: 'string', storage: 'csv', column: 'numeral' },
      }),
    );
    expect(mended.errors).toEqual([]);
    expect(linesOf(mended.advice)).toEqual(['unreadable-values forms numeral 1']);
  });

  test('judges by its values a column that may serve', async () => {
    expect(await errorsOf(resource('forms', { price: 'integer' }))).toEqual([
      'wrong-type forms price 2',
    ]);
    // On SQLite, `applyFilter` would sort these as numbers.
    const ofString = engine === 'sqlite' ? ['stored-forms forms price 3'] : [];
    expect(await errorsOf(resource('forms', { price: 'string' }))).toEqual(ofString);
  });

  test('follows relations although the key is missing', async () => {
    const relations = { shop: { one: resource('shops'), on: { shop_id: 'id' } } };
    const items = resource('items', { serial: 'integer' }, { key: 'serial', relations });
    expect(await errorsOf(items)).toEqual(['missing-column items serial']);
  });

  test('counts the rows from which a to-one relation reaches several', async () => {
    const via = (one: Resource) =>
      errorsOf(
        resource(
          'items',
          { city: 'string' },
          { relations: { shop: { one, on: { city: 'city' } } } },
        ),
      );
    expect(await via(resource('shops'))).toEqual(['several-rows items shop 2']);
    expect(await via(resource('shops', {}, { guard: 'id gt 1' }))).toEqual([]);
    const baseQuery = () => 'SELECT * FROM shops WHERE id > 1';
    expect(await via(resource('shops', {}, { baseQuery }))).toEqual([]);
  });

  test('follows a cycle once, also one that defines its resources anew', async () => {
    const city = { type: 'string', nullable: false } as const;
    const makeShops = (many): Resource =>
      resource('shops', { city }, { relations: { items: { many, on: { id: 'shop_id' } } } });
    const makeItems = (one): Resource =>
      resource('items', { city }, { relations: { shop: { one, on: { shop_id: 'id' } } } });
    const expected = ['nulls shops city 1', 'nulls items city 1'];

    const shops = makeShops(makeItems(() => shops));
    expect(await errorsOf(shops)).toEqual(expected);
    expect(await errorsOf(shops, { related: false })).toEqual(expected.slice(0, 1));
    const anew = () => makeShops(() => makeItems(anew));
    expect(await errorsOf(anew())).toEqual(expected);
  });

  test('only reads, and leaves a transaction usable', async () => {
    const [start, end] = {
      sqlite: ['PRAGMA query_only = 1', 'PRAGMA query_only = 0'],
      postgres: ['BEGIN READ ONLY', 'ROLLBACK'],
      mysql: ['START TRANSACTION READ ONLY', 'ROLLBACK'],
    }[engine];
    const relations = {
      wares: { many: resource('wares'), on: { id: 'shop_id' } },
      item: { one: resource('items'), on: { id: 'shop_id' } },
    };
    const fields = { gone: 'string', city: { type: 'string', nullable: false } } as const;
    await pair.run(start);
    try {
      expect(await errorsOf(resource('shops', fields, { relations }))).toEqual([
        'missing-column shops gone',
        'nulls shops city 1',
        'missing-table shops wares',
        'several-rows shops item 1',
      ]);
      expect(await pair.ids(resource('shops'), '')).toEqual([1, 2, 3]);
      await expect(pair.run('DELETE FROM links')).rejects.toThrow(/read.?only/i);
    } finally {
      await pair.run(end);
    }
  });
});
