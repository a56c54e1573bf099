import { defineResource, filter } from '@filterspec/core';

export const artists = defineResource({
  table: 'artist',
  fields: {
    id: 'integer',
    name: { type: 'string', nullable: false },
    mentorId: { type: 'integer', hidden: true },
  },
  relations: {
    albums: { many: () => albums, on: { id: 'artistId' } },
    mentor: { one: () => artists, on: { mentorId: 'id' } },
  },
});

export const albums = defineResource({
  table: 'album',
  fields: { id: 'integer', title: { type: 'string', nullable: false }, released: 'date' },
  relations: {
    artist: { one: artists, on: { artistId: 'id' } },
    tracks: { many: () => tracks, on: { id: 'albumId' } },
  },
  scopes: { recent: { filter: 'released gt 1 year ago' } },
  facets: ['released', 'artist.name'],
});

export const tracks = defineResource({
  table: 'track',
  fields: {
    id: 'integer',
    name: { type: 'string', nullable: false, capabilities: ['matches', 'fulltext'] },
    composer: 'string',
    seconds: 'integer',
    price: { type: 'decimal', scale: 2, nullable: false },
    rating: 'float',
    explicit: 'boolean',
    addedAt: 'datetime',
    genre: { type: 'enum', values: ['rock', 'jazz'] },
    status: { type: 'enum', values: { draft: 0, live: 1 }, nullable: false },
    tags: { type: 'array', items: 'string' },
    moods: { type: 'array', items: { type: 'enum', values: ['calm', 'loud'] } },
    meta: { type: 'json', capabilities: ['jsonpath'] },
    rights: { type: 'json', paths: ['owner.name', 'deals.*.share'] },
    origin: { type: 'inet', capabilities: ['network'] },
    isrc: { type: 'string', operators: ['eq'], sortable: false },
    lyrics: { type: 'string', selectable: false },
    fee: {
      type: 'integer',
      transform: {
        type: 'decimal',
        to: (euros) => Math.round(euros * 100),
        from: (cents) => cents / 100,
      },
    },
    'Disc no.': 'integer',
    count: 'integer',
    secret: { type: 'string', hidden: true },
  },
  relations: {
    album: { one: albums, on: { albumId: 'id' } },
    siblings: { many: () => tracks, on: { composer: 'composer' }, includable: false },
    owner: { one: artists, on: { ownerId: 'id' }, hidden: true },
  },
  scopes: {
    longerThan: { args: ['integer'], filter: ([seconds]) => filter`seconds gt ${seconds}` },
  },
  operators: {
    multipleOf: {
      types: ['integer'],
      args: ['integer'],
      test: (value, step) => value % step === 0,
    },
  },
  search: ['name'],
  group: true,
  aggregate: true,
  facets: true,
  distinct: true,
});

const album = { id: 1, title: 'Blå', released: '2020-02-29', artist: { id: 1, name: 'Økko' } };

export const rows = Array.from({ length: 25 }, (_, i) => ({
  id: i + 1,
  name: `Track ${i + 1}`,
  seconds: 100 + i * 10,
  price: '0.99',
  genre: i % 2 ? 'rock' : 'jazz',
  status: 1,
  album: i % 5 ? album : null,
}));
