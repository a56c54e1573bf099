import { defineResource } from '@filterspec/core';
import { expect, test } from 'vitest';
import { createTable } from '../support/databases.js';
import { eachPair } from './support/pairs.js';

const prices = defineResource({ table: 'prices', fields: { id: 'integer', price: 'decimal' } });

eachPair(
  (knex) => createTable(knex, 'prices', { price: 'text' }, [['10'], ['9'], [null], ['0.2']]),
  (pair) => {
    test('numerals in text sort as numbers when the filter leaves no nulls', async () => {
      expect(await pair.ids(prices, { filter: 'price gt 0', sort: 'price' })).toEqual([4, 2, 1]);
    });
  },
  ['sqlite'],
);
