import { anyOf, sql } from '../../../sql.js';
import type { Expression } from '../../expression.js';
import type { Reading } from '../../jobs/readings.js';

/** NaN and the infinities read as null. Only they give no zero when taken from themselves. */
export function readNumber({ sql: column }: Expression): Reading {
  return {
    sql: sql`CASE WHEN ${column} - ${column} = 0 THEN ${column} END`,
    shown: column,
    ordinary: { isGapless: true },
    // NaN sorts above every number.
    mayBeNull: anyOf([sql`${column} IS NULL`, sql`${column} > 1e300`, sql`${column} < -1e300`]),
  };
}
