import { defineResource } from '@filterspec/core';
import { expect, test } from 'vitest';
import { createTable, type Seed } from '../support/databases.js';
import { eachPair } from './support/pairs.js';

const seed: Seed = async (knex) => {
  await createTable(knex, 'streets', { name: 'varchar(9)', code: 'integer' }, [
    ['High', 10],
    ['Low', 20],
  ]);
  await createTable(knex, 'houses', { plot: 'integer', code: 'integer' }, [
    [101, 20],
    [102, 10],
    [201, 10],
  ]);
};

const streets = defineResource({
  table: 'streets',
  fields: {
    id: 'integer',
    name: 'string',
    firstPlot: { type: 'integer', sql: '{code} * 10', hidden: true },
  },
  relations: { houses: { many: () => houses, on: { firstPlot: 'block' } } },
  facets: true,
});

const houses = defineResource({
  table: 'houses',
  fields: {
    id: 'integer',
    block: { type: 'integer', sql: '{plot} - {plot} % 100', hidden: true },
    code: { type: 'integer', sql: '{code} + 1', hidden: true },
  },
  relations: {
    street: { one: streets, on: { block: 'firstPlot' } },
    postal: {
      one: defineResource({ table: 'streets', key: 'code', fields: { code: 'integer' } }),
      on: { code: 'code' },
    },
  },
});

eachPair(seed, (pair) => {
  test('a relation joins on computed fields in filters, sorts, counts, includes and facets', async () => {
    expect(await pair.ids(houses, 'filter=street.name eq High')).toEqual([1, 2]);
    expect(await pair.ids(houses, 'sort=-street.name')).toEqual([3, 2, 1]);
    expect(await pair.ids(streets, 'filter=count(houses) eq 1')).toEqual([2]);
    const { data, facets } = await pair.paginate(
      streets,
      'select=id,houses.id&facets=houses.id&filter=id eq 1',
    );
    expect(data).toEqual([{ id: 1, houses: [{ id: 1 }, { id: 2 }] }]);
    expect(facets).toEqual({ 'houses.id': [1, 2].map((value) => ({ value, count: 1 })) });
  });

  test('a name that the computed field itself reads as a column means that column', async () => {
    expect(await pair.ids(houses, 'filter=postal.code eq 10')).toEqual([2, 3]);
  });
});
