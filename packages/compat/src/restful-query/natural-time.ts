// Times in English, such as `2 weeks ago` or `last friday at 5pm`.
import type { FieldType, TimeUnit, Value } from '@filterspec/core';
import {
  type Clock,
  dayStart,
  formatDate,
  formatInstant,
  momentOf,
  offsetAt,
  resolveStorageZone,
} from '@filterspec/core/backend';
import { type Component, casual, type ParsedResult } from 'chrono-node/en';
import type { Token } from '../common/origin.js';
import type { Request } from '../common/request.js';
import type { ValueReader } from '../sql-style/sql-filter.js';

type Components = ParsedResult['start'];

const AGO = /^(\d{1,9}) (second|minute|hour|day|week|month|year)s? ago$/i;

/** An ISO date, alone or with a 24-hour time, which the binder reads. It cannot read `05:00 pm`. */
const ISO_TIME = /^\d{4}-\d\d-\d\d(?:$|[T ]\d\d:\d\d(?!.*[ap]m))/i;

/** Longer than any date in words. It bounds the time that chrono can spend on one value. */
const MAX_LENGTH = 100;

/** The columns that the gem reads as times by default. */
const DEFAULT_TIME_COLUMNS: ReadonlySet<string> = new Set(['created_at', 'updated_at']);

const FIRST_YEAR = 1;
const LAST_YEAR = 9999;
const SECONDS_PER_HOUR = 3600;
const SECONDS_PER_MINUTE = 60;
const MILLIS_PER_SECOND = 1000;
const MICROS_PER_MILLI = 1000;

/** Reads English in the values for dates and datetimes, outside lists, in the request's `tz`. */
export function naturalTimeReader({ now, native }: Request): ValueReader {
  return (value, knownType, { op, path }) => {
    const type = knownType ?? typeByName(path);
    const isTime = type === 'date' || type === 'datetime';
    if (!isTime || typeof value !== 'string' || op === 'in') {
      return value;
    }
    return naturalTime(value, type, { now, zone: zoneOf(native.query.tz) });
  };
}

/** For a field of unknown type, as when the CLI converts a request without a database. */
function typeByName(path: readonly Token[]): FieldType | undefined {
  const column = path.at(-1)?.value ?? '';
  return DEFAULT_TIME_COLUMNS.has(column) ? 'datetime' : undefined;
}

function zoneOf(tz = 'UTC'): string {
  try {
    return resolveStorageZone(tz);
  } catch {
    // The binder refuses this zone later, together with the request's other faults.
    return 'UTC';
  }
}

/** Text that is not wholly one time in English stays as it is, for the binder to read or refuse. */
function naturalTime(written: string, type: FieldType, clock: Clock): Value {
  const text = written.trim();
  if (text.length > MAX_LENGTH || ISO_TIME.test(text)) {
    return written;
  }
  return relativeTime(text) ?? absoluteTime(text, type, clock) ?? written;
}

/** `now` and `2 weeks ago` have native forms, which stay relative when the query is printed. */
function relativeTime(text: string): Value | undefined {
  if (text.toLowerCase() === 'now') {
    return { time: 'now' };
  }
  const [, digits, unit] = AGO.exec(text) ?? [];
  if (unit === undefined) {
    return undefined;
  }
  // A unary minus would make `0 days ago` a negative zero.
  const amount = 0 - Number(digits);
  return { time: 'now', shifts: [{ amount, unit: unit.toLowerCase() as TimeUnit }] };
}

/** The date or the instant that chrono reads in the text, in ISO form. */
function absoluteTime(text: string, type: FieldType, clock: Clock): string | undefined {
  const components = parseEnglish(text, clock);
  if (components === undefined) {
    return undefined;
  }
  const part = (name: Component): number => components.get(name) ?? 0;
  const year = part('year');
  const day = dayStart(year, part('month'), part('day'));
  if (Number.isNaN(day) || year < FIRST_YEAR || year > LAST_YEAR) {
    return undefined;
  }
  if (type === 'date') {
    return formatDate(day);
  }

  const wall =
    day + part('hour') * SECONDS_PER_HOUR + part('minute') * SECONDS_PER_MINUTE + part('second');
  const micros = part('millisecond') * MICROS_PER_MILLI;
  // Chrono only knows the zone's offset as of now, which is wrong across a change to summer time.
  // So its offset is used only where it is certain, and otherwise the zone's rules apply.
  let offset: number | undefined;
  if (components.isCertain('timezoneOffset')) {
    offset = part('timezoneOffset') * SECONDS_PER_MINUTE;
  }
  const moment = momentOf({ wall, offset, micros, hasTime: true, finer: false }, clock.zone);
  return formatInstant(moment);
}

/** Chrono also finds a time inside other words, and ranges. Neither counts here. */
function parseEnglish(text: string, clock: Clock): Components | undefined {
  const nowSeconds = Math.floor(clock.now / MILLIS_PER_SECOND);
  const offsetMinutes = offsetAt(clock.zone, nowSeconds) / SECONDS_PER_MINUTE;
  const [result] = casual.parse(text, { instant: new Date(clock.now), timezone: offsetMinutes });
  if (result === undefined || result.text !== text || result.end) {
    return undefined;
  }
  return result.start;
}
