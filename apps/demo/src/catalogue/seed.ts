import type { Knex } from 'knex';
import { generateCatalogue } from './generate.js';
import { createTables, TABLES } from './schema.js';

/** Creates and fills the demo's tables if there are none. It never drops a table, or writes to one that it found. */
export async function seed(knex: Knex): Promise<void> {
  const names = Object.values(TABLES);
  const found = await Promise.all(names.map((name) => knex.schema.hasTable(name)));
  if (found.includes(true)) {
    if (!found.includes(false) && (await knex(TABLES.tracks).first()) !== undefined) {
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
      await knex.batchInsert(TABLES[part], catalogue[part], 400).transacting(transaction);
    }
  });
}
