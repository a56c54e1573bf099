import { PLACEHOLDER_DAY, type Scalar } from '@filterspec/core/backend';
import { allOf, anyOf, NEVER, raw, type Sql, sql, timeText } from '../../sql.js';
import type { Run } from '../jobs/readings.js';
import type { TimeOfDayDialect } from '../jobs/time-of-day.js';

const DIGIT = '[0-9]';
const SIXTY = '[0-5][0-9]';

/** A way to write hours. The texts that use one sort as their times do, to the minute. */
interface Hours {
  /** What stands before them. Default: nothing. */
  readonly prefix?: string;
  readonly glob: string;
  readonly least: number;
  readonly most: number;
}

/** The usual way comes first, since a page looks there first. */
const HOURS: readonly Hours[] = [
  { glob: DIGIT + DIGIT, least: 0, most: 99 },
  { glob: DIGIT, least: 0, most: 9 },
  { glob: `[1-9]${DIGIT}${DIGIT}`, least: 100, most: 999 },
];

/** Such a time always has its seconds. */
const DATED_HOURS: Hours = { prefix: PLACEHOLDER_DAY, glob: DIGIT + DIGIT, least: 0, most: 99 };

function fits(text: Sql, glob: string): Sql {
  return sql`${text} GLOB ${raw(`'${glob}'`)}`;
}

function isTime(column: Sql): Sql {
  const starts = ['', '-'].flatMap((sign) => HOURS.map(({ glob }) => `${sign}${glob}:*`));
  starts.push(`${PLACEHOLDER_DAY}${DATED_HOURS.glob}:${SIXTY}:*`);
  const rest = sql`substr(${column}, instr(${column}, ':') + 1)`;
  const hasFraction = allOf([
    fits(rest, `${SIXTY}:${SIXTY}.${DIGIT}*`),
    sql`NOT ${fits(rest, '*.*[^0-9]*')}`,
  ]);
  return allOf([
    sql`typeof(${column}) = 'text'`,
    anyOf(starts.map((glob) => fits(column, glob))),
    anyOf([fits(rest, `${SIXTY}:${SIXTY}`), fits(rest, SIXTY), hasFraction]),
  ]);
}

function pack(column: Sql): Sql {
  const time = sql`substr(${column}, instr(${column}, ' ') + 1)`;
  const digits = sql`replace(replace(${time}, ':', ''), '.', '') || '0000000000'`;
  const padded = sql`substr(${digits}, 1, instr(${time}, ':') + 9)`;
  return sql`CASE WHEN ${isTime(column)} THEN CAST(${padded} AS INTEGER) END`;
}

function unpack(packed: Sql): Sql {
  const format = sql`CASE WHEN n < 0 THEN '-' WHEN n >= 0 THEN '' END || '%02d:%02d:%02d.%06d'`;
  const parts = sql`abs(n) / 10000000000, abs(n) / 100000000 % 100, abs(n) / 1000000 % 100`;
  const padded = sql`printf(${format}, ${parts}, abs(n) % 1000000)`;
  return sql`(SELECT rtrim(rtrim(${padded}, '0'), '.') FROM (SELECT ${packed} AS n))`;
}

/** The hours and minutes of a canonical time, in minutes. Any negative time gives -1. */
function minutesOf(time: Scalar): number {
  const [hours = '', minutes] = String(time).split(':');
  return hours.startsWith('-') ? -1 : Number(hours) * 60 + Number(minutes);
}

function hoursRun(column: Sql, { prefix = '', glob, least, most }: Hours): Run {
  const startOf = (minutes: number): string => {
    const hours = String(Math.floor(minutes / 60)).padStart(String(most).length, '0');
    return `${prefix}${hours}:${String(minutes % 60).padStart(2, '0')}`;
  };
  return {
    between(low, high) {
      const from = Math.max(least * 60, low === undefined ? 0 : minutesOf(low));
      const to = Math.min(most * 60 + 59, high === undefined ? Infinity : minutesOf(high));
      if (from > to) {
        return NEVER;
      }
      return allOf([
        startsWithin(column, startOf(from), startOf(to)),
        fits(column, `${prefix}${glob}:*`),
      ]);
    },
  };
}

/** "Z" sorts after whatever can follow. */
function startsWithin(column: Sql, first: string, last: string): Sql {
  return allOf([sql`${column} >= ${timeText(first)}`, sql`${column} < ${timeText(`${last}Z`)}`]);
}

/** The texts with a minus sign. `-0:00` is among them, and is zero. */
function negativeRun(column: Sql): Run {
  return {
    between(low) {
      const isAboveZero = low !== undefined && minutesOf(low) > 0;
      return isAboveZero ? NEVER : startsWithin(column, '-', '-');
    },
  };
}

/** SQLite has no TIME type, so one column can mix `9:30`, `09:30:00.000` and what is no time. */
export const timeOfDay: TimeOfDayDialect = {
  pack,
  unpack,
  runs: (column) => [
    ...[...HOURS, DATED_HOURS].map((hours) => hoursRun(column, hours)),
    negativeRun(column),
  ],
};
