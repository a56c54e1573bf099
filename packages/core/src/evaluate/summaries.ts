import type { Aggregate, Facet, Grouping, GroupKey } from '../bind/plan.js';
import { comparatorFor } from '../values/compare.js';
import { fromUnits, scaleOf, toUnits } from '../values/decimal.js';
import { formatDate, parseInstant } from '../values/time.js';
import { type Scalar, toInteger } from '../values/types.js';
import { toWall } from '../values/zone.js';
import { valueComparator } from './order.js';
import { compileSubject, hopFollower } from './subject.js';

type Value = Scalar | null;

/** One text for each combination of canonical values. */
export function identityOf(values: readonly unknown[]): string {
  return JSON.stringify(values.map((value) => (value === null ? null : String(value))));
}

/** Each group's keys, then its aggregates. Without keys there is one group, even of no rows. */
export function groupCells(
  rows: readonly unknown[],
  { keys, aggregates }: Grouping,
  zone: string,
): Value[][] {
  const readers = keys.map((key) => keyReader(key, zone));
  const groups = new Map<string, { values: Value[]; rows: unknown[] }>();
  if (keys.length === 0) {
    groups.set(identityOf([]), { values: [], rows: [] });
  }
  for (const row of rows) {
    const values = readers.map((read) => read(row));
    const group = groups.get(identityOf(values)) ?? { values, rows: [] };
    group.rows.push(row);
    groups.set(identityOf(values), group);
  }
  return [...groups.values()].map((group) => [
    ...group.values,
    ...aggregates.map((item) => aggregateOver(item, group.rows)),
  ]);
}

function keyReader({ subject, period }: GroupKey, zone: string): (row: unknown) => Value {
  const read = compileSubject(subject);
  return (row) => {
    const value = read(row) as Value;
    if (value === null || period === undefined) {
      return value;
    }
    const date =
      subject.type.type === 'date'
        ? String(value)
        : formatDate(toWall(zone, parseInstant(String(value)).seconds));
    return { year: Number(date.slice(0, 4)), month: date.slice(0, 7), day: date }[period];
  };
}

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
  if (fn === 'min' || fn === 'max') {
    return values.sort(comparatorFor(subject.type)).at(fn === 'min' ? 0 : -1) as Scalar;
  }
  const total =
    subject.type.type === 'float'
      ? (values as number[]).reduce((a, b) => a + b)
      : exactSum(values.map(String));
  if (fn === 'avg') {
    return Number(total) / values.length;
  }
  return subject.type.type === 'integer' ? toInteger(total as string) : total;
}

function exactSum(decimals: readonly string[]): string {
  const scale = decimals.reduce((most, decimal) => Math.max(most, scaleOf(decimal)), 0);
  return fromUnits(
    decimals.reduce((sum, decimal) => sum + toUnits(decimal, scale), 0n),
    scale,
  );
}

export function countFacet(
  rows: readonly unknown[],
  { hops, subject, type }: Facet,
): [Value, number][] {
  const [follow, read] = [hopFollower(hops), compileSubject(subject)];
  const isSingle = hops.length === 0 && subject.type.type !== 'array';
  const counts = new Map<Value, number>();
  for (const row of rows) {
    for (const value of new Set(follow(row).flatMap((item) => read(item) as Value | Value[]))) {
      if (isSingle || value !== null) {
        counts.set(value, (counts.get(value) ?? 0) + 1);
      }
    }
  }
  const byValue = valueComparator(type);
  return [...counts].sort((a, b) => b[1] - a[1] || byValue(a[0], b[0]));
}
