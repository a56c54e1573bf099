// Comparisons that keep a column's index, although it is the column's reading that they are about.
import { type Comparison, type Scalar, valueComparator } from '@filterspec/core/backend';
import type { Expression } from '../dialects/expression.js';
import { compareValue, valueIn } from '../field-types/index.js';
import { isInfiniteTime } from '../field-types/infinity.js';
import { ALWAYS, allOf, anyOf, NEVER, type Sql, sql } from '../sql.js';
import type { Target } from './scope.js';

/** Beyond this many values, a list is narrowed by one range and not by one for each. */
export const MAX_RANGES = 100;

/** The bare column, if the values that have a reading compare exactly as they are stored. */
export function comparableColumn({ source, field }: Expression): Expression | undefined {
  const { ordinary, runs } = source?.reading ?? {};
  const stored = source?.type ?? field;
  if (
    source === undefined ||
    stored === undefined ||
    ordinary === undefined ||
    runs !== undefined
  ) {
    return undefined;
  }
  return { sql: source.column, type: ordinary.type ?? stored };
}

/** Whether the value is not null. */
export function lowerIsPresent({ sql: value }: Expression): Sql {
  return sql`${value} IS NOT NULL`;
}

/** The same, with a test by which an index can skip the nulls, and an outer join become inner. */
export function lowerIsPresentByIndex(expression: Expression): Sql {
  const { source } = expression;
  const isStored = source === undefined ? ALWAYS : sql`${source.column} IS NOT NULL`;
  return allOf([isStored, lowerIsPresent(expression)]);
}

/** Whether the value is null. */
export function lowerIsAbsent({ sql: value, source }: Expression): Sql {
  return allOf([source?.reading.mayBeNull ?? ALWAYS, sql`${value} IS NULL`]);
}

/**
 * A test that an index serves, and that holds at least for the values from `low` to `high`. It is
 * `ALWAYS` for a value that has no runs.
 */
export function withinRuns(
  { source, type }: Expression,
  low: Scalar | undefined,
  high: Scalar | undefined,
  isListed = false,
): Sql {
  const { runs, within } = source?.reading ?? {};
  if (within !== undefined) {
    return within(low, high);
  }
  if (runs === undefined) {
    return ALWAYS;
  }
  const finite = (end: Scalar | undefined): Scalar | undefined =>
    end === undefined || isInfiniteTime(type, end) ? undefined : end;
  return anyOf(runs.map((run) => run.between(finite(low), finite(high), isListed)));
}

/** Whether the value equals any of the scalars. */
export function lowerIn(target: Target, expression: Expression, scalars: readonly Scalar[]): Sql {
  const own = expression.source?.reading.among?.(scalars);
  if (own !== undefined) {
    return own;
  }
  const column = comparableColumn(expression);
  const needsRanges = expression.type.type === 'datetime' && target.dialect.compareInstant;
  if (column !== undefined && !needsRanges) {
    return valueIn(target, column, scalars);
  }
  const exact = valueIn(target, expression, scalars);
  if (exact === NEVER) {
    return NEVER;
  }
  if (column === undefined) {
    return allOf([mayBeAmong(expression, scalars), exact]);
  }
  // SQLite finds the text of a time by a range, which can also hold what is no time.
  const ranges = scalars.map((scalar) => compareValue(target, column, 'eq', scalar));
  return allOf([scalars.length <= MAX_RANGES ? anyOf(ranges) : ALWAYS, exact]);
}

function mayBeAmong(expression: Expression, scalars: readonly Scalar[]): Sql {
  const own = expression.source?.reading.mayBeAmong?.(scalars);
  if (own !== undefined) {
    return own;
  }
  if (expression.source?.reading.runs === undefined) {
    return ALWAYS;
  }
  if (scalars.length <= MAX_RANGES) {
    return anyOf(scalars.map((scalar) => withinRuns(expression, scalar, scalar)));
  }
  const sorted = scalars.toSorted(valueComparator(expression.type));
  return withinRuns(expression, sorted.at(0), sorted.at(-1));
}

/** Compares the value with a scalar. */
export function lowerCompare(
  target: Target,
  expression: Expression,
  op: Comparison,
  scalar: Scalar,
): Sql {
  if (expression.source === undefined) {
    return compareValue(target, expression, op, scalar);
  }
  if (op === 'eq') {
    return lowerIn(target, expression, [scalar]);
  }
  const column = comparableColumn(expression);
  if (column !== undefined) {
    return allOf([compareValue(target, column, op, scalar), lowerIsPresent(expression)]);
  }
  const isLow = op === 'gt' || op === 'ge';
  const range = withinRuns(expression, isLow ? scalar : undefined, isLow ? undefined : scalar);
  return allOf([range, compareValue(target, expression, op, scalar)]);
}
