import { from } from '@filterspec/client';
import type { albums, artists, tracks } from '../catalogue.js';

const query = from<typeof tracks>('/tracks');
const albumQuery = from<typeof albums>('/albums');

query.sort(
  '-price',
  'album.artist.mentor.name:nullsfirst',
  '-count(album.tracks)',
  'count(tags)',
  '`Disc no.`',
);
query.sort('meta.credits[0].year', '-rights.owner.name', 'rights.deals[0].share');
declare const column: 'name' | 'price';
query.sort(`-${column}`, 'id');
// @ts-expect-error no such field
query.sort('name', '-nmae');
// @ts-expect-error not sortable
query.sort('isrc');
// @ts-expect-error arrays have no order
query.sort('tags');
// @ts-expect-error through a to-many relation
query.sort('album.tracks.name');
// @ts-expect-error a relation
query.sort('album');
// @ts-expect-error nothing to count
query.sort('count(album)');
// @ts-expect-error not a listed path
query.sort('rights.owner.iban');
// @ts-expect-error any string is not a field
query.sort(String(column));

query.select('id', 'album', 'album.tracks.album.artist.name').include('album.artist.albums');
// @ts-expect-error hidden
query.select('secret');
// @ts-expect-error not selectable
query.select('lyrics');
// @ts-expect-error no such field past the relation
query.select('id', 'album.name');
// @ts-expect-error a field
query.include('name');
// @ts-expect-error not includable
query.include('siblings');
// @ts-expect-error hidden
query.include('owner');

query.facets('genre', 'tags', 'album.tracks.genre').distinct('composer', 'album.title');
albumQuery.facets('artist.name', 'released');
// @ts-expect-error JSON has no facets
query.facets('meta');
// @ts-expect-error its values are not to be shown
query.facets('lyrics');
// @ts-expect-error not listed
albumQuery.facets('title');
// @ts-expect-error not offered
albumQuery.distinct('title');
// @ts-expect-error not offered
from<typeof artists>().aggregate('count()');

const grouped = query
  .group('genre', 'month(addedAt)')
  .aggregate('count()', 'sum(price)', 'min(album.title)');
grouped
  .sort('-sum(price)', 'genre', 'max(rating)')
  .having((group) => group['avg(seconds)'].gt(100));
grouped.having((group) => group.genre.eq('rock'));
// @ts-expect-error not a date
query.group('month(name)');
// @ts-expect-error not a number
query.aggregate('sum(name)');
query.aggregate('max(fee)');
// @ts-expect-error it has a transform
query.aggregate('sum(fee)');
// @ts-expect-error not an aggregate
query.aggregate('price');
// @ts-expect-error not in the group
grouped.sort('name');
// @ts-expect-error not in the group
grouped.having((group) => group.name.eq('x'));
// @ts-expect-error a count is a number
grouped.having((group) => group['count()'].gt('many'));
