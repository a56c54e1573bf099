// PostgreSQL can take minutes to compile a long statement. Each row here tells whether it may.
import { defineResource } from '@filterspec/core';
import { paginate } from '@filterspec/knex';
import { expect, test } from 'vitest';
import { createTable, eachEngine, range, type Seed } from '../support/databases.js';
import { eachPair } from './support/pairs.js';

const seed: Seed = (knex) => createTable(knex, 'things', { n: 'integer' }, [[1]]);

const things = defineResource({
  table: 'things',
  fields: {
    id: 'integer',
    jit: { type: 'string', sql: "current_setting('jit')" },
    broken: { type: 'integer', sql: '1 / ({n} - 1)', selectable: false },
  },
  relations: { twins: { many: () => things, on: { id: 'id' } } },
});

const LONG = range(150)
  .map((n) => `count(twins) ne ${n + 2}`)
  .join(' and ');

eachPair(
  seed,
  (pair) => {
    const jitFor = async (filter: string, options = {}) =>
      (await pair.paginate(things, { filter }, options)).data[0]?.jit;

    test('only a long statement runs without JIT', async () => {
      await pair.run('SET jit = on');
      expect(await jitFor(LONG)).toBe('off');
      expect(await jitFor(LONG, { snapshot: true })).toBe('off');
      expect(await jitFor('true')).toBe('on');
    });

    test('a long statement that fails leaves no transaction open', async () => {
      await pair.run('SET jit = on');
      await expect(jitFor(`${LONG} and broken eq 1`)).rejects.toThrow(/division by zero/);
      expect(await jitFor('true')).toBe('on');
    });
  },
  ['postgres'],
);

eachEngine(
  seed,
  (store) => {
    test.each(['on', 'off'])("the caller's transaction goes on, with JIT %s", async (jit) => {
      await store.knex.transaction(async (transaction) => {
        await transaction.raw(`SET LOCAL jit = ${jit}`);
        const during = await paginate(transaction('things'), things, { filter: LONG });
        const after = await paginate(transaction('things'), things, '');
        expect([during.data[0]?.jit, after.data[0]?.jit]).toEqual(['off', jit]);
      });
    });
  },
  ['postgres'],
);
