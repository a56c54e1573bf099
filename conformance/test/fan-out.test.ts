import { defineResource } from '@filterspec/core';
import { paginate } from '@filterspec/knex';
import knexFactory from 'knex';
import { expect, test } from 'vitest';
import { createDatabase, knexConfig } from '../src/databases/index.js';

const shelves = defineResource({
  table: 'shelves',
  fields: { id: 'integer' },
  relations: { books: { many: () => books, on: { id: 'shelf_id' } } },
});
const books = defineResource({
  table: 'books',
  fields: { id: 'integer' },
  relations: { shelf: { one: shelves, on: { shelf_id: 'id' } } },
});

// Row by row, each of these would visit 8,000³ books and not finish.
test('SQLite follows a path that comes back to the same rows only once', async () => {
  const database = await createDatabase('sqlite');
  const knex = knexFactory(knexConfig(database));
  try {
    await knex.raw('CREATE TABLE shelves AS SELECT 1 AS id');
    await knex.raw(`CREATE TABLE books AS
      WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n WHERE id < 8000) SELECT id, 1 AS shelf_id FROM n`);
    const total = async (filter) =>
      (await paginate(knex('books'), books, { filter, count: true })).page.total;
    expect(await total('shelf.books.shelf.books.id lt 0')).toBe(0);
    expect(await total('shelf.books all (shelf.books all (id gt 0))')).toBe(8000);
  } finally {
    await knex.destroy();
    await database.drop();
  }
});
