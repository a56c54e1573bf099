import type { Filter, Resource, Value } from '@filterspec/core';
import fc from 'fast-check';
import { lazyChoice, type Weighted, weighted } from './choices.js';
import { conditionsAt, countConditions } from './conditions.js';
import { scalarLiteral } from './literals.js';
import { placesOf, suits } from './places.js';
import {
  isComparable,
  MAX_HOPS,
  pathsOf,
  type Reach,
  reachesOf,
  relatedRows,
  type Slot,
  slotsOf,
} from './slots.js';
import type { DataRow } from './world.js';

/** Behind a to-many relation, a field's values are a collection: `labels.name has 'a'`. */
const MEMBERSHIP = ['has', 'has_any', 'has_all', 'within'];

/** The evaluator lacks these operators, so tests with fixed rows cover them. */
const POSTGRES_ONLY = ['pathexists', 'pathmatches', 'search'];

/** How deeply `and`, `or` and `not` nest: in a whole filter, and in one about a relation's rows. */
const OUTER_DEPTH = 3;
const INNER_DEPTH = 1;

/** The operators that the generators use on a field. */
export function operatorsOf({ field, many }: Pick<Slot, 'field' | 'many'>): string[] {
  const operators: string[] = [...field.operators];
  const isScalar = field.type !== 'array' && field.type !== 'json';
  if (many && isScalar) {
    operators.push(...MEMBERSHIP);
  }
  return operators.filter((op) => !POSTGRES_ONLY.includes(op));
}

/**
 * Well-typed filters on a resource. `rows` come from `linkRows`, and give most of the literals. A
 * path follows at most `hops` relations, 2 by default.
 */
export function filtersFor(
  resource: Resource,
  rows: readonly DataRow[],
  hops: number = MAX_HOPS,
): fc.Arbitrary<Filter> {
  const depth = hops === MAX_HOPS ? OUTER_DEPTH : INNER_DEPTH;
  return combinations(leaves(resource, rows, hops), depth);
}

/** Filters without `and`, `or` or `not` at the top. */
function leaves(resource: Resource, rows: readonly DataRow[], hops: number): fc.Arbitrary<Filter> {
  const [here, ...related] = reachesOf(resource, rows, hops) as [Reach, ...Reach[]];
  const ownSlots = slotsOf(here);
  const toOneSlots = related
    .filter(({ many, path }) => !many && path.length === 1)
    .flatMap(slotsOf);
  const options: Weighted<Filter>[] = [
    [40, fieldConditions(ownSlots)],
    [3, tuples(ownSlots, toOneSlots, rows)],
    [1, fc.constantFrom<Filter>({ op: 'true' }, { op: 'false' })],
  ];
  for (const [name, scope] of resource.scopes) {
    const argLists = fc.tuple(...scope.args.map((type) => scalarLiteral(type, [])));
    options.push([1, argLists.map((args): Filter => ({ op: 'scope', name, args }))]);
  }
  if (related.length > 0) {
    const builders = related.map(
      (reach) => () => relationConditions(reach, hops - reach.path.length),
    );
    options.push([16, fieldConditions(related.flatMap(slotsOf))], [12, lazyChoice(builders)]);
  }
  return weighted(...options);
}

function combinations(leaf: fc.Arbitrary<Filter>, depth: number): fc.Arbitrary<Filter> {
  if (depth === 0) {
    return leaf;
  }
  const inner = combinations(leaf, depth - 1);
  const junction = (op: 'and' | 'or'): fc.Arbitrary<Filter> =>
    fc.array(inner, { minLength: 2, maxLength: 3 }).map((args) => ({ op, args }));
  return fc.oneof(
    // Lets fast-check shrink a failing `and`, `or` or `not` to a single leaf.
    { withCrossShrink: true },
    { weight: 9, arbitrary: leaf },
    { weight: 2, arbitrary: junction('and') },
    { weight: 2, arbitrary: junction('or') },
    { weight: 3, arbitrary: inner.map((arg): Filter => ({ op: 'not', arg })) },
  );
}

/**
 * Chooses a pair of operator and type first, and then a place. A JSON field has dozens of places,
 * and would otherwise get most of the conditions.
 */
function fieldConditions(slots: readonly Slot[]): fc.Arbitrary<Filter> {
  const buildersByPair = new Map<string, (() => fc.Arbitrary<Filter>)[]>();
  for (const slot of slots) {
    for (const place of placesOf(slot)) {
      const isWholeField = 'length' in place.operand && place.operand.length === slot.path.length;
      const operators = operatorsOf(slot).filter((op) => suits(op, place, isWholeField));
      for (const op of operators) {
        const pair = `${op} ${slot.field.type}`;
        const builders = buildersByPair.get(pair) ?? [];
        builders.push(() => conditionsAt(op, place));
        buildersByPair.set(pair, builders);
      }
    }
  }
  return lazyChoice([...buildersByPair.values()].map((builders) => () => lazyChoice(builders)));
}

/** Conditions on a relation itself: `reviews any (…)`, `count(reviews) gt 1`, `author eq null`. */
function relationConditions(reach: Reach, hops: number): fc.Arbitrary<Filter> {
  const field = reach.path;
  const quantified = fc
    .tuple(quantifiersFor(reach), filtersFor(reach.resource, reach.rows, hops))
    .map(([op, where]): Filter => ({ op, field, where }));
  if (reach.many) {
    return weighted([3, quantified], [1, countConditions(field)]);
  }
  const nullTests = fc.constantFrom('eq', 'ne').map((op): Filter => ({ op, field, value: null }));
  return weighted([3, quantified], [1, nullTests]);
}

/** `books.reviews all (…)` is ambiguous, since it could be about some book or about every book. */
function quantifiersFor({ throughMany }: Reach): fc.Arbitrary<'any' | 'all' | 'none'> {
  if (throughMany) {
    return fc.constant('any');
  }
  return fc.constantFrom('any', 'all', 'none');
}

/**
 * Conditions such as `(title, pages) in (('a', 1), ('b', 2))`. Each listed tuple mostly holds one
 * row's own values, since values that were drawn apart would seldom match together.
 */
function tuples(
  own: readonly Slot[],
  related: readonly Slot[],
  rows: readonly DataRow[],
): fc.Arbitrary<Filter> {
  // The resource's own fields are listed twice, to be chosen twice as often.
  const candidates = [...own, ...own, ...related].filter(isComparable);
  const slotLists = fc.array(fc.constantFrom(...candidates), { minLength: 2, maxLength: 3 });
  return fc.tuple(slotLists, fc.boolean()).chain(([slots, isNegated]) => {
    // The empty row gives a tuple of nulls.
    const listed = fc
      .constantFrom({}, ...rows)
      .chain((row) => fc.tuple(...slots.map((slot) => cellLiteral(row, slot))));
    return fc.array(listed, { maxLength: 4 }).map((values): Filter => {
      const node = { op: 'tuple_in', fields: pathsOf(slots), rows: values } as const;
      return isNegated ? { ...node, not: true } : node;
    });
  });
}

function cellLiteral(row: DataRow, { path, field }: Slot): fc.Arbitrary<Value> {
  const isOwnField = path.length === 1;
  const holder = isOwnField ? row : relatedRows(row, String(path[0]))[0];
  const value = holder?.[field.name] ?? null;
  if (value === null) {
    return fc.constant(null);
  }
  return fc.option(scalarLiteral(field, [value]), { freq: 12 });
}
