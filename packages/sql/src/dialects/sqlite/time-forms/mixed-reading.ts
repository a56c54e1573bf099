// The reading of a column that may hold any ISO 8601 text and epoch milliseconds. SQLite sorts all
// numbers before all text, so its index has a run of each.
import { DAY, formatDate, parseInstant, type Scalar } from '@filterspec/core/backend';
import { allOf, numeral, type Sql, sql, timeText } from '../../../sql.js';
import { isRealTime } from '../../common/times.js';
import type { Expression } from '../../expression.js';
import type { Reading, Run } from '../../jobs/readings.js';
import { withNames } from '../shortest-numeral.js';
import { fromEpoch, fromText, isEpoch, startsWithDate } from './normalised.js';

const MILLIS_PER_SECOND = 1000;

/** The second in which a canonical date or instant starts. */
function secondsOf(time: Scalar): number {
  const text = String(time);
  return parseInstant(text.includes('T') ? text : `${text}T00:00:00.000000Z`).seconds;
}

/** SQLite expects each range to hold 1/64 of the table, and would rather scan than read ten days. */
function bothEnds(ends: readonly Sql[], isListed = false): Sql {
  return allOf(isListed ? ends.map((end) => sql`likelihood(${end}, 0.01)`) : ends);
}

/** The numbers. A value stands for `length` seconds from its start. */
export function epochRun(column: Sql, unitsPerSecond: number, length: number): Run {
  const unitsAt = (seconds: number): Sql =>
    sql`CAST(${numeral(seconds * unitsPerSecond)} AS INTEGER)`;
  return {
    between(low, high, isListed) {
      // A second more, for a fraction that rounds up to `low`.
      const from = low === undefined ? sql`CAST(-9e999 AS REAL)` : unitsAt(secondsOf(low) - 1);
      const to = high === undefined ? sql`CAST(9e999 AS REAL)` : unitsAt(secondsOf(high) + length);
      return bothEnds([sql`${column} > ${from}`, sql`${column} < ${to}`], isListed);
    },
  };
}

/** The texts. Their offsets can put them `slack` seconds from the day that they start with. */
function textRun(column: Sql, slack: number): Run {
  return {
    between(low, high, isListed) {
      const from = low === undefined ? '0001-01-01' : formatDate(secondsOf(low) - slack);
      const to = high === undefined ? '9999-12-31' : formatDate(secondsOf(high) + slack);
      // "Z" sorts after the space or the "T" that follows a date.
      return bothEnds(
        [sql`${column} >= ${timeText(from)}`, sql`${column} < ${timeText(`${to}Z`)}`],
        isListed,
      );
    },
  };
}

const DATE_TEXT = /^\d{4}-\d\d-\d\d$/;
const TIME_TEXT =
  /^\d{4}-\d\d-\d\d[ T](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,6})?(?:Z| ?\+00:00)?$/;

/** The milliseconds from 1970 to the year 9000. */
const FAR_FUTURE = 221_845_392_000_000;

/** Whether a cell is '', or a real day or time in this layout. */
function isPlainText(cell: unknown, layout: RegExp): boolean {
  return isRealTime(cell, layout) || cell === '';
}

function isPlainMillis(cell: unknown): boolean {
  return Number.isInteger(cell) && (cell as number) >= 0 && (cell as number) < FAR_FUTURE;
}

/** A date is the day that its text starts with, or the day of its number in UTC. */
export function readMixed({ sql: column, type }: Expression): Reading {
  const isText = sql`typeof(${column}) = 'text' AND substr(${column}, 11, 1) IN ('', ' ', 'T')`;
  const ifText = sql`WHEN ${isText} AND ${startsWithDate(column)}`;
  const ifNumber = sql`WHEN ${column} < '' AND ${isEpoch(column, MILLIS_PER_SECOND)}`;
  const ofNumber = fromEpoch(column, MILLIS_PER_SECOND);
  if (type.type === 'date') {
    return {
      sql: sql`CASE ${ifText} THEN substr(${column}, 1, 10) ${ifNumber} THEN substr(${ofNumber}, 1, 10) END`,
      type: { storage: 'text' },
      isPlain: (cell) => isPlainText(cell, DATE_TEXT) || isPlainMillis(cell),
      runs: [textRun(column, 0), epochRun(column, MILLIS_PER_SECOND, DAY)],
    };
  }
  // The form of CURRENT_TIMESTAMP is the commonest, and needs one step.
  const isUsual = sql`datetime(${column}, '+0 days') = ${column} COLLATE BINARY AND ${column} >= '0001'`;
  const reading = sql`CASE WHEN ${isUsual} THEN ${column} || '.000000' ${ifText} THEN ${fromText(column)} ${ifNumber} THEN ${ofNumber} END`;
  return {
    sql: reading,
    named: (test) => withNames({ fstime: reading }, test(sql`fstime`)),
    type: { isNormalised: true, zone: 'UTC' },
    isPlain: (cell) => isPlainText(cell, TIME_TEXT) || isPlainMillis(cell),
    runs: [textRun(column, DAY), epochRun(column, MILLIS_PER_SECOND, 1)],
  };
}
