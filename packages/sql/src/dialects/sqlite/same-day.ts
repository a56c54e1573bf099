// Reading a time takes longer than grouping its row. So a time in one of the usual layouts stands
// for the start of its part of the day, and only one row of each part is read. Any other value
// stands for itself.
import type { Storage } from '@filterspec/core';
import { DAY } from '@filterspec/core/backend';
import { allOf, anyOf, list, numeral, raw, type Sql, sql } from '../../sql.js';
import type { Expression } from '../expression.js';
import type { Shift } from '../jobs/groups.js';
import { storageOf } from './time-forms/index.js';

/** The seconds of a stored day from `from` up to `to`. */
interface Part {
  readonly from: number;
  readonly to: number;
}

/** The date and what follows it. Rows of one key share these, so they need no test. */
const DATE_LENGTH = '2024-03-10T'.length;
const TIME_LENGTH = '12:34:56'.length;
const HOUR_PATTERNS = ['[01][0-9]', '2[0-3]'];

/**
 * What may follow the seconds of a text that has a reading and no offset, the commonest first. `0`
 * stands for any digit.
 */
const ENDINGS: Readonly<Partial<Record<Storage, readonly string[]>>> = {
  mixed: ['', '.000', '.000Z', '.000 +00:00', '.000000', 'Z'],
  text: ['', '.000', '.000000'],
  iso: ['.000Z'],
};
const ENDING_IN_UTC = '.000 +00:00';

const UNITS_PER_SECOND: Readonly<Partial<Record<Storage, number>>> = {
  mixed: 1000,
  'epoch-ms': 1000,
  'epoch-s': 1,
};

/** The parts of a stored day within which no shift passes midnight. */
function partsOf({ least, most }: Pick<Shift, 'least' | 'most'>): Part[] {
  const earliestMidnight = ((-most % DAY) + DAY) % DAY;
  const latestMidnight = earliestMidnight + most - least;
  const parts = [
    { from: Math.max(0, latestMidnight - DAY), to: earliestMidnight },
    { from: latestMidnight, to: DAY },
  ];
  return parts.filter(({ from, to }) => from < to);
}

function clockText(seconds: number): string {
  const fields = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return fields.map((field) => String(field).padStart(2, '0')).join(':');
}

/** The key of the part that a row is in, or else the column. `bound` writes a time of day. */
function keyOfPart(
  column: Sql,
  parts: readonly Part[],
  timeOfDay: Sql,
  bound: (seconds: number) => Sql,
  keyAt: (seconds: number) => Sql,
): Sql {
  if (parts[0]?.from === 0 && parts[0].to === DAY) {
    return keyAt(0);
  }
  const cases = parts.map(({ from, to }) => {
    const isAfterStart = from > 0 ? [sql`${timeOfDay} >= ${bound(from)}`] : [];
    const isBeforeEnd = to < DAY ? [sql`${timeOfDay} < ${bound(to)}`] : [];
    return sql`WHEN ${allOf([...isAfterStart, ...isBeforeEnd])} THEN ${keyAt(from)}`;
  });
  return sql`CASE ${list(cases, ' ')} ELSE ${column} END`;
}

function hasLayout(column: Sql, ending: string): Sql {
  const endingPattern = ending.replace(/^\.0+/, (digits) => digits.replaceAll('0', '[0-9]'));
  // A `?` would be a placeholder to some ORMs, and a bracket takes longer to match.
  const anyDate = raw(`char(${Array(DATE_LENGTH).fill('?'.charCodeAt(0)).join(', ')})`);
  const patterns = HOUR_PATTERNS.map((hour) => `'${hour}:[0-5][0-9]:[0-5][0-9]${endingPattern}'`);
  return anyOf(patterns.map((pattern) => sql`${column} GLOB (${anyDate} || ${raw(pattern)})`));
}

/** The key is itself a time in the first layout, so a row that stands for itself cannot clash. */
function textCase(column: Sql, endings: readonly string[], parts: readonly Part[]): Sql {
  const byLength = new Map<number, Sql[]>();
  for (const ending of endings) {
    const length = DATE_LENGTH + TIME_LENGTH + ending.length;
    byLength.set(length, [...(byLength.get(length) ?? []), hasLayout(column, ending)]);
  }
  const tests = [...byLength].map(
    ([length, layouts]) => sql`WHEN ${numeral(length)} THEN ${anyOf(layouts)}`,
  );
  const date = sql`substr(${column}, 1, ${numeral(DATE_LENGTH)})`;
  const key = keyOfPart(
    column,
    parts,
    sql`substr(${column}, ${numeral(DATE_LENGTH + 1)})`,
    (seconds) => raw(`'${clockText(seconds)}'`),
    (seconds) => sql`${date} || ${raw(`'${clockText(seconds)}${endings[0]}'`)}`,
  );
  // The length of a text would end at a NUL, as GLOB does.
  const isUsual = sql`CASE length(CAST(${column} AS BLOB)) ${list(tests, ' ')} END`;
  return sql`WHEN 'text' THEN CASE WHEN ${isUsual} THEN ${key} ELSE ${column} END`;
}

function numberCase(column: Sql, unitsPerSecond: number, parts: readonly Part[]): Sql {
  const units = (seconds: number): Sql => numeral(seconds * unitsPerSecond);
  const timeOfDay = sql`${column} % ${units(DAY)}`;
  const keyAt = (seconds: number): Sql => sql`${column} - ${timeOfDay} + ${units(seconds)}`;
  const key = keyOfPart(column, parts, timeOfDay, units, keyAt);
  return sql`WHEN 'integer' THEN CASE WHEN ${column} >= 0 THEN ${key} ELSE ${column} END`;
}

/** A value that only rows of one day share. */
export function sameDayKey(
  { type, field, source }: Expression,
  shift: Shift | undefined,
): Sql | undefined {
  const parts = partsOf(shift ?? { least: 0, most: 0 });
  if (
    type.type !== 'datetime' ||
    field === undefined ||
    source === undefined ||
    parts.length === 0
  ) {
    return undefined;
  }
  const storage = storageOf(field);
  const cases: Sql[] = [];
  const endings = ENDINGS[storage];
  if (endings !== undefined) {
    const isTextInUtc = storage === 'text' && (field.zone ?? 'UTC') === 'UTC';
    cases.push(textCase(source.column, isTextInUtc ? [...endings, ENDING_IN_UTC] : endings, parts));
  }
  const unitsPerSecond = UNITS_PER_SECOND[storage];
  if (unitsPerSecond !== undefined) {
    cases.push(numberCase(source.column, unitsPerSecond, parts));
  }
  return sql`CASE typeof(${source.column}) ${list(cases, ' ')} ELSE ${source.column} END`;
}
