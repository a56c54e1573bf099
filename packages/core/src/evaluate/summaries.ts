// Groups, aggregates and facets over rows in memory.
import type { Aggregate, Facet, Grouping, GroupKey } from '../bind/plan.js';
import { rulesOf } from '../values/field-types/index.js';
import type { Scalar } from '../values/types.js';
import { valueComparator } from './order.js';
import { compileSubject, hopFollower } from './subject.js';

type Value = Scalar | null;

interface Group {
  readonly keyValues: readonly Value[];
  readonly rows: unknown[];
}

/** Cuts a `YYYY-MM-DD` date to each period. */
const PERIOD_OF = {
  year: (date: string): number => Number(date.slice(0, 'YYYY'.length)),
  month: (date: string): string => date.slice(0, 'YYYY-MM'.length),
  day: (date: string): string => date,
};

/** One text for each combination of canonical values, for use as the key of a `Map` or a `Set`. */
export function identityOf(values: readonly unknown[]): string {
  // Most keys are one value, which needs no separator.
  if (values.length === 1 && values[0] !== null) {
    return `=${values[0]}`;
  }
  // `JSON.stringify` throws for a bigint, so every value is made text first.
  const texts = values.map((value) => (value === null ? null : String(value)));
  return JSON.stringify(texts);
}

/** Each group's keys, then its aggregates. Without keys there is one group, even of no rows. */
export function groupCells(
  rows: readonly unknown[],
  { keys, aggregates }: Grouping,
  zone: string,
): Value[][] {
  return groupRows(rows, keys, zone).map((group) => {
    const results = aggregates.map((aggregate) => aggregateOver(aggregate, group.rows));
    return [...group.keyValues, ...results];
  });
}

function groupRows(rows: readonly unknown[], keys: readonly GroupKey[], zone: string): Group[] {
  if (keys.length === 0) {
    return [{ keyValues: [], rows: [...rows] }];
  }
  const readers = keys.map((key) => keyReader(key, zone));
  const groups = new Map<string, Group>();
  for (const row of rows) {
    const keyValues = readers.map((read) => read(row));
    const identity = identityOf(keyValues);
    const group = groups.get(identity);
    if (group === undefined) {
      groups.set(identity, { keyValues, rows: [row] });
    } else {
      group.rows.push(row);
    }
  }
  return [...groups.values()];
}

function keyReader({ subject, period }: GroupKey, zone: string): (row: unknown) => Value {
  const read = compileSubject(subject) as (row: unknown) => Value;
  const { dateOf } = rulesOf(subject.type);
  if (period === undefined || dateOf === undefined) {
    return read;
  }
  const periodOf = PERIOD_OF[period];
  return (row) => {
    const value = read(row);
    const date = value === null ? undefined : dateOf(value, zone);
    return date === undefined ? null : periodOf(date);
  };
}

/** As in SQL, nulls are left out, and every function but `count` is null when no value is left. */
function aggregateOver({ fn, subject }: Aggregate, rows: readonly unknown[]): Value {
  if (subject === undefined) {
    return rows.length;
  }
  const values = rows.map(compileSubject(subject)).filter((value) => value !== null) as Scalar[];
  if (fn === 'count') {
    return values.length;
  }
  if (values.length === 0) {
    return null;
  }
  // The binder has refused `sum` and `avg` for a type that cannot be added up.
  const { compare, sum } = rulesOf(subject.type);
  switch (fn) {
    case 'min':
      return values.sort(compare).at(0) as Scalar;
    case 'max':
      return values.sort(compare).at(-1) as Scalar;
    case 'sum':
      return sum?.(values) as Scalar;
    case 'avg':
      return Number(sum?.(values)) / values.length;
  }
}

/** Each value with the number of rows that have it: the commonest first, and ties by value. */
export function countFacet(
  rows: readonly unknown[],
  { hops, subject, type }: Facet,
): [Value, number][] {
  const follow = hopFollower(hops);
  const read = compileSubject(subject);
  const countsNull = hops.length === 0 && subject.type.type !== 'array';
  const counts = new Map<Value, number>();
  for (const row of rows) {
    const values = new Set(follow(row).flatMap((item) => read(item) as Value | Value[]));
    for (const value of values) {
      if (value !== null || countsNull) {
        counts.set(value, (counts.get(value) ?? 0) + 1);
      }
    }
  }
  const byValue = valueComparator(type);
  return [...counts].sort(([valueA, countA], [valueB, countB]) => {
    if (countA !== countB) {
      return countB - countA;
    }
    return byValue(valueA, valueB);
  });
}
