import type { Filter, Query, Resource } from '@filterspec/core';
import fc from 'fast-check';
import { someOf, sometimes, weighted } from './choices.js';
import { filtersFor } from './filters.js';
import { groupings } from './groupings.js';
import { ZONES } from './literals.js';
import { type Reach, reachesOf, type Slot, slotsOf } from './slots.js';
import { sortsFor } from './sorts.js';
import { textLiteral } from './text-literals.js';
import type { DataRow } from './world.js';

const isScalar = ({ field }: Slot): boolean => !['array', 'json', 'inet'].includes(field.type);

/** Well-typed requests with every parameter but the cursors, which come from responses. */
export function queriesFor(resource: Resource, rows: readonly DataRow[]): fc.Arbitrary<Query> {
  const reaches = reachesOf(resource, rows, 2);
  const near = reaches.filter(({ path }) => path.length <= 1).flatMap(slotsOf);
  const groupable = near.filter((slot) => !slot.many && isScalar(slot));
  const texts = near.filter(({ field }) => field.type === 'string').flatMap(({ values }) => values);
  const words = fc.array(textLiteral('icontains', texts), { minLength: 1, maxLength: 2 });
  const facetable = near.filter((slot) => isScalar(slot) || slot.field.type === 'array');

  const common = fc.record({
    filter: weighted<Filter | undefined>(
      [1, fc.constant(undefined)],
      [19, filtersFor(resource, rows)],
    ),
    q: sometimes(
      fc
        .tuple(words, fc.boolean())
        .map(([list, quoted]) => (quoted ? `"${list.join(' ')}"` : list.join(' '))),
      25,
    ),
    limit: sometimes(fc.integer({ min: 0, max: 8 }), 2),
    offset: sometimes(fc.integer({ min: 0, max: 6 }), 8),
    count: sometimes(fc.constant(true), 2),
    tz: sometimes(fc.constantFrom(...ZONES), 2),
    facets: sometimes(
      someOf(
        facetable.map(({ path }) => path),
        2,
      ),
      14,
    ),
  });
  const listing = fc.record({
    sort: sometimes(sortsFor(resource, rows), 2),
    select: sometimes(
      someOf([...near.map(({ path }) => path), ...reaches.slice(1).map(({ path }) => path)], 4),
      8,
    ),
    include: sometimes(
      someOf(
        reaches.slice(1).map(({ path }: Reach) => path),
        2,
      ),
      16,
    ),
    distinct: sometimes(
      someOf(
        groupable.map(({ path }) => path),
        2,
      ),
      14,
    ),
  });
  return fc
    .tuple(common, weighted<Query>([9, listing], [1, groupings(resource, groupable)]))
    .map(([first, second]) =>
      Object.fromEntries(
        Object.entries({ ...first, ...second }).filter(([, value]) => value !== undefined),
      ),
    );
}
