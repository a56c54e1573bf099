// The one form to which the others can be turned: `YYYY-MM-DD HH:MM:SS.ffffff` in UTC.
import { type Sql, sql, timeText } from '../../../sql.js';
import { withSpace } from '../../common/times.js';
import type { Bound } from '../../expression.js';

/** A wall time in that form. */
export function normalisedBound(wall: string): Bound {
  return { sql: timeText(withSpace(wall)), side: 0 };
}

/**
 * A column of ISO 8601 text or epoch milliseconds in that form. SQLite's datetime() applies an
 * offset but drops the fraction, and its other functions round that to milliseconds. So the
 * fraction, which starts at the 20th character, is cut out and put back afterwards.
 */
export function normalised(column: Sql): Sql {
  const fromMillis = sql`strftime('%Y-%m-%d %H:%M:%f', ${column} / 1000.0, 'unixepoch') || '000'`;
  const offset = sql`ltrim(substr(${column}, 20), '.0123456789')`;
  const seconds = sql`datetime(substr(${column}, 1, 19) || ${offset})`;
  const fraction = sql`substr(printf('%.6f', CAST(substr(${column}, 20, 7) AS REAL)), 2)`;

  const ifNumber = sql`WHEN typeof(${column}) <> 'text' THEN ${fromMillis}`;
  const ifFraction = sql`WHEN substr(${column}, 20, 1) = '.' THEN ${seconds} || ${fraction}`;
  return sql`CASE ${ifNumber} ${ifFraction} ELSE datetime(${column}) || '.000000' END`;
}
