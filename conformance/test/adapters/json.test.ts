import { defineResource } from '@filterspec/core';
import { expect, test } from 'vitest';
import { createTable, type Seed } from '../support/databases.js';
import { codesOf, eachPair } from './support/pairs.js';

const DOCUMENTS = [
  '{"v": 1, "list": [1]}',
  '{"v": "1", "list": [[1]]}',
  '{"v": true, "list": 1}',
  '{"v": null, "list": ["\\u00e9"]}',
  '{"v": "null", "caf\\u00e9": "\\u00e9", "a\\/b": 1}',
  '{"v": 10, "café": "é", "a/b": 1}',
  '{"v": 9, "a\\"b": 1, "a.b": 2, "?": 3, "$x": 4, ":y": 5}',
  '"v"',
  '["v"]',
  null,
];

const seed: Seed = async (knex, engine) => {
  const columns = {
    plain: engine === 'sqlite' ? 'text' : 'json',
    packed: engine === 'postgres' ? 'jsonb' : 'text',
  };
  await createTable(
    knex,
    'documents',
    columns,
    DOCUMENTS.map((text) => [text, text]),
  );
  await createTable(knex, 'damaged', { plain: 'text' }, [['{"v": 1}'], ['{"v": 1'], ['']]);
  await createTable(knex, 'notes', { body: 'text' }, [
    ['Cats were running'],
    ['A dog runs'],
    [null],
  ]);
};

const documentsIn = (table: string, column: string, options = {}) =>
  defineResource({ table, fields: { id: 'integer', meta: { type: 'json', column, ...options } } });

eachPair(seed, (pair, { engine }) => {
  test.each([
    ['meta.v eq 1', [1]],
    ["meta.v eq '1'", [2]],
    ['meta.v eq true', [3]],
    ['meta.v is null', [4]],
    ["meta.v eq 'null'", [5]],
    ['meta.v is missing', [8, 9, 10]],
    ['meta.list has 1', [1]],
    ['meta contains {"list": [1]}', [1]],
    ["meta.list has 'é'", [4]],
    ['meta contains {"café": "é"}', [5, 6]],
    [`meta["café"] eq 'é' and meta has key 'a/b'`, [5, 6]],
    ['meta.list[0] eq 1', [1]],
    ["meta has key 'v'", [1, 2, 3, 4, 5, 6, 7]],
    [
      `meta['a"b'] eq 1 and meta['a.b'] eq 2 and meta['?'] eq 3 and meta['$x'] eq 4 and meta[':y'] eq 5`,
      [7],
    ],
  ])('%s', async (filter, ids) => {
    for (const column of ['plain', 'packed']) {
      expect(await pair.ids(documentsIn('documents', column), { filter }), column).toEqual(ids);
    }
  });

  test('numbers sort as numbers', async () => {
    expect(await pair.ids(documentsIn('documents', 'plain'), 'sort=meta.v&limit=3')).toEqual([
      1, 7, 6,
    ]);
  });

  // PostgreSQL's JSON columns cannot hold any.
  test.runIf(engine !== 'postgres')('malformed JSON is null', async () => {
    const damaged = documentsIn('damaged', 'plain');
    expect(await pair.ids(damaged, { filter: 'meta.v eq 1' })).toEqual([1]);
    expect(await pair.ids(damaged, { filter: 'meta.v is missing' })).toEqual([2, 3]);
    expect(await pair.ids(damaged, { filter: 'meta is null' })).toEqual([2, 3]);
    expect((await pair.paginate(damaged, '')).data.map(({ meta }) => meta)).toEqual([
      { v: 1 },
      null,
      null,
    ]);
  });

  test('`paths` closes every other place', async () => {
    const documents = documentsIn('documents', 'plain', { paths: ['list.*'] });
    expect(
      await pair.ids(documents, { filter: 'meta.list[0] eq 1 or meta.list any (it eq 1)' }),
    ).toEqual([1]);
    for (const input of [
      'filter=meta.v eq 1',
      "filter=meta has key 'v'",
      'filter=meta contains {"v": 1}',
      'sort=meta.v',
    ]) {
      expect(await codesOf(pair.paginate(documents, input)), input).toEqual(['unknown_field']);
    }
  });

  const searchable = documentsIn('documents', 'packed', { capabilities: ['jsonpath'] });
  const notes = defineResource({
    table: 'notes',
    fields: {
      id: 'integer',
      body: { type: 'string', capabilities: ['fulltext', 'matches'], language: 'english' },
    },
  });

  test.each([
    ["meta pathexists '$.v ? (@ > 5)'", searchable, [6, 7]],
    ["meta pathmatches '$.v == 1'", searchable, [1]],
    ["not (meta pathmatches '$.v < 10') and id in (1, 2, 6, 10)", searchable, [2, 6, 10]],
    ["body search 'run -dog'", notes, [1]],
    ["not (body search 'cat')", notes, [2, 3]],
  ])('%s needs PostgreSQL', async (filter, resource, ids) => {
    if (engine === 'postgres') {
      expect(await pair.ids(resource, { filter })).toEqual(ids);
    } else {
      expect(await codesOf(pair.paginate(resource, { filter }))).toEqual(['unsupported']);
    }
  });

  test('`matches` runs on every driver but sqlite3, which cannot register a function', async () => {
    const found = pair.ids(notes, { filter: "body matches 'A [a-z]+ runs'" });
    if (engine === 'sqlite' && /sqlite3|sequelize/.test(pair.orm.name)) {
      expect(await codesOf(found)).toEqual(['unsupported']);
    } else {
      expect(await found).toEqual([2]);
    }
  });
});
