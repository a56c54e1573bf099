import type { Filter, Query, Resource } from '@filterspec/core';
import fc from 'fast-check';
import { someOf, sometimes, weighted } from './choices.js';
import { filtersFor } from './filters.js';
import { groupings } from './groupings.js';
import { ZONES } from './literals.js';
import { isComparable, MAX_HOPS, pathsOf, reachesOf, type Slot, slotsOf } from './slots.js';
import { sortsFor } from './sorts.js';
import { textLiteral } from './text-literals.js';
import type { DataRow } from './world.js';

/**
 * Well-typed requests with every parameter but the cursors, which come from responses. `rows` come
 * from `linkRows`, and give most of the literals.
 */
export function queriesFor(resource: Resource, rows: readonly DataRow[]): fc.Arbitrary<Query> {
  const reaches = reachesOf(resource, rows, MAX_HOPS);
  const relationPaths = pathsOf(reaches).filter((path) => path.length > 0);
  const nearSlots = reaches.filter(({ path }) => path.length <= 1).flatMap(slotsOf);
  const groupable = nearSlots.filter((slot) => !slot.many && isComparable(slot));
  const facetable = nearSlots.filter((slot) => isComparable(slot) || slot.field.type === 'array');

  const common = fc.record({
    filter: weighted<Filter | undefined>(
      [1, fc.constant(undefined)],
      [19, filtersFor(resource, rows)],
    ),
    q: sometimes(keywords(nearSlots), 25),
    limit: sometimes(fc.integer({ min: 0, max: 8 }), 2),
    offset: sometimes(fc.integer({ min: 0, max: 6 }), 8),
    count: sometimes(fc.constant(true), 2),
    tz: sometimes(fc.constantFrom(...ZONES), 2),
    facets: sometimes(someOf(pathsOf(facetable), 2), 14),
  });
  const listing = fc.record({
    sort: sometimes(sortsFor(resource, rows), 2),
    select: sometimes(someOf([...pathsOf(nearSlots), ...relationPaths], 4), 8),
    include: sometimes(someOf(relationPaths, 2), 16),
    distinct: sometimes(someOf(pathsOf(groupable), 2), 14),
  });
  const listingOrGrouping = weighted<Query>([9, listing], [1, groupings(resource, groupable)]);
  return fc
    .tuple(common, listingOrGrouping)
    .map(([shared, own]) => withoutUndefined({ ...shared, ...own }));
}

/** A value of `q`: one or two parts of stored strings, apart or as a quoted phrase. */
function keywords(slots: readonly Slot[]): fc.Arbitrary<string> {
  const texts = slots
    .filter(({ field }) => field.type === 'string')
    .flatMap(({ values }) => values);
  const wordLists = fc.array(textLiteral('icontains', texts), { minLength: 1, maxLength: 2 });
  return fc.tuple(wordLists, fc.boolean()).map(([words, isPhrase]) => {
    const text = words.join(' ');
    return isPhrase ? `"${text}"` : text;
  });
}

function withoutUndefined(query: Query): Query {
  return Object.fromEntries(Object.entries(query).filter(([, value]) => value !== undefined));
}
