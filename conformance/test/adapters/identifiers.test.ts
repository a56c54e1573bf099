import { defineResource, printOperand } from '@filterspec/core';
import { expect, test } from 'vitest';
import type { Seed } from '../support/databases.js';
import { eachPair } from './support/pairs.js';

const NAMES = [
  'select',
  'Unit Price',
  'a as b',
  'a.b',
  'why?',
  ':name',
  '$x',
  'größe',
  "it's",
  'fsc0',
  'fs0',
];

const seed: Seed = async (knex, engine) => {
  const quote = (name: string) => (engine === 'mysql' ? `\`${name}\`` : `"${name}"`);
  const columns = NAMES.map((name) => `${quote(name)} varchar(9)`).join(', ');
  const create = `CREATE TABLE ${quote('Order Lines')} (id integer PRIMARY KEY, ${columns})`;
  await knex.raw(engine === 'postgres' ? create.replace('?', '\\?') : create);
  const rows = ['b', 'a', 'c'].map((word, i) => `(${i + 1}, ${NAMES.map(() => `'${word}'`)})`);
  await knex.raw(`INSERT INTO ${quote('Order Lines')} VALUES ${rows}`);
};

eachPair(seed, (pair) => {
  test.each(NAMES)('a column named %s', async (name) => {
    const lines = defineResource({
      table: 'Order Lines',
      fields: { id: 'integer', [name]: 'string' },
    });
    const field = printOperand([name]);
    const input = { filter: `${field} in (a, b)`, sort: field };
    expect(await pair.ids(lines, input)).toEqual([2, 1]);
    expect((await pair.paginate(lines, input)).data[0]).toEqual({ id: 2, [name]: 'a' });
  });
});
