// Row 2 is another tenant's, and holds what would fail each cast and function. The guard needs a
// join, which an engine may do after it has tested the filter.
import { defineResource } from '@filterspec/core';
import { expect, test } from 'vitest';
import { createTable, idsOf, type Seed } from '../support/databases.js';
import { eachPair } from './support/pairs.js';

const CUT = String.raw`{"n": 1, "cut": "hi \ud83d", "low": "\ude00!", "nul": "a\u0000", "whole": "\ud83d\ude00", "path": "\\ud83d"}`;

const seed: Seed = async (knex, engine) => {
  const shops = Array.from({ length: 200 }, (_, i) => [i === 1 ? 8 : 7]);
  await createTable(knex, 'shops', { owner: 'integer' }, shops);
  const [json, jsonb] = engine === 'postgres' ? ['json', 'jsonb'] : ['text', 'text'];
  const words = Array.from({ length: 150_000 }, (_, i) => `word${i}`).join(' ');
  const columns = {
    shop_id: 'integer',
    size: 'bigint',
    meta: json,
    parsed: jsonb,
    loose: 'text',
    counts: jsonb,
    body: 'text',
  };
  await createTable(knex, 'items', columns, [
    [1, 2, '{"n": 1}', '{"n": 1}', '{"n": 1}', '[1]', 'word1'],
    [
      2,
      '-9223372036854775808',
      '{"n": 1e999999}',
      '{"n": 1e400}',
      '{',
      '["x"]',
      engine === 'postgres' ? words : '',
    ],
    [3, 3, '{}', '{}', null, '[]', ''],
  ]);
  await createTable(knex, 'cuts', { meta: json }, [[CUT]]);
  if (engine === 'postgres') {
    await knex.raw('ANALYZE');
  }
};

const shops = defineResource({
  table: 'shops',
  fields: { id: 'integer', owner: 'integer' },
  relations: { items: { many: () => items, on: { id: 'shop_id' } } },
  facets: true,
});

const items = defineResource({
  table: 'items',
  fields: {
    id: 'integer',
    size: 'integer',
    // The lowest integer has no absolute value.
    magnitude: { type: 'integer', sql: 'abs({size})' },
    meta: 'json',
    parsed: 'json',
    loose: 'json',
    counts: { type: 'array', items: 'integer', storage: 'json' },
    looseCounts: { type: 'array', items: 'integer', storage: 'json', column: 'loose' },
    body: { type: 'string', capabilities: ['fulltext'] },
  },
  relations: {
    shop: { one: shops, on: { shop_id: 'id' } },
    twin: { one: shops, on: { magnitude: 'id' } },
  },
  operators: { beyond: { types: ['integer'], args: ['integer'], sql: 'abs({field}) > {0}' } },
  guard: 'shop.owner eq 7',
  group: true,
  aggregate: true,
  facets: true,
});

const FILTERS = [
  'meta.n eq 1',
  'parsed.n eq 1',
  'loose.n eq 1',
  'loose is not null',
  'counts any (it eq 1)',
  'magnitude eq 2',
  'not (magnitude gt 2) or id eq 9',
  'not (size is beyond(2))',
  'twin.owner eq 8',
];

eachPair(seed, (pair, { engine }) => {
  test.each(FILTERS)('%s fails on no hidden row', async (filter) => {
    expect(await pair.ids(items, { filter })).toEqual([1]);
    expect(await pair.ids(shops, { filter: `items any (${filter})` })).toEqual([1]);
  });

  test('nor do a cursor, a sort, a group or a facet', async () => {
    for (const sort of ['magnitude', 'loose.n', '-twin.owner']) {
      expect(await pair.walk(items, { sort, limit: 1, filter: 'id gt 0' })).toEqual([1, 3]);
    }
    const groups = await pair.paginate(
      items,
      'group=magnitude&aggregate=count()&having=magnitude lt 3',
    );
    expect(groups.data).toEqual([{ magnitude: 2, 'count()': 1 }]);
    expect((await pair.paginate(items, 'facets=looseCounts,counts')).facets).toEqual({
      looseCounts: [],
      counts: [{ value: 1, count: 1 }],
    });
    const { facets } = await pair.paginate(shops, 'facets=items.magnitude');
    expect(facets).toEqual({
      'items.magnitude': [
        { value: 2, count: 1 },
        { value: 3, count: 1 },
      ],
    });
  });

  test.runIf(engine === 'postgres')('nor does a full-text search', async () => {
    expect(await pair.ids(items, 'filter=body search word1')).toEqual([1]);
  });

  test.runIf(engine === 'postgres')(
    'an escape that jsonb refuses reads as U+FFFD, and leaves the others alone',
    async () => {
      const cuts = defineResource({ table: 'cuts', fields: { id: 'integer', meta: 'json' } });
      const tests = [
        'n eq 1',
        "cut eq 'hi \ufffd'",
        "low eq '\ufffd!'",
        "nul eq 'a\ufffd'",
        "whole eq '😀'",
        "path endswith 'ud83d'",
      ];
      for (const test of tests) {
        expect(idsOf((await pair.paginate(cuts, { filter: `meta.${test}` })).data), test).toEqual([
          1,
        ]);
      }
    },
  );
});
