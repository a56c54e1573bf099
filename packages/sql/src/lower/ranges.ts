// SQLite takes `(a OR b) AND (c OR d)` to its index by one of the two, and so reads from `low` to
// the end of each run. With both ends in each branch, it reads only what lies between them. The
// reading of such a column is long, so it is written as few times as can be.
import type { Field } from '@filterspec/core';
import {
  type Condition,
  formatInstant,
  groupBy,
  type Leaf,
  parseInstant,
  type Scalar,
  valueComparator,
} from '@filterspec/core/backend';
import type { Expression } from '../dialects/expression.js';
import { boundOf, compareValue, orderedForm } from '../field-types/index.js';
import { isInfiniteTime } from '../field-types/infinity.js';
import { allOf, anyOf, type Sql, sql } from '../sql.js';
import { comparableColumn, lowerIsPresent, MAX_RANGES, withinRuns } from './compare.js';
import type { Scope, Statement } from './scope.js';
import { lowerSubject } from './subject.js';

const MICROS_PER_SECOND = 1_000_000;

type Compare = Extract<Leaf, { kind: 'compare' }>;

/** Two comparisons of one field. */
interface Range {
  readonly low: Compare;
  readonly high: Compare;
}

/** The tests for the conditions that were ranges, and the conditions that are left. */
export interface Lowered {
  readonly ranges: Sql[];
  readonly others: readonly Condition[];
}

function isEnd(condition: Condition, ...ops: Compare['op'][]): condition is Compare {
  return (
    condition.kind === 'compare' && ops.includes(condition.op) && condition.subject.kind === 'field'
  );
}

/** Among conditions that must all hold, lowers each pair of ends on a field that has a reading. */
export function closedRanges(scope: Scope, conditions: readonly Condition[]): Lowered {
  const ranges: Sql[] = [];
  let others = conditions;
  for (const low of conditions.filter((condition) => isEnd(condition, 'gt', 'ge'))) {
    const highs = others.filter((condition) => isEnd(condition, 'lt', 'le'));
    const high = highs.find(({ subject }) => subject.type === low.subject.type);
    const test =
      high && lowerRange(scope.statement, lowerSubject(scope, low.subject), { low, high });
    if (test !== undefined) {
      ranges.push(test);
      others = others.filter((condition) => condition !== low && condition !== high);
    }
  }
  return { ranges, others };
}

/** Undefined if the two ends are as well lowered one by one. */
function lowerRange(statement: Statement, value: Expression, range: Range): Sql | undefined {
  const { low, high } = range;
  const { runs, ordinary } = value.source?.reading ?? {};
  if (runs !== undefined) {
    return allOf([withinRuns(value, low.value, high.value), isInRange(statement, value, range)]);
  }
  const column = comparableColumn(value);
  if (column === undefined) {
    return undefined;
  }
  const ends = [low, high].map((end) => compareValue(statement, column, end.op, end.value));
  const allAreRead = ordinary?.isGapless && isFiniteEnd(low) && isFiniteEnd(high);
  return allOf(allAreRead ? ends : [...ends, lowerIsPresent(value)]);
}

/** A decimal can be too large for a double, and is then infinite to SQLite. */
function isFiniteEnd({ subject: { type }, value }: Compare): boolean {
  return !isInfiniteTime(type, value) && Math.abs(Number(value)) !== Number.POSITIVE_INFINITY;
}

/** Among conditions of which one must hold, lowers the ranges of a field, such as whole days. */
export function rangeLists(scope: Scope, conditions: readonly Condition[]): Lowered {
  const candidates = conditions.filter((condition) => asRange(condition) !== undefined);
  const ranges: Sql[] = [];
  const lowered = new Set<Condition>();
  for (const same of groupBy(candidates, (item) => fieldNameOf(asRange(item) as Range)).values()) {
    const test = isInAnyRange(scope, same.map(asRange) as Range[]);
    if (test !== undefined) {
      ranges.push(test);
      for (const condition of same) {
        lowered.add(condition);
      }
    }
  }
  return { ranges, others: conditions.filter((condition) => !lowered.has(condition)) };
}

/** Among conditions that must all fail, lowers the ranges of a field. */
export function excludedRanges(scope: Scope, conditions: readonly Condition[]): Lowered {
  // In a guard, a value without a reading must not pass.
  if (scope.statement.isAsStored) {
    return { ranges: [], others: conditions };
  }
  const { ranges, others } = rangeLists(scope, conditions);
  return { ranges: ranges.map((test) => sql`(${test}) IS NOT TRUE`), others };
}

function asRange(condition: Condition): Range | undefined {
  if (condition.kind !== 'and' || condition.args.length !== 2) {
    return undefined;
  }
  const low = condition.args.find((arg) => isEnd(arg, 'gt', 'ge'));
  const high = condition.args.find((arg) => isEnd(arg, 'lt', 'le'));
  return low && high && low.subject.type === high.subject.type ? { low, high } : undefined;
}

function fieldNameOf({ low }: Range): string {
  return (low.subject.type as Field).name;
}

/** Undefined unless there are several ranges, and their field's reading can be given a name. */
function isInAnyRange(scope: Scope, ranges: readonly Range[]): Sql | undefined {
  const value = lowerSubject(scope, (ranges[0] as Range).low.subject);
  const named = value.source?.reading.named;
  if (named === undefined || ranges.length === 1) {
    return undefined;
  }
  const exact = named((name) =>
    anyOf(ranges.map((range) => isInRange(scope.statement, { ...value, sql: name }, range))),
  );
  if (ranges.length <= MAX_RANGES) {
    const runs = ranges.map(({ low, high }) => withinRuns(value, low.value, high.value, true));
    return allOf([anyOf(runs), exact]);
  }
  const ends = ranges.flatMap(({ low, high }) => [low.value, high.value]);
  ends.sort(valueComparator(value.type));
  return allOf([withinRuns(value, ends.at(0), ends.at(-1)), exact]);
}

function isInRange(statement: Statement, value: Expression, { low, high }: Range): Sql {
  const from = includedEnd(statement, value, low);
  const to = includedEnd(statement, value, high);
  if (from === undefined || to === undefined) {
    return allOf([low, high].map((end) => compareValue(statement, value, end.op, end.value)));
  }
  return sql`${orderedForm(statement, value)} BETWEEN ${from} AND ${to}`;
}

/** The first or last time in a range, as a literal for BETWEEN, if the column can hold it. */
function includedEnd(statement: Statement, { type }: Expression, end: Compare): Sql | undefined {
  const isOpen = end.op === 'gt' || end.op === 'lt';
  const suits = type.type === 'datetime' || (type.type === 'date' && !isOpen);
  if (!suits || isInfiniteTime(type, end.value)) {
    return undefined;
  }
  const time = isOpen ? addMicros(end.value, end.op === 'gt' ? 1 : -1) : end.value;
  const bound = time === undefined ? undefined : boundOf(statement, type, time);
  return bound?.side === 0 ? bound.sql : undefined;
}

/** Undefined beyond the years 1 to 9999. */
function addMicros(instant: Scalar, step: number): string | undefined {
  const { seconds, micros } = parseInstant(instant as string);
  const carry = Math.floor((micros + step) / MICROS_PER_SECOND);
  const moved = { seconds: seconds + carry, micros: micros + step - carry * MICROS_PER_SECOND };
  const text = formatInstant(moved);
  return parseInstant(text).seconds === moved.seconds ? text : undefined;
}
