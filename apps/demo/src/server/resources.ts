// What the API exposes. The browser imports the types of these, and nothing else of the server.
import { defineResource, filter } from '@filterspec/core';
import { FORMATS, GENRES, TABLES } from '../catalogue/schema.js';

const artists = defineResource({
  table: TABLES.artists,
  fields: {
    id: 'integer',
    name: { type: 'string', nullable: false },
    country: 'string',
    formed: 'integer',
  },
  relations: { albums: { many: () => albums, on: { id: 'artistId' } } },
});

const tracks = defineResource({
  table: TABLES.tracks,
  fields: {
    id: 'integer',
    title: { type: 'string', nullable: false },
    seconds: { type: 'integer', nullable: false },
    instrumental: { type: 'boolean', nullable: false },
  },
});

/** The one resource that the API serves. Artists and tracks are reached through its relations. */
export const albums = defineResource({
  table: TABLES.albums,
  fields: {
    id: 'integer',
    title: { type: 'string', nullable: false },
    genre: { type: 'enum', values: GENRES, nullable: false },
    released: 'date',
    price: { type: 'decimal', scale: 2, nullable: false },
    rating: 'float',
    formats: { type: 'array', items: { type: 'enum', values: FORMATS }, storage: 'json' },
    tags: { type: 'array', items: 'string', storage: 'json' },
    details: { type: 'json', paths: ['label', 'pressing.colour', 'pressing.copies'] },
    addedAt: { type: 'datetime', zone: 'UTC', storage: 'text', nullable: false },
    withdrawn: { type: 'boolean', hidden: true },
  },
  relations: {
    artist: { one: artists, on: { artistId: 'id' } },
    tracks: { many: tracks, on: { id: 'albumId' } },
  },
  // No request can see a withdrawn album, whether here or through `artist.albums`.
  guard: 'withdrawn eq false',
  scopes: {
    bargain: { filter: 'price lt 12 and rating ge 4' },
    rarerThan: {
      args: ['integer'],
      filter: ([copies]) => filter`details.pressing.copies lt ${copies}`,
    },
  },
  search: ['title', 'artist.name', 'tracks.title'],
  defaultSort: '-addedAt',
  facets: true,
  group: true,
  aggregate: true,
  distinct: true,
});
