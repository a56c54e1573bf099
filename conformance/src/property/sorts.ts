import type { Operand, Resource, SortTerm } from '@filterspec/core';
import fc from 'fast-check';
import { weighted } from './choices.js';
import { placesOf } from './places.js';
import { MAX_HOPS, reachesOf, type Slot, slotsOf } from './slots.js';
import type { DataRow } from './world.js';

/** How many of the places inside a JSON field are sorted by. */
const MAX_JSON_PLACES = 3;

/** Sorts of one to three terms over the given operands. */
export function sortsOver(operands: fc.Arbitrary<Operand>): fc.Arbitrary<SortTerm[]> {
  const oneInFour = fc.nat(3).map((draw) => draw === 3);
  const term = fc
    .tuple(operands, fc.constantFrom('asc', 'desc'), oneInFour)
    .map(([field, direction, nullsFirst]): SortTerm => {
      if (nullsFirst) {
        return { field, direction, nulls: 'first' };
      }
      return { field, direction };
    });
  return fc.array(term, { minLength: 1, maxLength: 3 });
}

/** Well-typed sorts of a resource's rows, mostly by its own fields. `rows` come from `linkRows`. */
export function sortsFor(resource: Resource, rows: readonly DataRow[]): fc.Arbitrary<SortTerm[]> {
  const reaches = reachesOf(resource, rows, MAX_HOPS);
  const singleValued = reaches.filter(({ many }) => !many).flatMap(slotsOf);
  const relationCounts = reaches
    .filter(({ many }) => many)
    .map(({ path }): Operand => ({ fn: 'count', field: path }));
  const own = singleValued.filter(({ path }) => path.length === 1).flatMap(sortOperandsOf);
  const all = [...singleValued.flatMap(sortOperandsOf), ...relationCounts];
  return sortsOver(weighted([3, fc.constantFrom(...own)], [1, fc.constantFrom(...all)]));
}

function sortOperandsOf(slot: Slot): Operand[] {
  if (slot.field.type === 'array') {
    return [{ fn: 'count', field: slot.path }];
  }
  if (!slot.field.sortable) {
    return [];
  }
  const places = placesOf(slot).slice(0, MAX_JSON_PLACES);
  return places.map(({ operand }) => operand);
}
