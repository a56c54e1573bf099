// Cases for the plans of groups, facets and `distinct`. Most plans suit only a simple request, with
// one key and no filter, which the other cases seldom are.
import type { Operand, Query, Resource } from '@filterspec/core';
import fc from 'fast-check';
import { type Case, RESOURCES } from './cases.js';
import { someOf, sometimes, weighted } from './choices.js';
import { filtersFor } from './filters.js';
import { canAggregate, groupings } from './groupings.js';
import { NOWS, ZONES } from './literals.js';
import { isComparable, pathsOf, reachesOf, type Slot, slotsOf } from './slots.js';
import { sortsOver } from './sorts.js';
import type { ResourceName } from './tables.js';
import { type DataRow, linkRows, type World } from './world.js';

const COUNT: Operand = { fn: 'count' };

function anyPathOf(slots: readonly Slot[]): fc.Arbitrary<Slot['path']> {
  return fc.constantFrom(...pathsOf(slots));
}

function shapesOf(resource: Resource, slots: readonly Slot[]): fc.Arbitrary<Query> {
  const own = slots.filter(({ path }) => path.length === 1);
  const byOneKey = anyPathOf(own).chain((path) =>
    fc.tuple(groupings(resource, own, path), sometimes(sortsOver(fc.constant(path)), 2)),
  );
  const aggregable = own.filter((slot) => canAggregate(resource, slot));
  const extremes = fc.record({ fn: fc.constantFrom('min', 'max'), field: anyPathOf(aggregable) });
  return weighted<Query>(
    [4, groupings(resource, slots)],
    [4, byOneKey.map(([query, sort]) => ({ ...query, sort }))],
    [2, anyPathOf(slots).map((path) => ({ group: [path], aggregate: [COUNT] }))],
    [2, fc.record({ facets: someOf(pathsOf(slots), 2) })],
    [2, extremes.map((extreme) => ({ aggregate: [extreme] }))],
    [
      4,
      fc.record({
        distinct: someOf(pathsOf(slots), 2),
        sort: sometimes(sortsOver(anyPathOf(own.filter(({ field }) => field.sortable))), 2),
      }),
    ],
  );
}

function queriesOn(resource: Resource, rows: readonly DataRow[]): fc.Arbitrary<Query> {
  const slots = reachesOf(resource, rows, 1)
    .flatMap(slotsOf)
    .filter((slot) => !slot.many && isComparable(slot));
  const common = fc.record({
    filter: sometimes(filtersFor(resource, rows), 5),
    limit: fc.constantFrom(1, 1, 2, 3, 50),
    offset: sometimes(fc.integer({ min: 1, max: 3 }), 6),
    count: sometimes(fc.constant(true), 2),
    tz: sometimes(fc.constantFrom(...ZONES), 2),
  });
  return fc.tuple(common, shapesOf(resource, slots)).map(([shared, own]) => {
    const params = Object.entries({ ...shared, ...own });
    return Object.fromEntries(params.filter(([, value]) => value !== undefined));
  });
}

/** Groups, facets and distinct rows of `world`, mostly with the pages after and before them. */
export function groupCasesFor(world: World): fc.Arbitrary<Case> {
  const linked = linkRows(world);
  const casesOn = (resource: ResourceName): fc.Arbitrary<Case> =>
    fc.record({
      resource: fc.constant(resource),
      query: queriesOn(RESOURCES[resource], linked[resource]),
      now: fc.constantFrom(...NOWS),
      narrowed: weighted([5, fc.constant(false)], [1, fc.constant(true)]),
      asJson: fc.constant(false),
      also: fc.constant<Case['also']>('cursors'),
    });
  return fc.noBias(
    weighted([4, casesOn('books')], [2, casesOn('authors')], [2, casesOn('reviews')]),
  );
}
