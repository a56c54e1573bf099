import { defineResource, extendResource, narrowResource } from '@filterspec/core';
import { expect, test } from 'vitest';
import { createTable, idsOf, type Seed } from '../support/databases.js';
import { eachPair } from './support/pairs.js';

const CASELESS = { sqlite: 'text COLLATE NOCASE', postgres: 'citext', mysql: 'varchar(20)' };

const seed: Seed = async (knex, engine) => {
  if (engine === 'postgres') {
    await knex.raw('CREATE EXTENSION citext');
  }
  const word = CASELESS[engine];
  await createTable(knex, 'words', { word }, [['B'], ['a'], ['A'], ['c'], [null]]);
  await createTable(knex, 'uses', { word }, [['a'], ['b']]);
  await knex.raw(`CREATE TABLE codes (id ${word} PRIMARY KEY, n integer)`);
  await knex('codes').insert(['B', 'a', 'c', 'D'].map((id) => ({ id, n: 1 })));
};

const BY_DATABASE = [2, 3, 1, 4, 5];
const BY_CODE_POINT = [3, 1, 2, 4, 5];

const fields = { id: 'integer', word: 'string' } as const;
const uses = defineResource({ table: 'uses', fields, collation: 'database' });
const words = defineResource({
  table: 'words',
  collation: 'database',
  fields: {
    ...fields,
    exact: { type: 'string', column: 'word', collation: 'code-point' },
    own: { type: 'string', column: 'word', collation: 'database' },
    computed: { type: 'string', sql: '{word}' },
  },
  relations: { uses: { many: uses, on: { word: 'word' } } },
  scopes: { isA: { filter: "word eq 'a'" } },
  facets: true,
});

eachPair(seed, (pair) => {
  test('filters, sorts, cursors and facets go by the default', async () => {
    expect(await pair.ids(words, { filter: "word eq 'a'" })).toEqual([2, 3]);
    expect(await pair.ids(words, { filter: 'isA()' })).toEqual([2, 3]);
    expect(await pair.ids(words, { filter: "word lt 'b'" })).toEqual([2, 3]);
    expect(await pair.walk(words, { sort: 'word', limit: 1 })).toEqual(BY_DATABASE);
    expect((await pair.paginate(words, 'facets=word')).facets?.word).toHaveLength(4);
  });

  test.each(['exact', 'computed'])('the field %s goes by code point', async (name) => {
    expect(await pair.ids(words, { filter: `${name} eq 'a'` })).toEqual([2]);
    expect(await pair.ids(words, { sort: name })).toEqual(BY_CODE_POINT);
  });

  test('a key goes by the default', async () => {
    const codes = defineResource({
      table: 'codes',
      fields: { id: 'string', n: 'integer' },
      collation: 'database',
    });
    expect(await pair.walk(codes, { sort: 'n', limit: 1 })).toEqual(['a', 'B', 'c', 'D']);
  });

  test('a derived resource keeps the default, or replaces it', async () => {
    const narrowed = narrowResource(words, { fields: ['id', 'word'] });
    const extended = extendResource(words, {
      fields: { more: { type: 'string', column: 'word' } },
    });
    const reset = extendResource(words, { collation: 'code-point' });
    expect(await pair.ids(narrowed, 'sort=word')).toEqual(BY_DATABASE);
    expect(await pair.ids(extended, 'sort=more')).toEqual(BY_DATABASE);
    expect(await pair.ids(reset, 'sort=word')).toEqual(BY_CODE_POINT);
  });

  test.each([
    ["word eq 'a'", [2]],
    ["word ne 'a'", [1, 3, 4, 5]],
    ["word gt 'B'", [2, 4]],
    ['isA()', [2]],
    ['uses any (true)', [2]],
    ["uses any (word eq 'A')", []],
    ["own eq 'a'", [2, 3]],
  ])('the guard %s is not changed by the default', async (guard, ids) => {
    const guarded = narrowResource(words, { guard });
    expect(await pair.ids(guarded, '')).toEqual(ids);
    expect(await pair.ids(guarded, { filter: "word eq 'A' or word ne 'A'" })).toEqual(ids);
  });

  test('a join is not changed by the default', async () => {
    const { data } = await pair.paginate(words, 'include=uses&limit=3');
    expect(data.map((row) => idsOf(row.uses as object[]))).toEqual([[], [1], []]);
    expect(await pair.ids(words, { filter: "uses any (word eq 'A')" })).toEqual([2]);
  });
});
