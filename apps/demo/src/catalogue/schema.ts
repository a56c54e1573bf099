import type { Knex } from 'knex';

/** Prefixed, because the database may be one that holds other things. */
export const TABLES = {
  artists: 'filterspec_demo_artists',
  albums: 'filterspec_demo_albums',
  tracks: 'filterspec_demo_tracks',
} as const;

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

export const FORMATS = ['vinyl', 'CD', 'cassette', 'digital'] as const;

export async function createTables(knex: Knex): Promise<void> {
  const create = (
    name: string,
    addColumns: (table: Knex.CreateTableBuilder) => void,
  ): Promise<void> =>
    knex.schema.createTable(name, (table) => {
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
