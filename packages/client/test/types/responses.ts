import { from, type PageOf, type RowOf, type Shape } from '@filterspec/client';
import { fetchPage, fetchPages, fetchRows } from '@filterspec/client/fetch';
import { readUrl } from '@filterspec/client/read';
import {
  defineResource,
  extendResource,
  type Json,
  narrowResource,
  type Row,
} from '@filterspec/core';
import { expectTypeOf } from 'vitest';
import { type albums, artists, tracks } from '../catalogue.js';

declare function rowOf<Q>(query: Q): RowOf<Q>;
declare function pageOf<Q>(query: Q): PageOf<Q>;
const query = from<typeof tracks>('/tracks');
const albumQuery = from<typeof albums>('/albums');
type Album = { id: number; title: string; released: string | null };
type Artist = { id: number; name: string };

expectTypeOf(rowOf(albumQuery)).toEqualTypeOf<Album>();
expectTypeOf(rowOf(query)).not.toHaveProperty('secret');
expectTypeOf(rowOf(query)).not.toHaveProperty('lyrics');
expectTypeOf(
  rowOf(query.select('price', 'genre', 'status', 'moods', 'meta', 'fee', '`Disc no.`')),
).toEqualTypeOf<{
  price: `${number}`;
  genre: 'rock' | 'jazz' | null;
  status: 'draft' | 'live';
  moods: ('calm' | 'loud')[] | null;
  meta: Json;
  fee: `${number}` | null;
  'Disc no.': number | null;
}>();

// Relations
expectTypeOf(rowOf(query.select('id').include('album.artist').limit(1))).toEqualTypeOf<{
  id: number;
  album: { id: number; title: string; released: string | null; artist: Artist | null } | null;
}>();
expectTypeOf(rowOf(query.select('album.artist.name'))).toEqualTypeOf<{
  album: { artist: { name: string } | null } | null;
}>();
expectTypeOf(rowOf(query.include('album').select('album.title'))).toEqualTypeOf<{
  album: { title: string } | null;
}>();
expectTypeOf(rowOf(from<typeof artists>().select('albums'))).toEqualTypeOf<{ albums: Album[] }>();
expectTypeOf(rowOf(albumQuery.select('id').select())).toEqualTypeOf<Album>();

// What is chosen at run time may be absent.
declare const chosen: ('id' | 'title')[];
declare const either: 'id' | 'title';
expectTypeOf(rowOf(albumQuery.select(...chosen))).toEqualTypeOf<{ id?: number; title?: string }>();
expectTypeOf(rowOf(albumQuery.select(either))).toEqualTypeOf<{ id?: number; title?: string }>();
expectTypeOf(rowOf(readUrl<typeof albums>('?select=id')).artist?.name).toEqualTypeOf<
  string | undefined
>();
expectTypeOf(
  rowOf(readUrl<typeof albums>('?').select('id').include().group().aggregate()),
).toEqualTypeOf<{
  id: number;
}>();
expectTypeOf(rowOf(from().select('a'))).toEqualTypeOf<Row>();

// Groups, totals and facets
expectTypeOf(
  rowOf(
    query
      .group('status', 'year(addedAt)', '`Disc no.`', 'album.title')
      .aggregate('count()', 'sum(price)', 'avg(id)'),
  ),
).toEqualTypeOf<{
  status: 'draft' | 'live';
  'year(addedAt)': number | null;
  'Disc no.': number | null;
  'album.title': string | null;
  'count()': number;
  'sum(price)': `${number}` | null;
  'avg(id)': number | null;
}>();
expectTypeOf(pageOf(query).page.total).toEqualTypeOf<number | undefined>();
expectTypeOf(pageOf(query.count()).page.total).toEqualTypeOf<number>();
expectTypeOf(pageOf(query)).not.toHaveProperty('facets');
expectTypeOf(pageOf(query.facets('genre', 'moods')).facets).toEqualTypeOf<{
  genre: { value: 'rock' | 'jazz' | null; count: number }[];
  moods: { value: 'calm' | 'loud'; count: number }[];
}>();

// Fetching
expectTypeOf((await fetchPage(albumQuery)).data).toEqualTypeOf<Album[]>();
for await (const { page } of fetchPages(albumQuery.count())) {
  expectTypeOf(page.total).toEqualTypeOf<number>();
}
for await (const row of fetchRows(albumQuery.select('id'))) {
  expectTypeOf(row).toEqualTypeOf<{ id: number }>();
}

// Derived resources
const narrowed = narrowResource(tracks, {
  fields: ['id', 'name'],
  relations: ['album'],
  scopes: [],
});
expectTypeOf(rowOf(from<typeof narrowed>())).toEqualTypeOf<{ id: number; name: string }>();
from<typeof narrowed>().where((t) => t.album.tracks.price.gt(1));
// @ts-expect-error narrowed away
from<typeof narrowed>().where((t) => t.price.gt(1));
// @ts-expect-error narrowed away
from<typeof narrowed>().where((t) => t.longerThan(1));
const extended = extendResource(artists, { fields: { formed: 'integer' }, facets: true });
expectTypeOf(rowOf(from<typeof extended>().facets('formed'))).toEqualTypeOf<{
  id: number;
  name: string;
  formed: number | null;
}>();

// Keys, and a transform that goes one way
const keyed = defineResource({
  table: 'line',
  key: ['order', 'position'],
  fields: {
    order: 'uuid',
    position: 'integer',
    id: { type: 'integer', transform: { type: 'string', to: Number } },
  },
});
expectTypeOf(rowOf(from<typeof keyed>().where((line) => line.id.eq('seven')))).toEqualTypeOf<{
  order: string;
  position: number;
  id: number | null;
}>();

// A plain shape
interface People {
  key: [];
  fields: {
    id: { type: 'integer'; nullable: false };
    role: { type: 'enum'; values: ['admin', 'guest']; operators: ['eq', 'matches', 'near'] };
    code: { type: 'string'; returns: { type: 'integer' }; selectable: true };
  };
  relations: { boss: { one: People }; reports: { many: People } };
  scopes: { since: { args: [{ type: 'datetime' }] } };
  operators: { near: { args: ['float'] } };
  facets: ['role'];
  group: false;
}
expectTypeOf<People>().toExtend<Shape>();
const people = from<People>()
  .where((p) => p.boss.reports.any((report) => report.since(new Date())))
  .where((p) => p.role.is('near', 1))
  .facets('role');
expectTypeOf(rowOf(people.select('code', 'reports.role'))).toEqualTypeOf<{
  code: number | null;
  reports: { role: 'admin' | 'guest' | null }[];
}>();
// @ts-expect-error not a member
people.where((p) => p.boss.role.eq('root'));
// @ts-expect-error not listed
people.where((p) => p.role.ne('admin'));
// @ts-expect-error not offered
people.group('role');
