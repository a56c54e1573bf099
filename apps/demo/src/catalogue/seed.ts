import type { Knex } from 'knex';
import { generateCatalogue } from './generate.js';
import { createTables, TABLES } from './schema.js';

/** Knex inserts into SQLite by a compound SELECT, which may have at most 500 terms. */
const ROWS_PER_INSERT = 400;

/**
 * Creates and fills the demo's tables if there are none. It never drops a table, or writes to one
 * that it found, so it throws if an earlier run left them incomplete.
 */
export async function seed(knex: Knex): Promise<void> {
  const names = Object.values(TABLES);
  const found = await Promise.all(names.map((name) => knex.schema.hasTable(name)));
  if (found.includes(true)) {
    const hasAllTables = !found.includes(false);
    if (hasAllTables && (await isFilled(knex))) {
      return;
    }
    throw new Error(
      `Its tables are incomplete. Drop what there is of ${names.join(', ')}, or use another database.`,
    );
  }

  await createTables(knex);
  const catalogue = generateCatalogue(new Date());
  await knex.transaction(async (transaction) => {
    for (const part of ['artists', 'albums', 'tracks'] as const) {
      await knex
        .batchInsert(TABLES[part], catalogue[part], ROWS_PER_INSERT)
        .transacting(transaction);
    }
  });
}

/** The rows go in by one transaction, so one track shows that all are there. */
async function isFilled(knex: Knex): Promise<boolean> {
  const track = await knex(TABLES.tracks).first();
  return track !== undefined;
}
