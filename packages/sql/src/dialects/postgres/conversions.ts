import { EMPTY, list, numeral, sql, timeText, value } from '../../sql.js';
import { FALSE_LIST, TRUE_LIST } from '../common/booleans.js';
import type { Casts } from '../common/conversions/casts.js';
import { itemReadingsFrom } from '../common/conversions/items.js';
import { listReading } from '../common/conversions/lists.js';
import { numberConversions } from '../common/conversions/numbers.js';
import { type End, runOf } from '../common/conversions/run.js';
import { stringConversions } from '../common/conversions/strings.js';
import { timeConversions } from '../common/conversions/times.js';
import type { Expression } from '../expression.js';
import type { ConversionDialect } from '../jobs/conversions.js';
import type { Reading } from '../jobs/readings.js';
import { readInetText } from './inet-text.js';
import { readJsonText } from './json-text.js';
import { readTime } from './readings/times.js';
import { asText, exactText } from './text.js';

/** An amount that `money` can hold, however many places the locale gives it. */
const MAX_SAFE_MONEY = 1e14;

const casts: Casts = {
  text: exactText,
  matches: (text, pattern) => sql`${text} ~ ${value(`^(?:${pattern})$`)}`,
  part: (text, pattern) => sql`substring(${text}, ${asText(value(pattern))})`,
  integer: (number) => sql`CAST(${number} AS bigint)`,
  double: (digits) => sql`CAST(${digits} AS float8)`,
  wallTime(time, isDigits) {
    const readable = isDigits ? sql`overlay(${time} PLACING ' ' FROM 9 FOR 0)` : time;
    return sql`CAST(${readable} AS timestamp)`;
  },
  later(time, seconds, micros) {
    const rest = micros === undefined ? EMPTY : sql` + (${micros}) * INTERVAL '1 microsecond'`;
    return sql`(${time} + (${seconds}) * INTERVAL '1 second'${rest})`;
  },
  secondsOf: (time) => sql`CAST(floor(EXTRACT(EPOCH FROM ${time})) AS bigint)`,
  // Going by seconds since 1970 keeps the session's zone out.
  dayOf: (time) =>
    sql`CAST(to_timestamp(floor(EXTRACT(EPOCH FROM ${time}))) AT TIME ZONE 'UTC' AS date)`,
  timeLiteral: (time) => timeText(`${time}+00`),
  step(number, limits, results) {
    const bucket = sql`width_bucket(${number}, CAST(ARRAY[${list(limits.map(numeral))}] AS bigint[]))`;
    return sql`(ARRAY[${list(results.map(numeral))}])[${bucket} + 1]`;
  },
};

/** Money prints as `lc_monetary` says, such as `1.234,50 €`. A cast to numeric does not. */
function readMoney({ sql: column }: Expression): Reading {
  // Rounding an end to a whole cent passes no stored amount.
  const asMoney: End = (amount) => {
    if (Math.abs(Number(amount)) >= MAX_SAFE_MONEY) {
      return undefined;
    }
    return sql`CAST(CAST(${numeral(String(amount))} AS numeric) AS money)`;
  };
  return {
    sql: sql`CAST(${column} AS numeric)`,
    ordinary: {},
    runs: [runOf(column, asMoney, asMoney)],
    mayBeNull: sql`${column} IS NULL`,
    isConversion: true,
  };
}

/** For an enum or a document, to which the usual reading cannot give the literal `'1'`. */
function readPrintedBoolean({ sql: column }: Expression): Reading {
  const text = exactText(column);
  return {
    sql: sql`CASE WHEN ${text} IN (${FALSE_LIST}) THEN FALSE WHEN ${text} IN (${TRUE_LIST}) THEN TRUE END`,
    isConversion: true,
  };
}

const numbers = numberConversions(casts);

/** Columns and elements of another type than their field, on PostgreSQL. */
export const conversions: ConversionDialect = {
  conversions: {
    ...numbers,
    ...timeConversions(casts, readTime),
    decimal: { ...numbers.decimal, money: readMoney },
    inet: { varchar: readInetText },
    boolean: { varchar: readPrintedBoolean },
    string: { ...stringConversions(asText), money: (column) => ({ sql: asText(column.sql) }) },
    json: { 'json-text': readJsonText },
    array: {
      'json-text': readJsonText,
      cast: (column) => listReading(sql`to_jsonb(${column.sql})`),
      csv: (column) => listReading(sql`to_jsonb(string_to_array(${exactText(column.sql)}, ','))`),
    },
  },
  itemReadings: itemReadingsFrom(casts),
};
