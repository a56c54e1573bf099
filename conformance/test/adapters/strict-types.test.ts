// Requests that a server would fail, since a column's type or collation cannot meet their values.
import { defineResource, evaluate, type FieldDefinition, type Resource } from '@filterspec/core';
import { applyFilter, explain, paginate } from '@filterspec/knex';
import { resourceFromModel, toFindOptions } from '@filterspec/sequelize';
import { DataTypes } from 'sequelize';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connectSequelize } from '../../src/backends/sequelize.js';
import { createDatabase, isAvailable, isOracleMysql } from '../../src/databases/index.js';
import { createTable, eachEngine, idsOf } from '../support/databases.js';
import { ormsFor } from './support/orms.js';
import { eachPair, issuesOf, pairOf } from './support/pairs.js';

const UUIDS = ['a', '1', 'f'].map((digit) => `${digit.repeat(8)}-2222-4333-8444-5555555555ee`);

function resourceOf(table: string, v: FieldDefinition, settings = {}): Resource {
  return defineResource({
    table,
    fields: { id: 'integer', v },
    group: true,
    aggregate: true,
    ...settings,
  });
}

describe('a member that the enum type lacks', () => {
  const values = ['low', 'high', 'new'];
  const member = (storage?: 'cast') => ({ type: 'enum', values, storage }) as const;
  const cases: [Partial<FieldDefinition>, string, number[]][] = [
    [{}, "v = 'new'", []],
    [{}, "v in ('new', 'high')", [2]],
    [{}, "v != 'new'", [1, 2, 3]],
    [{ order: 'declared' }, "v > 'low'", [2]],
  ];
  eachPair(
    async (knex) => {
      await knex.raw("CREATE TYPE rank AS ENUM ('low', 'high')");
      const rows = [
        ['low', '{low}'],
        ['high', '{low,high}'],
        [null, null],
      ];
      await createTable(knex, 'tasks', { v: 'rank', list: 'rank[]' }, rows);
    },
    (pair, store) => {
      const found = async (resource: Resource, input: object) =>
        idsOf((await pair.paginate(resource, input)).data);

      test('matches nothing', async () => {
        for (const [options, filter, ids] of cases) {
          const resource = resourceOf('tasks', { ...member(), ...options });
          expect(await found(resource, { filter }), filter).toEqual(ids);
          const declared = resourceOf('tasks', { ...member('cast'), ...options });
          expect(await pair.ids(declared, { filter }), filter).toEqual(ids);
        }
        expect(await pair.walk(resourceOf('tasks', member()), { sort: 'v', limit: 1 })).toEqual([
          2, 1, 3,
        ]);
      });

      test('matches nothing in an array, a guard, or the labels of a string', async () => {
        const list = (storage?: 'cast') =>
          resourceOf('tasks', { type: 'array', column: 'list', items: member(storage) });
        const filter = "v has any ('new', 'high')";
        expect(await found(list(), { filter })).toEqual([2]);
        expect(await pair.ids(list('cast'), { filter })).toEqual([2]);
        const guarded = resourceOf('tasks', member(), { guard: "v in ('new', 'low')" });
        expect(await found(guarded, {})).toEqual([1]);
        const text = { type: 'string', collation: 'database', storage: 'enum', values } as const;
        expect(await found(resourceOf('tasks', text), "filter=v in ('new', 'low')")).toEqual([1]);
      });

      if (pair.orm.name !== 'knex') {
        return;
      }

      test('is named if it ends a transaction', async () => {
        const request = store.knex.transaction((trx) =>
          paginate(trx('tasks'), resourceOf('tasks', member()), "filter=v in ('low', 'new')"),
        );
        expect(await issuesOf(request)).toMatchObject([
          { code: 'unsupported', message: 'The column of "v" cannot hold "new".' },
        ]);
      });

      test("is not blamed for the caller's error", async () => {
        const source = store.knex('tasks').where('v', 'other');
        const request = paginate(source, resourceOf('tasks', member()), "filter=v = 'low'");
        await expect(request).rejects.toMatchObject({ code: '22P02' });
      });

      test('is noticed in a model', async () => {
        const sequelize = connectSequelize(store.database);
        onTestFinished(() => sequelize.close());
        const columns = { v: DataTypes.ENUM('low', 'high') };
        const Task = sequelize.define('task', columns, { timestamps: false });
        const resource = resourceFromModel(Task, { fields: { id: true, v: { values } } });
        const options = toFindOptions(Task, resource, "filter=v in ('new', 'high')");
        expect(idsOf(await Task.findAll(options))).toEqual([2]);
      });
    },
    ['postgres'],
  );
});

describe("collation: 'database' over a column of any type", () => {
  // Each column sorts as 2, 1, 3.
  const columns: Record<string, [type: string, values: string[]]> = {
    texts: ['text', ['B', 'a', 'c']],
    varying: ['varchar(3) COLLATE "C"', ['a', 'B', 'c']],
    caseless: ['citext', ['B', 'a', 'c']],
    padded: ['char(3)', ['B', 'a', 'c']],
    checked: ['short', ['B', 'a', 'c']],
    ranks: ['rank', ['medium', 'low', 'high']],
    domain_ranks: ['grade', ['medium', 'low', 'high']],
    uuids: ['uuid', UUIDS],
    numbers: ['smallint', ['10', '9', '11']],
    days: ['date', ['2024-03-10', '2023-01-01', '2025-01-01']],
    documents: ['jsonb', ['10', '"a"', 'true']],
  };
  const collated = (table: string) => resourceOf(table, { type: 'string', collation: 'database' });
  const quoted = (text: string) => `'${text}'`;
  eachPair(
    async (knex) => {
      await knex.raw(`CREATE EXTENSION citext; CREATE TYPE rank AS ENUM ('low', 'medium', 'high');
        CREATE DOMAIN grade AS rank; CREATE DOMAIN short AS text CHECK (length(VALUE) < 2)`);
      for (const [table, [type, values]] of Object.entries(columns)) {
        const rows = [...values, null].map((text) => [text]);
        await createTable(knex, table, { v: type }, rows);
      }
    },
    (pair) => {
      test.each(Object.entries(columns))('%s', async (table, [, values]) => {
        const resource = collated(table);
        const ids = (filter: string) => pair.ids(resource, { filter });
        const [middle, least] = values.map(quoted);
        expect(await ids(`v = ${middle}`)).toEqual([1]);
        expect(await ids(`v >= ${middle}`)).toEqual([1, 3]);
        expect(await pair.walk(resource, { sort: '-v', limit: 2 })).toEqual([3, 1, 2, 4]);
        if (table === 'days' || table === 'documents') {
          return;
        }
        expect(await ids(`v in ('none', '', '99999', '😀', ${least})`)).toEqual([2]);
        expect(await ids("v != 'none' and v != 'я'")).toEqual([1, 2, 3, 4]);
        expect(await ids("v > '!' and v <= 'zz'")).toEqual([1, 2, 3]);
        const groups = { group: 'v', having: `v in ('none', ${least})`, aggregate: 'min(id)' };
        expect((await pair.paginate(resource, groups)).data).toMatchObject([{ 'min(id)': 2 }]);
      });

      test('the type says what is equal, and code points place what it cannot hold', async () => {
        const ids = (table: string, filter: string) => pair.ids(collated(table), { filter });
        expect(await ids('caseless', "v in ('b', 'C')")).toEqual([1, 3]);
        expect(await ids('padded', "v = 'B '")).toEqual([1]);
        expect(await ids('uuids', `v = '${UUIDS[0]?.toUpperCase()}'`)).toEqual([1]);
        expect(await ids('ranks', "v < 'lz'")).toEqual([2, 3]);
        expect(await ids('uuids', "v > 'b'")).toEqual([3]);
        const { page } = evaluate(
          [
            { id: 1, v: 'lz' },
            { id: 2, v: 'z' },
          ],
          collated('ranks'),
          'sort=v&limit=1',
        );
        expect(await pair.ids(collated('ranks'), { sort: 'v', after: page.next })).toEqual([1, 4]);
      });

      test('a text that another type cannot read is refused by name', async () => {
        expect(await issuesOf(pair.paginate(collated('days'), 'filter=v = soon'))).toMatchObject([
          { code: 'unsupported', message: 'The column of "v" cannot hold "soon".' },
        ]);
      });
    },
    ['postgres'],
  );
});

describe('indexes on PostgreSQL', () => {
  const collated = { type: 'string', collation: 'database', nullable: false } as const;
  const resource = defineResource({
    table: 'many',
    fields: {
      id: 'integer',
      plain: collated,
      varying: collated,
      caseless: collated,
      padded: collated,
      rank: collated,
      token: collated,
      member: { type: 'enum', column: 'rank', values: ['p7', 'new'], storage: 'cast' },
      tags: { type: 'array', items: 'string', storage: 'json' },
    },
  });
  const indexed = ['plain', 'varying', 'caseless', 'padded', 'rank', 'token'];
  eachEngine(
    (knex) => {
      const labels = Array.from({ length: 200 }, (_, index) => `'p${index}'`);
      return knex.raw(`CREATE EXTENSION citext; CREATE TYPE rank AS ENUM (${labels});
        CREATE TABLE many AS SELECT n AS id, p AS plain, CAST(p AS varchar(9)) AS varying,
          CAST(p AS citext) AS caseless, CAST(p AS char(9)) AS padded,
          CAST('p' || n % 200 AS rank) AS rank, CAST(md5(p) AS uuid) AS token,
          jsonb_build_array(p) AS tags FROM generate_series(1, 5000) AS n, concat('p', n) AS p;
        ${indexed.map((name) => `CREATE INDEX by_${name} ON many ("${name}", id);`).join('')}
        CREATE INDEX by_tags ON many USING gin (tags);
        CREATE INDEX only_p8 ON many (id) WHERE plain = 'p8' AND "varying" = 'p8'; ANALYZE many`);
    },
    (store) => {
      const planOf = async (input: object) => {
        const { statements } = await explain(store.knex('many'), resource, input);
        return statements.flatMap(({ plan }) => plan).join('\n');
      };

      test.each(indexed)('serve lookups and cursors: %s', async (name) => {
        const text = name === 'token' ? UUIDS[0] : 'p7';
        const condition = new RegExp(`Index Cond: .*${name}`);
        expect(await planOf({ filter: `${name} = '${text}'` })).toMatch(condition);
        expect(await planOf({ filter: `${name} in ('${text}', 'x')`, sort: name })).toMatch(
          condition,
        );
        const { page } = await paginate(store.knex('many'), resource, { sort: name });
        expect(await planOf({ sort: name, after: page.next })).toMatch(condition);
      });

      test('serve members, JSON arrays and the condition of a partial index', async () => {
        expect(await planOf({ filter: "member = 'p7'" })).toMatch('by_rank');
        expect(await planOf({ filter: "tags has 'p7'" })).toMatch('by_tags');
        expect(await planOf({ filter: "plain = 'p8' and varying = 'p8'" })).toMatch('only_p8');
        const attached = applyFilter(store.knex('many'), resource, "filter=caseless = 'P7'");
        expect(idsOf(await attached)).toEqual([7]);
      });
    },
    ['postgres'],
  );
});

describe('malformed JSON in a text column that does not declare it', () => {
  const deep = `{"a": 1, "b": ${'['.repeat(40)}${']'.repeat(40)}}`;
  const texts = ['{"a": 1}', '{"a": 1', '', '["x"]', null, '{"a": 1]', deep, deep.slice(0, -5)];
  eachPair(
    (knex) =>
      createTable(
        knex,
        'docs',
        { v: 'text' },
        texts.map((text) => [text]),
      ),
    (pair) => {
      test('reads as null', async () => {
        const docs = resourceOf('docs', { type: 'json' });
        expect(await pair.ids(docs, 'filter=v.a = 1')).toEqual([1, 7]);
        expect(await pair.ids(docs, 'filter=v is null')).toEqual([2, 3, 5, 6, 8]);
        const { data } = await pair.paginate(docs, '');
        expect(idsOf(data.filter(({ v }) => v === null))).toEqual([2, 3, 5, 6, 8]);
        expect(await pair.walk(docs, { sort: 'v.a', limit: 5 })).toHaveLength(texts.length);
        const lists = resourceOf('docs', { type: 'array', items: 'string', storage: 'json' });
        expect(await pair.ids(lists, "filter=v has 'x' and count(v) = 1")).toEqual([4]);
      });

      test('passes no guard', async () => {
        const guarded = (guard: string) => resourceOf('docs', { type: 'json' }, { guard });
        expect(await pair.ids(guarded('v is null'), '')).toEqual([5]);
        expect(await pair.ids(guarded('not v.a = 1'), '')).toEqual([4, 5]);
      });
    },
    ['postgres'],
  );
});

describe('a guard through columns of unlike types', () => {
  type Side = [type: string, field: FieldDefinition, values: unknown[]];
  const text = (...values: string[]): Side => ['varchar(36)', { type: 'string' }, values];
  const integer: Side = ['integer', { type: 'integer' }, [7, 8]];
  const uuid: Side = ['uuid', { type: 'uuid' }, UUIDS.slice(0, 2)];
  // The first row of each side joins, and the second does not.
  const pairs: Record<string, [Side, Side]> = {
    numerals: [integer, text('7', 'x')],
    converted: [integer, ['text', { type: 'integer', storage: 'varchar' }, ['7', 'x']]],
    codes: [['integer', { type: 'enum', values: { a: 7, b: 8 } }, [7, 8]], text('7', 'x')],
    labels: [['rank', { type: 'enum', values: ['a', 'b'] }, ['a', 'b']], text('a', 'x')],
    days: [['date', { type: 'date' }, ['2024-03-10', '2024-03-11']], text('2024-03-10', 'x')],
    uuid_string: [uuid, text(UUIDS[0] as string, 'x')],
    uuid_text: [uuid, ['text', { type: 'uuid' }, [UUIDS[0], 'x']]],
    uuid_bytes: [
      uuid,
      ['bytea', { type: 'uuid', storage: 'bytea' }, [`\\x${UUIDS[0]?.replaceAll('-', '')}`, 'x']],
    ],
  };
  eachPair(
    async (knex) => {
      await knex.raw("CREATE TYPE rank AS ENUM ('a', 'b')");
      for (const [name, sides] of Object.entries(pairs)) {
        for (const [index, [type, , values]] of sides.entries()) {
          const rows = values.map((item) => [item]);
          await createTable(knex, `${name}${index}`, { v: type }, rows);
        }
      }
    },
    (pair) => {
      test.each(Object.entries(pairs))('%s', async (name, sides) => {
        for (const [own, related] of [
          [0, 1],
          [1, 0],
        ] as const) {
          const other = resourceOf(`${name}${related}`, sides[related][1]);
          const relations = { other: { one: other, on: { v: 'v' } } };
          const visible = (guard: string) =>
            pair.ids(resourceOf(`${name}${own}`, sides[own][1], { relations, guard }), '');
          expect(await visible('other.id = 1')).toEqual([1]);
          expect(await visible('other is null')).toEqual([2]);
        }
      });
    },
    ['postgres'],
  );
});

describe.skipIf(isOracleMysql())('a computed string of columns in two collations', () => {
  eachPair(
    (knex) => {
      const columns = {
        a: 'varchar(5) COLLATE utf8mb4_general_ci',
        b: 'varchar(5) COLLATE utf8mb4_unicode_ci',
      };
      const rows = [
        ['a', 'x'],
        ['B', 'x'],
        ['A', 'x'],
        [null, 'x'],
      ];
      return createTable(knex, 'names', columns, rows);
    },
    (pair) => {
      const computed = (sql: string) =>
        resourceOf('names', { type: 'string', sql, collation: 'database' });

      test('compares as it sorts', async () => {
        const mixed = computed('CONCAT({a}, {b})');
        expect(await pair.ids(mixed, "filter=v in ('ax', 'bx', '😀')")).toEqual([1]);
        expect(await pair.ids(mixed, "filter=v > 'Ax' and v endswith 'x'")).toEqual([1, 2]);
        expect(await pair.walk(mixed, { sort: 'v', limit: 1 })).toEqual([3, 2, 1, 4]);
        const groups = await pair.paginate(mixed, { group: 'v', having: "v >= 'Bx'", sort: 'v' });
        expect(groups.data.map(({ v }) => v)).toEqual(['Bx', 'ax']);
        const extremes = await pair.paginate(mixed, 'aggregate=min(v),max(v)');
        expect(extremes.data).toEqual([{ 'min(v)': 'Ax', 'max(v)': 'ax' }]);
      });

      test('takes a custom operator', async () => {
        const operators = { same: { types: ['string'], args: ['string'], sql: '{field} = {0}' } };
        const mixed = resourceOf(
          'names',
          { type: 'string', sql: 'CONCAT({a}, {b})' },
          { operators },
        );
        expect(await pair.ids(mixed, "filter=v is same('ax') or v is same('😀')")).toEqual([1]);
      });

      test('leaves one collation as it is', async () => {
        const caseless = computed('CONCAT({a}, {id} > 0)');
        expect(await pair.ids(caseless, "filter=v = 'A1 ' or v > 'c'")).toEqual([1, 3]);
      });
    },
    ['mysql'],
  );
});

describe.skipIf(!isAvailable('postgres'))("collation: 'database' in EUC_JP", () => {
  test('takes Japanese, and names the field for a character that it lacks', async () => {
    const database = await createDatabase(
      'postgres',
      "TEMPLATE template0 ENCODING 'EUC_JP' LOCALE 'C'",
    );
    onTestFinished(() => database.drop());
    await database.run(`CREATE EXTENSION citext; CREATE TABLE words (id int, v text, w citext);
      INSERT INTO words VALUES (1, '日本', '日本'), (2, 'あ', 'あ'), (3, 'z', 'z')`);
    for (const orm of ormsFor('postgres').slice(0, 2)) {
      const pair = pairOf(orm, await orm.connect(database));
      onTestFinished(() => pair.close());
      for (const column of ['v', 'w']) {
        const words = resourceOf('words', { type: 'string', column, collation: 'database' });
        expect(await pair.ids(words, { filter: "v = '日本'" })).toEqual([1]);
        expect(await pair.ids(words, { filter: "v in ('あ', '東京', 'z')" })).toEqual([2, 3]);
        expect(await pair.walk(words, { sort: 'v', limit: 1 })).toEqual([3, 2, 1]);
        expect(await issuesOf(pair.paginate(words, { filter: "v = '😀'" }))).toMatchObject([
          { code: 'unsupported', message: 'The column of "v" cannot hold "😀".' },
        ]);
      }
    }
  });
});
