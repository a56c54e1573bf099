// The one form to which the others can be turned: `YYYY-MM-DD HH:MM:SS.ffffff`.
import { numeral, type Sql, sql, timeText } from '../../../sql.js';
import { withSpace } from '../../common/times.js';
import type { Bound } from '../../expression.js';
import type { TimeForm } from './time-form.js';

/** The first and the last second of the years 1 to 9999, since 1970. */
const FIRST_SECOND = -62_135_596_800;
const LAST_SECOND = 253_402_300_799;

const MICROS_PER_SECOND = 1_000_000;

/** A wall time in that form. */
export function normalisedBound(wall: string): Bound {
  return { sql: timeText(withSpace(wall)), side: 0 };
}

/** What a reading gives. */
export const normalisedForm: TimeForm = {
  read: ({ sql: column }) => ({ sql: column }),
  bound: normalisedBound,
  hasZone: true,
};

/** Whether a text starts with a day of the calendar. date() alone would take `now` or 30 February. */
export function startsWithDate(text: Sql): Sql {
  const day = sql`substr(${text}, 1, 10)`;
  return sql`date(${day}, '+0 days') = ${day} AND ${text} >= '0001'`;
}

/** Whether a column holds a number of these units since 1970 that is in the years 1 to 9999. */
export function isEpoch(column: Sql, unitsPerSecond: number): Sql {
  const bound = (seconds: number): Sql =>
    sql`CAST(${numeral(seconds * unitsPerSecond)} AS INTEGER)`;
  return sql`${column} >= ${bound(FIRST_SECOND)} AND ${column} < ${bound(LAST_SECOND + 1)}`;
}

/** A number of units since 1970 in that form, to the nearest microsecond. */
export function fromEpoch(number: Sql, unitsPerSecond: number): Sql {
  const microsPerUnit = numeral(MICROS_PER_SECOND / unitsPerSecond);
  // The whole units are kept apart, since a double cannot hold every microsecond of a far year.
  const whole = sql`CAST(${number} AS INTEGER)`;
  const rest = sql`CAST(round((${number} - ${whole}) * ${microsPerUnit}) AS INTEGER)`;
  // Counting from the year 1 keeps the remainder positive.
  const sinceYearOne = sql`(${whole} + ${numeral(-FIRST_SECOND * unitsPerSecond)})`;
  const micros = sql`(${sinceYearOne} * ${microsPerUnit} + ${rest})`;
  const seconds = sql`${micros} / 1000000 - ${numeral(-FIRST_SECOND)}`;
  return sql`datetime(${seconds}, 'unixepoch') || printf('.%06d', ${micros} % 1000000)`;
}

/**
 * SQLite's datetime() applies an offset but drops the fraction, and its other functions round that
 * to milliseconds. So the fraction, which starts at the 20th character, is cut out and put back.
 */
function splitAtFraction(text: Sql): { hasFraction: Sql; rest: Sql; fraction: Sql } {
  return {
    hasFraction: sql`substr(${text}, 20, 1) = '.'`,
    rest: sql`substr(${text}, 1, 19) || ltrim(substr(${text}, 20), '.0123456789')`,
    fraction: sql`substr(printf('%.6f', CAST(substr(${text}, 20, 7) AS REAL)), 2)`,
  };
}

/** ISO 8601 text that starts with a real date in that form, in UTC. It is null for other text. */
export function fromText(text: Sql): Sql {
  const { hasFraction, fraction } = splitAtFraction(text);
  // A fraction that starts with 0 cannot round up to the next second.
  const inUtc = (time: Sql): Sql => sql`datetime(replace(${time}, '.', '.0'), '+0 days')`;
  // SQLite knows only `+02:00`, so `+02` and `+0200` are tried as that.
  const withMinutes = sql`${text} || ':00'`;
  const withColon = sql`substr(${text}, 1, length(${text}) - 2) || ':' || substr(${text}, -2)`;
  const seconds = sql`coalesce(${inUtc(text)}, ${inUtc(withMinutes)}, ${inUtc(withColon)})`;
  const time = sql`${seconds} || CASE WHEN ${hasFraction} THEN ${fraction} ELSE '.000000' END`;
  // An offset can lead from the first day into the year 0.
  return sql`max(${time}, '0001-01-01 00:00:00.000000')`;
}

/**
 * A column of ISO 8601 text or epoch milliseconds in that form, by SQLite's own reading of it. A
 * guard tests this as well as the column's reading.
 */
export function normalised(column: Sql): Sql {
  const { hasFraction, rest, fraction } = splitAtFraction(column);
  const fromMillis = sql`strftime('%Y-%m-%d %H:%M:%f', ${column} / 1000.0, 'unixepoch') || '000'`;
  const ifNumber = sql`WHEN typeof(${column}) <> 'text' THEN ${fromMillis}`;
  const ifFraction = sql`WHEN ${hasFraction} THEN datetime(${rest}) || ${fraction}`;
  return sql`CASE ${ifNumber} ${ifFraction} ELSE datetime(${column}) || '.000000' END`;
}
