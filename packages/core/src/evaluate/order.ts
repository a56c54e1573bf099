import { keyOrder } from '../bind/order.js';
import type { Position, SortKey } from '../bind/plan.js';
import type { Resource } from '../resource/resource.js';
import { rulesOf } from '../values/field-types/index.js';
import type { Scalar, ValueType } from '../values/types.js';
import { compileSubject } from './subject.js';

/**
 * A comparator for `Array.prototype.sort` over canonical values of one type. Default: ascending.
 * Nulls come last in either direction, unless `nullsFirst` is set.
 */
export function valueComparator(
  type: ValueType,
  descending = false,
  nullsFirst = false,
): (a: Scalar | null, b: Scalar | null) => number {
  const { compare } = rulesOf(type);
  const nullAgainstValue = nullsFirst ? -1 : 1;
  return (a, b) => {
    if (a === null) {
      return b === null ? 0 : nullAgainstValue;
    }
    if (b === null) {
      return -nullAgainstValue;
    }
    if (descending) {
      return compare(b, a);
    }
    return compare(a, b);
  };
}

/** Orders positions by the first sort key in which they differ. */
export function positionComparator(
  order: readonly SortKey[],
): (a: Position, b: Position) => number {
  const comparators = order.map((key) =>
    valueComparator(key.subject.type, key.descending, key.nullsFirst),
  );
  return (a, b) => {
    for (const [i, compare] of comparators.entries()) {
      const sign = compare(a[i] ?? null, b[i] ?? null);
      if (sign !== 0) {
        return sign;
      }
    }
    return 0;
  };
}

/** Reads an item's value for each sort key. */
export function positionReader(order: readonly SortKey[]): (item: unknown) => Position {
  const readers = order.map(({ subject }) => compileSubject(subject));
  return (item) => readers.map((read) => read(item) as Scalar | null);
}

/** Orders a resource's rows by its key. */
export function keyComparator(resource: Resource): (a: unknown, b: unknown) => number {
  const order = keyOrder(resource);
  const positionOf = positionReader(order);
  const compare = positionComparator(order);
  return (a, b) => compare(positionOf(a), positionOf(b));
}
