import { allOf, sql } from '../../../sql.js';
import { isRealTime } from '../../common/times.js';
import type { Expression } from '../../expression.js';
import type { Reading } from '../../jobs/readings.js';

const PRINTED = /^\d{4}-\d\d-\d\d(?: (?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,6})?)?$/;

/** Old tables have the zero date in many rows. The readers take it for null. */
function isPlain(cell: unknown): boolean {
  return isRealTime(cell, PRINTED) || (typeof cell === 'string' && cell.startsWith('0000-00-00'));
}

/**
 * `0000-00-00`, `2024-03-00` and 30 February read as null. Arithmetic would find them too, but with
 * a warning, which fails an update in a strict SQL mode.
 */
export function readTime({ sql: column }: Expression): Reading {
  const day = sql`DAYOFMONTH(${column})`;
  const isReal = allOf([
    sql`YEAR(${column}) > 0`,
    sql`MONTH(${column}) > 0`,
    sql`${day} > 0`,
    sql`(${day} < 29 OR ${day} <= DAYOFMONTH(LAST_DAY(${column})))`,
  ]);
  return { sql: sql`CASE WHEN ${isReal} THEN ${column} END`, isPlain, ordinary: {} };
}
