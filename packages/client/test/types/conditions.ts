import {
  and,
  type Condition,
  type Fields,
  from,
  ifDefined,
  not,
  now,
  or,
  today,
  tuple,
} from '@filterspec/client';
import { parseFilter } from '@filterspec/core';
import type { albums, tracks } from '../catalogue.js';

declare const t: Fields<typeof tracks>;
declare const a: Fields<typeof albums>;
declare const maybe: string | undefined;
const query = from<typeof tracks>('/tracks');

// Names
t.album.artist.mentor.mentor.albums.tracks.album.title.eq('x');
t['Disc no.'].eq(1);
t.count.gt(1);
// @ts-expect-error no such field
t.nmae.eq('x');
// @ts-expect-error hidden field
t.secret.eq('x');
// @ts-expect-error hidden relation
t.owner.name.eq('x');
// @ts-expect-error hidden past a relation
t.album.artist.mentorId.eq(1);
// @ts-expect-error no such relation
t.album.label.name.eq('x');

// Operators
t.name.matches('a+');
t.name.search('a');
t.origin.inside('10.0.0.0/8');
t.meta.pathexists('$.a');
t.genre.istartswith('r');
t.isrc.isNull();
// @ts-expect-error no text operators on numbers
t.seconds.contains('1');
// @ts-expect-error enums have no order
t.genre.lt('rock');
// @ts-expect-error needs its capability
t.composer.matches('a+');
// @ts-expect-error not among the field's operators
t.isrc.in(['a']);
// @ts-expect-error not a collection
t.name.has('a');
// @ts-expect-error only JSON can be missing
t.name.isMissing();

// Values
t.id.in([1, 2n, '9007199254740993', null]);
t.price.between(1, '2.50');
t.addedAt.between(new Date(), now({ hours: 2 }));
t.album.released.ge(today({ years: -1 }));
t.status.eq('live');
t.fee.eq('1.50');
// @ts-expect-error not a number
t.seconds.eq('long');
// @ts-expect-error not a string
t.name.eq(1);
// @ts-expect-error not a member
t.genre.eq('pop');
// @ts-expect-error the stored value
t.status.eq(1);
// @ts-expect-error null has no order
t.seconds.lt(null);
// @ts-expect-error a value is never left out in silence
t.name.eq(maybe);
// @ts-expect-error an instant is not a date
t.album.released.eq(new Date());
// @ts-expect-error no such unit
now({ fortnights: 1 });

// Relations
t.album.isNull();
t.album.any((album) => album.recent());
a.tracks.all((track) => track.longerThan(60));
a.tracks.none();
a.artist.albums.tracks.count().gt(3);
a.tracks.genre.hasAll(['rock', 'jazz']);
// @ts-expect-error ambiguous past a to-many relation
a.tracks.name.ne('x');
// @ts-expect-error ambiguous past a to-many relation
a.tracks.album.artist.albums.none();
// @ts-expect-error a to-many relation is never null
a.tracks.isNull();
// @ts-expect-error a to-one relation has no count
a.artist.count();
// @ts-expect-error the inner row is a track
a.tracks.any((track) => track.title.eq('x'));
// @ts-expect-error a condition on the album, inside a track
a.tracks.any(() => a.title.eq('x'));

// Arrays and JSON
t.tags.any(({ it }) => it.startswith('a'));
t.moods.within(['calm', null]);
t.tags.count().eq(0);
t.meta.at('credits', 0, 'role').eq('mix');
t.meta.at('credits').any(({ it }) => it.at('year').gt(1999));
t.meta.containsJson({ live: true });
t.rights.at('owner', 'name').eq('x');
t.rights.at('deals', 0, 'share').gt(0.5);
t.rights.at('deals').any(({ it }) => it.at('share').gt(0.5));
// @ts-expect-error not a member
t.moods.has('sad');
// @ts-expect-error "has" takes no null
t.tags.has(null);
// @ts-expect-error an array equals only null
t.tags.eq('a');
// @ts-expect-error the element is a string
t.tags.any(({ it }) => it.gt(1));
// @ts-expect-error not a listed path
t.rights.at('owner', 'iban');
// @ts-expect-error only its listed paths can be used
t.rights.isNull();
// @ts-expect-error not JSON
t.name.at('a');
// @ts-expect-error JSON holds no dates
t.meta.at('a').eq(new Date());

// Scopes, custom operators and tuples
t.seconds.is('multipleOf', 5);
query.where(tuple(t.genre, t.album.title).in([['rock', 'x']]));
// @ts-expect-error wrong argument
t.longerThan('long');
// @ts-expect-error missing argument
t.longerThan();
// @ts-expect-error not for strings
t.name.is('multipleOf', 5);
// @ts-expect-error no such operator
t.seconds.is('even');
// @ts-expect-error values in the wrong order
tuple(t.genre, t.seconds).in([[1, 'rock']]);
// @ts-expect-error short row
tuple(t.genre, t.seconds).in([['rock']]);
// @ts-expect-error many values for one row
tuple(a.title, a.tracks.name);

// Composition
const cheap = (track: Fields<typeof tracks>) => track.price.lt(1);
export const definite: Condition<typeof tracks> = and(
  cheap(t),
  not(or(t.id.eq(1), t.album.isNull())),
);
query.where(cheap).where(parseFilter('id eq 1')).where(undefined);
query.where((track) =>
  or(ifDefined(maybe, track.name.eq), not(ifDefined(maybe, track.composer.eq))),
);
a.tracks.any(cheap);
// @ts-expect-error it may have dropped out
export const dropped: Condition<typeof tracks> = not(ifDefined(maybe, t.name.eq));
// @ts-expect-error it may have dropped out
export const droppedInside: Condition<typeof albums> = a.tracks.none((track) =>
  ifDefined(maybe, track.name.eq),
);
// @ts-expect-error the input does not suit the field
ifDefined(maybe, t.seconds.eq);
// @ts-expect-error false is not a condition
and(maybe !== undefined && t.name.eq(maybe));
// @ts-expect-error a condition of another resource
query.where(and(t.id.eq(1), a.title.eq('x')));
// @ts-expect-error a field is not a condition
query.where((track) => track.explicit);

// Without a type, anything compiles.
from('/any')
  .where((row) => or(row.a.b.eq(1), tuple(row.a, row.b).in([[1, 2]])))
  .sort('-a')
  .select('b.c');

query.where((track) => (maybe ? track.name.eq(maybe) : undefined)).where(() => undefined);
// @ts-expect-error a forgotten return would drop the condition
query.where((track) => {
  track.id.eq(1);
});
// @ts-expect-error likewise inside a quantifier
a.tracks.any((track) => {
  track.id.eq(1);
});
// @ts-expect-error and for groups
query.aggregate('count()').having((group) => {
  group['count()'].gt(1);
});
