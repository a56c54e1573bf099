import type { Knex } from 'knex';

/** The tables' names. They have a prefix, since the database may hold other things. */
export const TABLES = {
  artists: 'filterspec_demo_artists',
  albums: 'filterspec_demo_albums',
  tracks: 'filterspec_demo_tracks',
} as const;

/** The values of an album's `genre`. */
export const GENRES = [
  'Ambient',
  'Classical',
  'Electronic',
  'Folk',
  'Jazz',
  'Pop',
  'Rock',
  'Soul',
] as const;

/** The values in an album's `formats`. */
export const FORMATS = ['vinyl', 'CD', 'cassette', 'digital'] as const;

/** Creates the three tables, empty. It fails if one exists. */
export async function createTables(knex: Knex): Promise<void> {
  const create = (
    name: string,
    addColumns: (table: Knex.CreateTableBuilder) => void,
  ): Promise<void> =>
    knex.schema.createTable(name, (table) => {
      // A MariaDB or MySQL database may default to latin1, which cannot hold a Greek title.
      if (knex.client.dialect === 'mysql') {
        table.charset('utf8mb4');
      }
      table.integer('id').primary();
      addColumns(table);
    });

  await create(TABLES.artists, (table) => {
    table.string('name').notNullable();
    table.string('country');
    table.integer('formed');
  });
  await create(TABLES.albums, (table) => {
    table.integer('artistId').index();
    table.string('title').notNullable();
    table.string('genre').notNullable();
    table.date('released');
    table.decimal('price', 6, 2).notNullable();
    table.specificType('rating', 'double precision');
    table.jsonb('formats');
    table.jsonb('tags');
    table.jsonb('details');
    table.datetime('addedAt', { useTz: false }).notNullable();
    table.boolean('withdrawn').notNullable();
  });
  await create(TABLES.tracks, (table) => {
    table.integer('albumId').notNullable().index();
    table.string('title').notNullable();
    table.integer('seconds').notNullable();
    table.boolean('instrumental').notNullable();
  });
}
