import type { Filter, Resource, Value } from '@filterspec/core';
import fc from 'fast-check';
import { lazyChoice, weighted } from './choices.js';
import { conditionsAt, countConditions, placesOf, suits } from './conditions.js';
import { scalarLiteral } from './literals.js';
import { type Reach, reachesOf, type Slot, slotsOf } from './slots.js';
import type { DataRow } from './world.js';

const MEMBERSHIP = ['has', 'has_any', 'has_all', 'within'];

/** The evaluator has no oracle for these, so tests with fixed rows cover them. */
const POSTGRES_ONLY = ['pathexists', 'pathmatches', 'search'];

export function operatorsOf({ field, many }: Pick<Slot, 'field' | 'many'>): string[] {
  const isScalar = field.type !== 'array' && field.type !== 'json';
  return [...field.operators, ...(many && isScalar ? MEMBERSHIP : [])].filter(
    (op) => !POSTGRES_ONLY.includes(op),
  );
}

/** Well-typed filters on a resource. `rows` are linked as for the evaluator, and give most of the literals. */
export function filtersFor(
  resource: Resource,
  rows: readonly DataRow[],
  hops = 2,
): fc.Arbitrary<Filter> {
  const [here, ...related] = reachesOf(resource, rows, hops) as [Reach, ...Reach[]];
  const scopes = [...resource.scopes].map(([name, { args }]) =>
    fc
      .tuple(...args.map((type) => scalarLiteral(type, [])))
      .map((values): Filter => ({ op: 'scope', name, args: values })),
  );
  const leaf = weighted<Filter>(
    [40, fieldConditions(slotsOf(here))],
    [
      3,
      tuples(
        slotsOf(here),
        related.filter(({ many, path }) => !many && path.length === 1).flatMap(slotsOf),
        rows,
      ),
    ],
    [1, fc.constantFrom<Filter>({ op: 'true' }, { op: 'false' })],
    ...scopes.map((scope) => [1, scope] as const),
    ...(related.length === 0
      ? []
      : [
          [16, fieldConditions(related.flatMap(slotsOf))] as const,
          [
            12,
            lazyChoice(
              related.map((reach) => () => relationConditions(reach, hops - reach.path.length)),
            ),
          ] as const,
        ]),
  );
  const nested = (depth: number): fc.Arbitrary<Filter> => {
    if (depth === 0) {
      return leaf;
    }
    const inner = nested(depth - 1);
    const junction = (op: 'and' | 'or'): fc.Arbitrary<Filter> =>
      fc.array(inner, { minLength: 2, maxLength: 3 }).map((args) => ({ op, args }));
    const options = [
      [9, leaf],
      [2, junction('and')],
      [2, junction('or')],
      [3, inner.map((arg): Filter => ({ op: 'not', arg }))],
    ] as const;
    return fc.oneof(
      { withCrossShrink: true },
      ...options.map(([weight, arbitrary]) => ({ weight, arbitrary })),
    );
  };
  return nested(hops === 2 ? 3 : 1);
}

/** Each pair of operator and type is as likely as any other. */
function fieldConditions(slots: readonly Slot[]): fc.Arbitrary<Filter> {
  const pairs = new Map<string, (() => fc.Arbitrary<Filter>)[]>();
  for (const slot of slots) {
    for (const place of placesOf(slot)) {
      const isWholeField = 'length' in place.operand && place.operand.length === slot.path.length;
      for (const op of operatorsOf(slot).filter((candidate) =>
        suits(candidate, place, isWholeField),
      )) {
        const pair = `${op} ${slot.field.type}`;
        if (!pairs.has(pair)) {
          pairs.set(pair, []);
        }
        pairs.get(pair)?.push(() => conditionsAt(op, place));
      }
    }
  }
  return lazyChoice([...pairs.values()].map((builders) => () => lazyChoice(builders)));
}

function relationConditions(
  { path: field, resource, rows, many, throughMany }: Reach,
  hops: number,
): fc.Arbitrary<Filter> {
  const where = filtersFor(resource, rows, hops);
  const quantified = fc.tuple(
    throughMany ? fc.constant('any' as const) : fc.constantFrom('any', 'all', 'none'),
    where,
  );
  const other = many
    ? countConditions(field)
    : fc.constantFrom('eq', 'ne').map((op): Filter => ({ op, field, value: null }));
  return weighted(
    [3, quantified.map(([op, inner]): Filter => ({ op, field, where: inner }))],
    [1, other],
  );
}

/** Each listed row is mostly one row's own values, since values drawn apart would seldom match together. */
function tuples(
  own: readonly Slot[],
  related: readonly Slot[],
  rows: readonly DataRow[],
): fc.Arbitrary<Filter> {
  const scalars = [...own, ...own, ...related].filter(
    ({ field }) => !['array', 'json', 'inet'].includes(field.type),
  );
  const cellOf = (row: DataRow, { path, field }: Slot): fc.Arbitrary<Value> => {
    const holder =
      path.length === 1 ? row : ([row[String(path[0])]].flat()[0] as DataRow | undefined);
    const value = holder?.[field.name] ?? null;
    return value === null
      ? fc.constant(null)
      : fc.option(scalarLiteral(field, [value]), { freq: 12 });
  };
  return fc
    .tuple(fc.array(fc.constantFrom(...scalars), { minLength: 2, maxLength: 3 }), fc.boolean())
    .chain(([slots, not]) => {
      const listed = fc
        .constantFrom({}, ...rows)
        .chain((row) => fc.tuple(...slots.map((slot) => cellOf(row, slot))));
      const fields = slots.map(({ path }) => path);
      return fc
        .array(listed, { maxLength: 4 })
        .map(
          (values): Filter => ({ op: 'tuple_in', fields, rows: values, ...(not ? { not } : {}) }),
        );
    });
}
