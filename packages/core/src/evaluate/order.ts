import { keyOrder } from '../bind/order.js';
import type { Position, SortKey } from '../bind/plan.js';
import type { Resource } from '../resource/resource.js';
import { comparatorFor } from '../values/compare.js';
import type { Scalar, ValueType } from '../values/types.js';
import { compileSubject } from './subject.js';

export function valueComparator(
  type: ValueType,
  descending = false,
  nullsFirst = false,
): (a: Scalar | null, b: Scalar | null) => number {
  const compare = comparatorFor(type);
  return (a, b) => {
    if (a === null || b === null) {
      return (Number(a === null) - Number(b === null)) * (nullsFirst ? -1 : 1);
    }
    return descending ? compare(b, a) : compare(a, b);
  };
}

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

export function positionReader(order: readonly SortKey[]): (item: unknown) => Position {
  const readers = order.map(({ subject }) => compileSubject(subject));
  return (item) => readers.map((read) => read(item) as Scalar | null);
}

export function keyComparator(resource: Resource): (a: unknown, b: unknown) => number {
  const order = keyOrder(resource);
  const [positionOf, compare] = [positionReader(order), positionComparator(order)];
  return (a, b) => compare(positionOf(a), positionOf(b));
}
