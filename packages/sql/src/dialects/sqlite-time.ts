// SQLite has no time type. Each ORM stores its own form, and a column default stores yet another.

import type { Storage } from '@filterspec/core';
import {
  type Comparison,
  DAY,
  formatDate,
  formatInstant,
  parseInstant,
} from '@filterspec/core/backend';
import { allOf, anyOf, compared, numeral, raw, type Sql, sql, timeText } from '../sql.js';
import type { Bound, Expression, SqlType } from './dialect.js';

const PERIOD_FORMATS = { year: raw("'%Y'"), month: raw("'%Y-%m'"), day: raw("'%Y-%m-%d'") };

export function storageOf({ type, storage }: SqlType): Storage {
  return storage ?? (type === 'date' ? 'text' : 'mixed');
}

/** `YYYY-MM-DD HH:MM:SS.ffffff` in UTC. SQLite's own functions would round the fraction to milliseconds. */
function normalised(column: Sql): Sql {
  const fromMillis = sql`strftime('%Y-%m-%d %H:%M:%f', ${column} / 1000.0, 'unixepoch') || '000'`;
  const seconds = sql`datetime(substr(${column}, 1, 19) || ltrim(substr(${column}, 20), '.0123456789'))`;
  const fraction = sql`substr(printf('%.6f', CAST(substr(${column}, 20, 7) AS REAL)), 2)`;
  return sql`CASE WHEN typeof(${column}) <> 'text' THEN ${fromMillis} WHEN substr(${column}, 20, 1) = '.' THEN ${seconds} || ${fraction} ELSE datetime(${column}) || '.000000' END`;
}

export function orderedTime({ sql: column, type }: Expression): Sql {
  if (storageOf(type) !== 'mixed') {
    return column;
  }
  if (type.type === 'datetime') {
    return normalised(column);
  }
  return sql`CASE typeof(${column}) WHEN 'text' THEN substr(${column}, 1, 10) ELSE date(${column} / 1000.0, 'unixepoch') END`;
}

const spaced = (instant: string): string => `${instant.slice(0, 10)} ${instant.slice(11, -1)}`;

export function instantBound(wall: string, _offset: number, type: SqlType): Bound {
  const { seconds, micros } = parseInstant(wall);
  const belowMillis = micros % 1000 === 0 ? 0 : -1;
  switch (storageOf(type)) {
    case 'epoch-s':
      return { sql: numeral(seconds), side: micros === 0 ? 0 : -1 };
    case 'epoch-ms':
      return { sql: numeral(seconds * 1000 + Math.floor(micros / 1000)), side: belowMillis };
    case 'iso':
      return { sql: timeText(`${wall.slice(0, 23)}Z`), side: belowMillis };
    default:
      return { sql: timeText(spaced(wall)), side: 0 };
  }
}

export function compareInstant(
  { sql: column, type }: Expression,
  op: Comparison,
  wall: string,
): Sql | undefined {
  const storage = storageOf(type);
  if (storage === 'text') {
    return compareText(column, op, wall);
  }
  return storage === 'mixed' ? compareMixed(column, op, wall) : undefined;
}

/** However many zeros or whatever ` +00:00` follows it, a time's text is at least its own shortest form. */
function compareText(column: Sql, op: Comparison, wall: string): Sql {
  const shortest = (instant: string): Sql => timeText(spaced(instant).replace(/\.?0*$/, ''));
  const { seconds, micros } = parseInstant(wall);
  const next = formatInstant(
    micros === 999_999 ? { seconds: seconds + 1, micros: 0 } : { seconds, micros: micros + 1 },
  );
  const [from, beyond] = [shortest(wall), next === wall ? timeText('9999-99') : shortest(next)];
  if (op === 'eq') {
    return allOf([sql`${column} >= ${from}`, sql`${column} < ${beyond}`]);
  }
  return sql`${column} ${raw(op === 'lt' || op === 'le' ? '<' : '>=')} ${op === 'lt' || op === 'ge' ? from : beyond}`;
}

/**
 * Numbers sort before text, and an offset moves a text's date by a day at most. So ranges of the bare column,
 * which its index serves, decide all but the rows of three days.
 */
function compareMixed(column: Sql, op: Comparison, wall: string): Sql {
  const { seconds, micros } = parseInstant(wall);
  const millis = numeral(
    seconds * 1000 + Math.floor(micros / 1000) + (micros % 1000 === 0 ? 0 : 0.5),
  );
  const from = timeText(formatDate(seconds - DAY));
  const beyond = timeText(`${formatDate(seconds + DAY)}Z`);
  const exact = compared(normalised(column), op, timeText(spaced(wall)));
  const asNumber = compared(column, op, millis);
  if (op === 'eq') {
    return anyOf([asNumber, allOf([sql`${column} >= ${from}`, sql`${column} < ${beyond}`, exact])]);
  }
  if (op === 'lt' || op === 'le') {
    const asText = allOf([sql`${column} >= ''`, anyOf([sql`${column} < ${from}`, exact])]);
    return allOf([sql`${column} < ${beyond}`, anyOf([asNumber, asText])]);
  }
  const asText = allOf([sql`${column} >= ${from}`, anyOf([sql`${column} >= ${beyond}`, exact])]);
  return anyOf([allOf([asNumber, sql`${column} < ''`]), asText]);
}

export function periodOf(
  expression: Expression,
  shift: Sql | undefined,
  period: 'year' | 'month' | 'day',
): Sql {
  const { sql: column, type } = expression;
  const storage = storageOf(type);
  const time = storage.startsWith('epoch')
    ? sql`${column}${raw(storage === 'epoch-ms' ? ' / 1000.0' : '')}, 'unixepoch'`
    : sql`substr(${orderedTime(expression)}, 1, 19)`;
  const text = sql`strftime(${PERIOD_FORMATS[period]}, ${time}${shift === undefined ? raw('') : sql`, (${shift}) || ' seconds'`})`;
  return period === 'year' ? sql`CAST(${text} AS INTEGER)` : text;
}
