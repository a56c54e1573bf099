import knexFactory, { type Knex } from 'knex';
import { afterAll, beforeAll, describe } from 'vitest';
import {
  createDatabase,
  type Database,
  ENGINES,
  type EngineName,
  isAvailable,
  knexConfig,
} from '../../src/databases/index.js';

export interface Store {
  readonly engine: EngineName;
  readonly database: Database;
  /** For setting rows up, and for reading what a write left. */
  readonly knex: Knex;
}

export type Seed = (knex: Knex, engine: EngineName) => Promise<unknown>;

/** Declares tests for each engine, on one seeded database. Only `engine` is set before they run. */
export function eachEngine(
  seed: Seed,
  declare: (store: Store) => void,
  engines: readonly EngineName[] = ENGINES,
) {
  for (const engine of engines) {
    describe.skipIf(!isAvailable(engine))(engine, () => {
      const store = { engine } as Store;
      beforeAll(async () => {
        const database = await createDatabase(engine);
        Object.assign(store, { database, knex: knexFactory(knexConfig(database)) });
        await seed(store.knex, engine);
      });
      afterAll(async () => {
        await store.knex.destroy();
        await store.database.drop();
      });
      declare(store);
    });
  }
}

/** A table with these SQL types. Each row lists their values, and gets its position as `id`. */
export async function createTable(
  knex: Knex,
  name: string,
  columns: Record<string, string>,
  rows: unknown[][],
) {
  await knex.schema.createTable(name, (table) => {
    table.integer('id').primary();
    for (const [column, type] of Object.entries(columns)) {
      table.specificType(column, type);
    }
  });
  const names = Object.keys(columns);
  const records = rows.map((row, i) => ({
    id: i + 1,
    ...Object.fromEntries(names.map((name, j) => [name, row[j]])),
  }));
  if (records.length > 0) {
    await knex.batchInsert(name, records, 200);
  }
}

export const idsOf = (rows: readonly object[]) => rows.map((row) => (row as { id: unknown }).id);

export const range = (length: number) => Array.from({ length }, (_, i) => i + 1);
