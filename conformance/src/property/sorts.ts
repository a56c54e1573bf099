import type { Operand, Resource, SortTerm } from '@filterspec/core';
import fc from 'fast-check';
import { weighted } from './choices.js';
import { placesOf } from './conditions.js';
import { reachesOf, type Slot, slotsOf } from './slots.js';
import type { DataRow } from './world.js';

export function sortsOver(operands: fc.Arbitrary<Operand>): fc.Arbitrary<SortTerm[]> {
  const term = fc
    .tuple(operands, fc.constantFrom('asc', 'desc'), fc.nat(3))
    .map(
      ([field, direction, nulls]): SortTerm =>
        nulls === 3 ? { field, direction, nulls: 'first' } : { field, direction },
    );
  return fc.array(term, { minLength: 1, maxLength: 3 });
}

/** Well-typed sorts of a resource's rows. */
export function sortsFor(resource: Resource, rows: readonly DataRow[]): fc.Arbitrary<SortTerm[]> {
  const reaches = reachesOf(resource, rows, 2);
  const single = reaches.filter(({ many }) => !many).flatMap(slotsOf);
  const sortable = (slots: readonly Slot[]): Operand[] =>
    slots.flatMap((slot): Operand[] => {
      if (slot.field.type === 'array') {
        return [{ fn: 'count', field: slot.path }];
      }
      return slot.field.sortable
        ? placesOf(slot)
            .slice(0, 3)
            .map(({ operand }) => operand)
        : [];
    });
  const counts = reaches
    .filter(({ many }) => many)
    .map(({ path }): Operand => ({ fn: 'count', field: path }));
  const own = sortable(single.filter(({ path }) => path.length === 1));
  return sortsOver(
    weighted([3, fc.constantFrom(...own)], [1, fc.constantFrom(...sortable(single), ...counts)]),
  );
}
