import {
  type Filter,
  type Operand,
  printOperand,
  type Query,
  type Resource,
  type SortTerm,
  type ValueType,
} from '@filterspec/core';
import fc from 'fast-check';
import { conditionsAt, INTEGER, lazyChoice, placesOf } from './conditions.js';
import { filtersFor } from './filters.js';
import { textLiteral, weighted, ZONES } from './literals.js';
import { type Reach, reachesOf, type Slot, slotsOf } from './slots.js';
import type { DataRow } from './world.js';

/** A column of a grouped query. */
interface Column {
  readonly operand: Operand;
  readonly type: ValueType;
  readonly values: readonly unknown[];
}

const sometimes = <T>(arbitrary: fc.Arbitrary<T>, oneIn: number): fc.Arbitrary<T | undefined> =>
  weighted<T | undefined>([oneIn - 1, fc.constant(undefined)], [1, arbitrary]);

const someOf = <T>(items: readonly T[], most: number): fc.Arbitrary<T[]> =>
  fc.array(fc.constantFrom(...items), { minLength: 1, maxLength: most });

const isScalar = ({ field }: Slot): boolean => !['array', 'json', 'inet'].includes(field.type);

function sortsOver(operands: fc.Arbitrary<Operand>): fc.Arbitrary<SortTerm[]> {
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
      if (slot.field.type === 'array') return [{ fn: 'count', field: slot.path }];
      return slot.field.sortable
        ? placesOf(slot)
            .slice(0, 3)
            .map(({ operand }) => operand)
        : [];
    });
  const counts = reaches.filter(({ many }) => many).map(({ path }): Operand => ({ fn: 'count', field: path }));
  const own = sortable(single.filter(({ path }) => path.length === 1));
  return sortsOver(weighted([3, fc.constantFrom(...own)], [1, fc.constantFrom(...sortable(single), ...counts)]));
}

/** Well-typed requests with every parameter but the cursors, which come from responses. */
export function queriesFor(resource: Resource, rows: readonly DataRow[]): fc.Arbitrary<Query> {
  const reaches = reachesOf(resource, rows, 2);
  const near = reaches.filter(({ path }) => path.length <= 1).flatMap(slotsOf);
  const groupable = near.filter((slot) => !slot.many && isScalar(slot));
  const texts = near.filter(({ field }) => field.type === 'string').flatMap(({ values }) => values);
  const words = fc.array(textLiteral('icontains', texts), { minLength: 1, maxLength: 2 });
  const facetable = near.filter((slot) => isScalar(slot) || slot.field.type === 'array');

  const common = fc.record({
    filter: weighted<Filter | undefined>([1, fc.constant(undefined)], [19, filtersFor(resource, rows)]),
    q: sometimes(
      fc.tuple(words, fc.boolean()).map(([list, quoted]) => (quoted ? `"${list.join(' ')}"` : list.join(' '))),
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
    select: sometimes(someOf([...near.map(({ path }) => path), ...reaches.slice(1).map(({ path }) => path)], 4), 8),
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
      Object.fromEntries(Object.entries({ ...first, ...second }).filter(([, value]) => value !== undefined)),
    );
}

function groupings(resource: Resource, slots: readonly Slot[]): fc.Arbitrary<Query> {
  const keys = slots.flatMap(({ path, field, values }): Column[] => {
    const plain = { operand: path, type: field, values };
    if (field.type !== 'date' && field.type !== 'datetime') return [plain];
    const cut = (length: number): string[] => values.map((time) => String(time).slice(0, length));
    return [
      plain,
      { operand: { fn: 'year', field: path }, type: INTEGER, values: cut(4) },
      { operand: { fn: 'month', field: path }, type: { type: 'string', nullable: true }, values: cut(7) },
      { operand: { fn: 'day', field: path }, type: { type: 'date', nullable: true }, values: cut(10) },
    ];
  });
  const { aggregate: listed } = resource.definition;
  const aggregates = slots
    .filter(({ path }) => typeof listed !== 'object' || listed.includes(printOperand(path)))
    .flatMap(({ path, field, values }): Column[] => {
      const of = (fn: 'count' | 'sum' | 'min' | 'max' | 'avg', type: ValueType, typical = values): Column => ({
        operand: { fn, field: path },
        type,
        values: typical,
      });
      const isNumber = ['integer', 'decimal', 'float'].includes(field.type);
      const sums = isNumber ? [of('sum', field), of('avg', { type: 'float', nullable: true }, [0, 1, 2.5])] : [];
      return [of('count', INTEGER, [0, 1, 2]), of('min', field), of('max', field), ...sums];
    });
  const all = [{ operand: { fn: 'count' } as const, type: INTEGER, values: [1, 2, 3] }, ...aggregates];

  return fc
    .tuple(weighted([6, someOf(keys, 2)], [1, fc.constant<Column[]>([])]), someOf(all, 3), fc.constantFrom(...all))
    .chain(([group, returned, extra]) => {
      const columns = [...group, ...returned, extra];
      const having = lazyChoice(
        columns.flatMap((column) => {
          const operators = [
            'eq',
            'ne',
            'in',
            'blank',
            ...(['boolean', 'enum'].includes(column.type.type) ? [] : ['lt', 'le', 'gt', 'ge']),
          ];
          return operators.map((op) => () => conditionsAt(op, { ...column, many: false }));
        }),
      );
      return fc.record({
        group: fc.constant(group.length === 0 ? undefined : group.map(({ operand }) => operand)),
        aggregate: fc.constant(returned.map(({ operand }) => operand)),
        having: sometimes(having, 2),
        sort: sometimes(sortsOver(fc.constantFrom(...columns.map(({ operand }) => operand))), 2),
      });
    });
}
