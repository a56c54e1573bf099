// The default limits allow more than an engine takes when it is written the plain way.
import { defineResource, type Resource } from '@filterspec/core';
import { expect, test } from 'vitest';
import { createTable, range, type Seed } from '../support/databases.js';
import { codesOf, eachPair } from './support/pairs.js';

const seed: Seed = (knex) =>
  createTable(
    knex,
    'nodes',
    { name: 'varchar(20)', parent_id: 'integer' },
    range(8).map((id) => [`n${id}`, id - 1]),
  );

const nodes: Resource = defineResource({
  table: 'nodes',
  fields: { id: 'integer', name: 'string' },
  relations: { children: { many: () => nodes, on: { id: 'parent_id' } } },
});

eachPair(seed, (pair) => {
  test.each([
    ['10,000 strings', `name in (${range(10_000).map((n) => `n${n + 6}`)})`, [7, 8]],
    ['10,000 integers', `id not in (${range(10_000).map((n) => n + 2)})`, [1, 2]],
    ['2,000 tuples', `(id, name) in (${range(2000).map((n) => `(${n}, n3)`)})`, [3]],
    [
      '500 conditions',
      range(500)
        .map((n) => `name endswith n${n + 7}`)
        .join(' or '),
      [8],
    ],
    ['32 levels', `${'(id gt 0 and (id eq 0 or '.repeat(16)}id eq 4${')'.repeat(32)}`, [4]],
    ['5 hops', `${'children any ('.repeat(5)}name eq n8${')'.repeat(5)}`, [3]],
    ['a pattern of 60,000 bytes', `name not icontains '${'é'.repeat(30_000)}' and id lt 3`, [1, 2]],
  ])('%s', async (_, filter, ids) => {
    expect(await pair.ids(nodes, { filter })).toEqual(ids);
  });

  test('one more is refused', async () => {
    for (const filter of [`id in (${range(10_001)})`, `${'children.'.repeat(6)}id eq 1`]) {
      expect(await codesOf(pair.paginate(nodes, { filter }))).toEqual(['limit_exceeded']);
    }
  });

  test('repeats that a query parser has turned into an object are still a list', async () => {
    const filter = { ...range(30).map((n) => `id ne ${n + 2}`) };
    expect(await pair.ids(nodes, { filter })).toEqual([1, 2]);
  });
});
