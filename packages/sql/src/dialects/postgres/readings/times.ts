import { anyOf, sql, timeText } from '../../../sql.js';
import type { Expression } from '../../expression.js';
import type { Reading } from '../../jobs/readings.js';

// Having no type, each takes the column's. A column without a zone ignores the offset.
const FIRST = timeText('0001-01-01 00:00:00+00');
const LAST = timeText('9999-12-31T23:59:59.999999+00');

/** A time in JSON, in one of the years 2 to 9998, which no session's zone takes out of the range. */
const WELL_IN_RANGE = /^"(?!000[01]|9999)\d{4}-[\d:.T+-]+"$/;

function isPlain(cell: unknown): boolean {
  return WELL_IN_RANGE.test(String(cell)) || cell === '"infinity"' || cell === '"-infinity"';
}

/** A finite time outside the years 1 to 9999 reads as null. */
export function readTime({ sql: column }: Expression): Reading {
  const isInRange = sql`${column} BETWEEN ${FIRST} AND ${LAST}`;
  return {
    sql: sql`CASE WHEN ${isInRange} OR ${column} IN ('infinity', '-infinity') THEN ${column} END`,
    isPlain,
    ordinary: { isGapless: true },
    mayBeNull: anyOf([sql`${column} IS NULL`, sql`${column} < ${FIRST}`, sql`${column} > ${LAST}`]),
  };
}
