// A date is `YYYY-MM-DD` and an instant is `YYYY-MM-DDTHH:MM:SS.ffffffZ`, so both order as text.
import { DAY, fromWall, HOUR, MINUTE } from './zone.js';

/** An instant as numbers. A `Date` would lose its microseconds. */
export interface Moment {
  /** Whole seconds since 1970. */
  readonly seconds: number;
  /** Microseconds into that second. */
  readonly micros: number;
}

/** A date or a time as it was written, before any zone is applied. */
export interface WrittenTime {
  /** The date and the time of day in seconds since 1970, counted as if they were UTC. */
  readonly wall: number;
  /** Microseconds into that second. */
  readonly micros: number;
  /** False for a date alone. */
  readonly hasTime: boolean;
  /** Seconds ahead of UTC, if the text has an offset or `Z`. */
  readonly offset: number | undefined;
  /** Whether it has non-zero digits beyond microseconds. */
  readonly finer: boolean;
}

/** The characters in a canonical date, with which a canonical instant also starts. */
export const DATE_LENGTH = 'YYYY-MM-DD'.length;

const FRACTION_START = 'YYYY-MM-DDTHH:MM:SS.'.length;
const FRACTION_DIGITS = 6;

const FIRST_INSTANT = '0001-01-01T00:00:00.000000Z';
const FIRST_SECOND = -62_135_596_800;
const LAST_INSTANT = '9999-12-31T23:59:59.999999Z';
const LAST_SECOND = 253_402_300_799;

// The Gregorian calendar repeats after this many years, which are this many days.
const CYCLE_YEARS = 400;
const CYCLE_DAYS = 146_097;

const CANONICAL_INSTANT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}Z$/;

const SPACE = String.raw`[\s\u0085\u200b]`;
const DATE = String.raw`(\d{4})-(\d\d)-(\d\d)`;
const TIME = String.raw`(\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?`;

/** A space alone counts as a plus sign, because a URL decodes an unescaped `+02:00` to ` 02:00`. */
const OFFSET_SIGN = `(?:${SPACE}*([+-])|${SPACE}+)`;

/** `02`, `0230`, `02:30` or `02:30:15`. */
const OFFSET_SIZE = String.raw`(\d\d)(?:(?::|(?=\d\d$))(\d\d)(?::(\d\d))?)?`;

const ZONE = `(?:${SPACE}*(Z)|${OFFSET_SIGN}${OFFSET_SIZE})`;
const WRITTEN = /* @__PURE__ */ new RegExp(`^${DATE}(?:(?:T|${SPACE}+)${TIME}${ZONE}?)?$`, 'i');

/** The groups of `WRITTEN`. Named groups would make an object for each cell that is read. */
const GROUP = {
  year: 1,
  month: 2,
  day: 3,
  hour: 4,
  minute: 5,
  second: 6,
  fraction: 7,
  utc: 8,
  offsetSign: 9,
  offsetHour: 10,
  offsetMinute: 11,
  offsetSecond: 12,
} as const;

/**
 * Reads an ISO 8601 date, with or without a time and an offset. Undefined unless the text has that
 * form and names a real day and time.
 */
export function parseTime(text: string): WrittenTime | undefined {
  const match = WRITTEN.exec(text);
  if (match === null) {
    return undefined;
  }
  const part = (group: number): number => Number(match[group] ?? 0);
  const midnight = realDayStart(part(GROUP.year), part(GROUP.month), part(GROUP.day));
  const timeOfDay = clockSeconds(part(GROUP.hour), part(GROUP.minute), part(GROUP.second));
  const offsetSize = clockSeconds(
    part(GROUP.offsetHour),
    part(GROUP.offsetMinute),
    part(GROUP.offsetSecond),
  );
  if (midnight === undefined || timeOfDay === undefined || offsetSize === undefined) {
    return undefined;
  }
  const fraction = match[GROUP.fraction] ?? '';
  const hasOffset = match[GROUP.utc] !== undefined || match[GROUP.offsetHour] !== undefined;
  const offset = match[GROUP.offsetSign] === '-' ? -offsetSize : offsetSize;
  return {
    wall: midnight + timeOfDay,
    micros: Number(fraction.slice(0, FRACTION_DIGITS).padEnd(FRACTION_DIGITS, '0')),
    hasTime: match[GROUP.hour] !== undefined,
    offset: hasOffset ? offset : undefined,
    finer: /[1-9]/.test(fraction.slice(FRACTION_DIGITS)),
  };
}

/** Undefined for a day that the calendar lacks, such as 30 February. */
function realDayStart(year: number, month: number, day: number): number | undefined {
  if (year === 0 || month < 1 || month > 12 || day < 1) {
    return undefined;
  }
  const start = dayStart(year, month, day);
  const nextMonthStart = dayStart(year, month + 1, 1);
  return start < nextMonthStart ? start : undefined;
}

/** Seconds since midnight. Undefined for a time that no clock shows, such as 24:00. */
function clockSeconds(hour: number, minute: number, second: number): number | undefined {
  if (hour > 23 || minute > 59 || second > 59) {
    return undefined;
  }
  return hour * HOUR + minute * MINUTE + second;
}

/**
 * A day's midnight in UTC, in seconds since 1970. January is 1. `month` and `day` may overflow into
 * the next unit, so day 0 is the last day of the month before.
 */
export function dayStart(year: number, month: number, day: number): number {
  // `Date.UTC` takes the years 0 to 99 for 1900 to 1999, so it is asked about one cycle later.
  const oneCycleLater = Date.UTC(year + CYCLE_YEARS, month - 1, day) / 1000;
  return oneCycleLater - CYCLE_DAYS * DAY;
}

/** The instant of a written time. `zone` applies only if the text had no offset of its own. */
export function momentOf(time: WrittenTime, zone: string): Moment {
  const { wall, offset, micros } = time;
  if (offset === undefined) {
    return { seconds: fromWall(zone, wall), micros };
  }
  return { seconds: wall - offset, micros };
}

/** The instant of a number of milliseconds since 1970, which may have a fraction. */
export function momentOfMillis(millis: number): Moment {
  const seconds = Math.floor(millis / 1000);
  return { seconds, micros: Math.floor((millis - seconds * 1000) * 1000) };
}

/** Whether a number of seconds since 1970 falls in the years 1 to 9999. */
export function isInRange(seconds: number): boolean {
  return seconds >= FIRST_SECOND && seconds <= LAST_SECOND;
}

/**
 * The canonical text of an instant, such as `2024-03-10T12:30:00.000000Z`. One outside the years 1
 * to 9999 becomes the first or the last instant of that range.
 */
export function formatInstant({ seconds, micros }: Moment): string {
  if (seconds < FIRST_SECOND) {
    return FIRST_INSTANT;
  }
  if (seconds > LAST_SECOND) {
    return LAST_INSTANT;
  }
  // Joining the parts is quicker than `toISOString`.
  const date = new Date(seconds * 1000);
  const year = pad(date.getUTCFullYear(), 4);
  const month = pad(date.getUTCMonth() + 1, 2);
  const day = pad(date.getUTCDate(), 2);
  const hour = pad(date.getUTCHours(), 2);
  const minute = pad(date.getUTCMinutes(), 2);
  const second = pad(date.getUTCSeconds(), 2);
  return `${year}-${month}-${day}T${hour}:${minute}:${second}.${pad(micros, FRACTION_DIGITS)}Z`;
}

function pad(part: number, width: number): string {
  return String(part).padStart(width, '0');
}

/** The inverse of `formatInstant`. It takes canonical text, and does not check it. */
export function parseInstant(instant: string): Moment {
  const wholeSeconds = instant.slice(0, FRACTION_START - 1);
  const fraction = instant.slice(FRACTION_START, FRACTION_START + FRACTION_DIGITS);
  return { seconds: Date.parse(`${wholeSeconds}Z`) / 1000, micros: Number(fraction) };
}

/** The `YYYY-MM-DD` of a wall time, which is in seconds since 1970 as if it were UTC. */
export function formatDate(wall: number): string {
  return formatInstant({ seconds: wall, micros: 0 }).slice(0, DATE_LENGTH);
}

/**
 * The canonical instant of a `Date`, of milliseconds since 1970, or of ISO 8601 text, which is in
 * UTC unless it has an offset. Undefined for anything else.
 */
export function canonicalInstant(value: unknown): string | undefined {
  if (typeof value === 'string') {
    const time = parseTime(value);
    if (time === undefined) {
      return undefined;
    }
    return CANONICAL_INSTANT.test(value) ? value : formatInstant(momentOf(time, 'UTC'));
  }
  const millis = value instanceof Date ? value.getTime() : value;
  if (typeof millis !== 'number' || !Number.isFinite(millis)) {
    return undefined;
  }
  return formatInstant(momentOfMillis(millis));
}
