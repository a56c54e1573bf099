// A statement selects bare columns first, and JavaScript reads their cells and sorts included rows.
import { defineResource } from '@filterspec/core';
import { expect, test } from 'vitest';
import { createTable, type Seed } from '../support/databases.js';
import { eachPair } from './support/pairs.js';

const WIDE = '9007199254740993';

const seed: Seed = async (knex, engine) => {
  await createTable(knex, 'owners', { name: 'varchar(10)' }, [['a']]);
  // No index has these rows in the order of their key.
  await knex.raw('CREATE TABLE parts (code bigint, owner_id integer)');
  await knex.raw(`INSERT INTO parts VALUES (10, 1), (${WIDE}, 1), (-1, 1), (9, 1)`);
  if (engine === 'sqlite') {
    await knex.raw('CREATE TABLE loose (id integer PRIMARY KEY, word, count)');
    await knex.raw(
      `INSERT INTO loose VALUES (1, 'a', 1), (2, 2.0, 2), (3, 1e20, 3), (4, 'b', ${WIDE})`,
    );
  }
};

const parts = defineResource({ table: 'parts', key: 'code', fields: { code: 'integer' } });
const owners = defineResource({
  table: 'owners',
  fields: { id: 'integer' },
  relations: { parts: { many: parts, on: { id: 'owner_id' } } },
});
const loose = defineResource({
  table: 'loose',
  fields: { id: 'integer', word: 'string', count: 'integer' },
});

eachPair(seed, (pair, { engine }) => {
  test('included rows come in the order of their key', async () => {
    const { data } = await pair.paginate(owners, 'include=parts');
    expect(data[0]?.parts).toEqual([{ code: -1 }, { code: 9 }, { code: 10 }, { code: WIDE }]);
  });

  test.runIf(engine === 'sqlite')('a cell shows the same beside odd cells as alone', async () => {
    const rows = [
      { id: 1, word: 'a', count: 1 },
      { id: 2, word: '2', count: 2 },
      { id: 3, word: '1.0e+20', count: 3 },
      { id: 4, word: 'b', count: WIDE },
    ];
    expect((await pair.paginate(loose, '')).data).toEqual(rows);
    for (const row of rows) {
      expect((await pair.paginate(loose, `filter=id eq ${row.id}`)).data).toEqual([row]);
    }
  });
});
