import { raw, type Sql, sql, value } from '../../sql.js';
import type { Expression } from '../expression.js';
import type { Period } from '../jobs/groups.js';
import type { TimeDialect } from '../jobs/time.js';

const PERIOD_FORMATS = { month: raw("'YYYY-MM'"), day: raw("'YYYY-MM-DD'") };

/** An offset in seconds as `+05:30:00`. */
function offsetText(offset: number): string {
  const size = Math.abs(offset);
  const hours = Math.floor(size / 3600);
  const minutes = Math.floor(size / 60) % 60;
  const seconds = size % 60;
  const sign = offset < 0 ? '-' : '+';
  return sign + [hours, minutes, seconds].map((part) => String(part).padStart(2, '0')).join(':');
}

/** The shifted time as a `timestamp`. Going by seconds since 1970 keeps the session's zone out. */
function shiftedTime({ sql: column, type }: Expression, shift: Sql | undefined): Sql {
  if (type.type === 'date') {
    return sql`CAST(${column} AS timestamp)`;
  }
  const seconds = sql`floor(EXTRACT(EPOCH FROM ${column})) + ${shift ?? raw('0')}`;
  return sql`to_timestamp(${seconds}) AT TIME ZONE 'UTC'`;
}

/** The year of a `timestamp` as a number, or its month or day as text. */
export function periodOfTimestamp(timestamp: Sql, period: Period): Sql {
  if (period === 'year') {
    return sql`CAST(EXTRACT(YEAR FROM ${timestamp}) AS integer)`;
  }
  return sql`to_char(${timestamp}, ${PERIOD_FORMATS[period]})`;
}

/** A datetime column may be a `timestamp` or a `timestamptz`, and a resource does not say which. */
export const time: TimeDialect = {
  hasInfiniteTimes: true,

  instant(wall, offset) {
    // The literal has no type, so it takes the column's. A timestamptz reads it as the instant, and
    // a timestamp ignores the offset and reads the wall time.
    const withoutZone = wall.slice(0, -'Z'.length);
    return { sql: value(withoutZone + offsetText(offset)), side: 0 };
  },

  isAbsolute: (column) => sql`pg_typeof(${column}) = CAST('timestamptz' AS regtype)`,

  period(expression, shift, period) {
    const hasPeriod = sql`${expression.sql} NOT IN ('infinity', '-infinity')`;
    const shifted = sql`CASE WHEN ${hasPeriod} THEN ${shiftedTime(expression, shift)} END`;
    return periodOfTimestamp(shifted, period);
  },
};
