import { invalidValue, quote, Refusal } from '../errors.js';
import type { RelativeTime, TimeShift, Value } from '../syntax/ast.js';
import { printValue } from '../syntax/print.js';
import {
  dayStart,
  formatDate,
  formatInstant,
  isInRange,
  type Moment,
  momentOf,
  momentOfMillis,
  parseTime,
  type WrittenTime,
} from './time.js';
import { DAY, fromWall, toWall } from './zone.js';

export interface Clock {
  readonly zone: string;
  /** Milliseconds since 1970, read once per request. */
  readonly now: number;
}

/** Either a whole day, given by its midnight as a wall time, or one instant. */
type When = { readonly day: number } | Moment;

const MAX_SHIFTS = 8;
const SECONDS_IN = { second: 1, minute: 60, hour: 3600 };

export function readDate(value: Value, clock: Clock): string {
  const when = readWhen(value, clock);
  if ('day' in when) {
    return formatDate(when.day);
  }
  if (typeof value === 'string') {
    throw invalidValue(`${quote(value)} has a time of day, but the field is a date.`, [
      value.slice(0, 10),
    ]);
  }
  return formatDate(toWall(clock.zone, when.seconds));
}

/** The first and the last instant that a value stands for. They differ for a whole day. */
export function readInstants(value: Value, clock: Clock): [first: string, last: string] {
  const when = readWhen(value, clock);
  if (!('day' in when)) {
    return [formatInstant(when), formatInstant(when)];
  }
  return [
    formatInstant({ seconds: fromWall(clock.zone, when.day), micros: 0 }),
    formatInstant({ seconds: fromWall(clock.zone, when.day + DAY) - 1, micros: 999_999 }),
  ];
}

function readWhen(value: Value, clock: Clock): When {
  if (typeof value === 'object' && value !== null && 'time' in value) {
    return resolveRelative(value, clock);
  }
  const time = readWritten(typeof value === 'string' ? value : printValue(value));
  return time.hasTime ? checked(momentOf(time, clock.zone)) : { day: time.wall };
}

function readWritten(text: string): WrittenTime {
  const time = parseTime(text);
  if (time?.finer) {
    throw invalidValue(`${quote(text)} is finer than a microsecond.`);
  }
  if (time !== undefined) {
    return time;
  }
  if (/^\d{1,2}[/.-]\d{1,2}[/.-]\d{2,4}\b/.test(text)) {
    throw invalidValue(
      `${quote(text)} could have the day or the month first. Write a date as YYYY-MM-DD.`,
    );
  }
  if (/^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?Z?)?$/.test(text)) {
    throw invalidValue(`${quote(text)} is not on the calendar or the clock.`);
  }
  throw invalidValue(
    `${quote(text)} is not a date or time. Write 2024-03-10, 2024-03-10T12:30:00Z or now - 2 days.`,
  );
}

function resolveRelative({ time, shifts = [] }: RelativeTime, clock: Clock): When {
  if (shifts.length > MAX_SHIFTS) {
    throw new Refusal('limit_exceeded', `A time has at most ${MAX_SHIFTS} shifts.`);
  }
  const now = momentOfMillis(clock.now);
  let when: When =
    time === 'now' ? now : { day: Math.floor(toWall(clock.zone, now.seconds) / DAY) * DAY };
  for (const shift of shifts) {
    when = checked(shifted(when, shift, clock.zone));
  }
  return when;
}

/** Hours and less are elapsed time. Days and more move the calendar and keep the time on the clock. */
function shifted(when: When, { amount, unit }: TimeShift, zone: string): When {
  if (unit === 'second' || unit === 'minute' || unit === 'hour') {
    const from = 'day' in when ? { seconds: fromWall(zone, when.day), micros: 0 } : when;
    return { seconds: from.seconds + amount * SECONDS_IN[unit], micros: from.micros };
  }
  if (amount === 0) {
    return when;
  }
  const wall = 'day' in when ? when.day : toWall(zone, when.seconds);
  const moved =
    unit === 'day' || unit === 'week'
      ? wall + amount * (unit === 'week' ? 7 : 1) * DAY
      : addMonths(wall, amount * (unit === 'year' ? 12 : 1));
  return 'day' in when || !isInRange(moved)
    ? { day: moved }
    : { seconds: fromWall(zone, moved), micros: when.micros };
}

function addMonths(wall: number, months: number): number {
  const date = new Date(wall * 1000);
  const index = date.getUTCFullYear() * 12 + date.getUTCMonth() + months;
  const [year, month] = [Math.floor(index / 12), (index % 12) + 1];
  const day = Math.min(dayStart(year, month, date.getUTCDate()), dayStart(year, month + 1, 0));
  return day + (wall - Math.floor(wall / DAY) * DAY);
}

function checked<T extends When>(when: T): T {
  if (isInRange('day' in when ? when.day : when.seconds)) {
    return when;
  }
  throw invalidValue('This time is outside the years 1 to 9999.');
}
