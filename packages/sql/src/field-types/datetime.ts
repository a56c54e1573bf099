import {
  type Comparison,
  formatInstant,
  isInfinite,
  momentOf,
  parseTime,
  type Scalar,
} from '@filterspec/core/backend';
import type { Bound, Expression, SqlType } from '../dialects/expression.js';
import type { Target } from '../lower/scope.js';
import { allOf, anyOf, type Sql, sql } from '../sql.js';
import { amongBounds, canonicalReader, compareWithBound, comparisonWithBound } from './common.js';
import type { CellReader, SqlFieldType } from './field-type.js';
import { wallTime, zoneOf } from './wall-time.js';

/** A time with no offset or with that of UTC. */
const PLAIN_TIME = /^(?!0000)\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d(?:\.\d{1,6})?(?:Z| ?\+00:00)?$/;

const DATE_END = 'YYYY-MM-DD'.length;
const SECONDS_END = 'YYYY-MM-DD HH:MM:SS'.length;

function bound(target: Target, type: SqlType, instant: Scalar): Bound {
  const { wall, offset, isRepeated } = wallTime(zoneOf(target, type), instant as string);
  const nearest = target.dialect.instant(wall, offset, type);
  return isRepeated ? { sql: nearest.sql, side: 1 } : nearest;
}

function compareOrdered(
  target: Target,
  expression: Expression,
  op: Comparison,
  instant: Scalar,
): Sql {
  const { dialect } = target;
  const column = dialect.ordered(expression);
  const nearest = bound(target, expression.type, instant);
  if (op === 'eq' && hasFraction(instant)) {
    return amongBounds(column, [nearest], dialect.fineTimeIn);
  }
  return compareWithBound(column, op, nearest);
}

function hasFraction(instant: Scalar): boolean {
  return !(instant as string).endsWith('.000000Z');
}

function compare(target: Target, expression: Expression, op: Comparison, instant: Scalar): Sql {
  const { dialect } = target;
  const { wall, isRepeated } = wallTime(zoneOf(target, expression.type), instant as string);
  const wallOp = comparisonWithBound(op, isRepeated ? 1 : 0);
  const enginesOwn = wallOp && dialect.compareInstant?.(expression, wallOp, wall);
  const asWallTime = enginesOwn ?? compareOrdered(target, expression, op, instant);

  // A column of instants can hold the second pass of a repeated hour, so there the bound differs.
  const isAbsolute = isRepeated ? dialect.isAbsolute?.(expression.sql) : undefined;
  if (isAbsolute === undefined) {
    return asWallTime;
  }
  const inUtc = { sql: expression.sql, type: { ...expression.type, zone: 'UTC' } };
  const asInstant = compareOrdered(target, inUtc, op, instant);
  return anyOf([allOf([isAbsolute, asInstant]), allOf([sql`NOT (${isAbsolute})`, asWallTime])]);
}

function among(target: Target, expression: Expression, instants: readonly Scalar[]): Sql {
  const { dialect } = target;
  const bounds = instants.map((instant) => bound(target, expression.type, instant));
  const column = dialect.equatableInstant?.(expression) ?? dialect.ordered(expression);
  const tests = [
    amongBounds(column, bounds, instants.some(hasFraction) ? dialect.fineTimeIn : undefined),
  ];
  // An instant without an exact bound may still be in a column of instants.
  for (const [index, instant] of instants.entries()) {
    if (bounds[index]?.side !== 0) {
      tests.push(compare(target, expression, 'eq', instant));
    }
  }
  return anyOf(tests);
}

/** Where the offset of a plain time starts, or its length if it has none. */
function offsetStart(text: string): number {
  let end = SECONDS_END;
  while (end < text.length && text[end] !== 'Z' && text[end] !== ' ' && text[end] !== '+') {
    end++;
  }
  return end;
}

function readText(text: string, zone: string): string | null {
  // Most times are in UTC already, and need no arithmetic.
  const end = offsetStart(text);
  if ((zone === 'UTC' || end < text.length) && PLAIN_TIME.test(text)) {
    const date = text.slice(0, DATE_END);
    const time = text.slice(DATE_END + 1, SECONDS_END);
    const fraction =
      end === SECONDS_END ? '000000' : text.slice(SECONDS_END + 1, end).padEnd(6, '0');
    return `${date}T${time}.${fraction}Z`;
  }
  const parsed = parseTime(text);
  if (parsed === undefined) {
    return isInfinite(text) ? text : null;
  }
  return formatInstant(momentOf(parsed, zone));
}

function reader(target: Target, type: SqlType): CellReader {
  const zone = zoneOf(target, type);
  const readMillis = canonicalReader(type);
  return (cell) => {
    if (typeof cell === 'string') {
      return readText(cell, zone);
    }
    return readMillis(Number(cell));
  };
}

/** Instants, to the microsecond. */
export const datetimeType: SqlFieldType = {
  bound,
  grouped: ({ dialect }, expression) => dialect.ordered(expression),
  among,
  compare,
  reader,
};
