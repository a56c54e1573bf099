// Reads the literals of dates and datetimes: `2024-03-10`, `2024-03-10T12:30Z`, `today - 2 days`.
import { invalidValue, quote, Refusal } from '../errors.js';
import type { RelativeTime, TimeShift, Value } from '../syntax/ast.js';
import { spellingOf } from './literal.js';
import {
  DATE_LENGTH,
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
import { DAY, fromWall, HOUR, MINUTE, toWall } from './zone.js';

/** What gives `now`, `today` and a time without an offset their meaning in one request. */
export interface Clock {
  /** The request's time zone. */
  readonly zone: string;
  /** Milliseconds since 1970, read once per request. */
  readonly now: number;
}

/** Either a whole day, given by its midnight as a wall time, or one instant. */
type When = { readonly day: number } | Moment;

const MAX_SHIFTS = 8;
const LAST_MICROSECOND = 999_999;
const DAYS_IN_WEEK = 7;
const MONTHS_IN_YEAR = 12;
const SECONDS_IN = { second: 1, minute: MINUTE, hour: HOUR };

/** Such as `03/10/2024`. */
const YEAR_LAST = /^\d{1,2}[/.-]\d{1,2}[/.-]\d{2,4}\b/;

/** The right form, whether or not there is such a day: `2024-02-30` has it. */
const ISO_SHAPE = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?Z?)?$/;

/** The canonical date of a literal. Throws a `Refusal` if it is none, or has a time of day. */
export function readDate(value: Value, clock: Clock): string {
  const when = readWhen(value, clock);
  if ('day' in when) {
    return formatDate(when.day);
  }
  if (typeof value === 'string') {
    const date = value.slice(0, DATE_LENGTH);
    throw invalidValue(`${quote(value)} has a time of day, but the field is a date.`, [date]);
  }
  // A relative time such as `now - 3 hours` stands for the day on which it falls.
  return formatDate(toWall(clock.zone, when.seconds));
}

/**
 * The first and the last instant that a literal stands for. They differ for a whole day. Throws a
 * `Refusal` if the literal is no date or time.
 */
export function readInstants(value: Value, clock: Clock): [first: string, last: string] {
  const when = readWhen(value, clock);
  const first = formatInstant(startOf(when, clock.zone));
  if (!('day' in when)) {
    return [first, first];
  }
  const nextMidnight = fromWall(clock.zone, when.day + DAY);
  return [first, formatInstant({ seconds: nextMidnight - 1, micros: LAST_MICROSECOND })];
}

function startOf(when: When, zone: string): Moment {
  if ('day' in when) {
    return { seconds: fromWall(zone, when.day), micros: 0 };
  }
  return when;
}

function readWhen(value: Value, clock: Clock): When {
  if (typeof value === 'object' && value !== null && 'time' in value) {
    return resolveRelative(value, clock);
  }
  const time = readWritten(spellingOf(value));
  if (!time.hasTime) {
    return { day: time.wall };
  }
  return checkRange(momentOf(time, clock.zone));
}

function readWritten(text: string): WrittenTime {
  const time = parseTime(text);
  if (time === undefined) {
    throw notATime(text);
  }
  if (time.finer) {
    throw invalidValue(`${quote(text)} is finer than a microsecond.`);
  }
  return time;
}

function notATime(text: string): Refusal {
  if (YEAR_LAST.test(text)) {
    return invalidValue(
      `${quote(text)} could have the day or the month first. Write a date as YYYY-MM-DD.`,
    );
  }
  if (ISO_SHAPE.test(text)) {
    return invalidValue(`${quote(text)} is not on the calendar or the clock.`);
  }
  return invalidValue(
    `${quote(text)} is not a date or time. Write 2024-03-10, 2024-03-10T12:30:00Z or now - 2 days.`,
  );
}

function resolveRelative({ time, shifts = [] }: RelativeTime, clock: Clock): When {
  if (shifts.length > MAX_SHIFTS) {
    throw new Refusal('limit_exceeded', `A time has at most ${MAX_SHIFTS} shifts.`);
  }
  const now = momentOfMillis(clock.now);
  let when: When = now;
  if (time === 'today') {
    when = { day: midnightOf(toWall(clock.zone, now.seconds)) };
  }
  for (const shift of shifts) {
    when = checkRange(applyShift(when, shift, clock.zone));
  }
  return when;
}

/**
 * Hours and less are elapsed time. Days and more move the calendar and keep the time on the clock,
 * so `now - 1 day` is 23 or 25 hours ago across a change of daylight saving time.
 */
function applyShift(when: When, { amount, unit }: TimeShift, zone: string): When {
  if (unit === 'second' || unit === 'minute' || unit === 'hour') {
    const { seconds, micros } = startOf(when, zone);
    return { seconds: seconds + amount * SECONDS_IN[unit], micros };
  }
  // In an hour that the clocks repeat, going to wall time and back would move the instant.
  if (amount === 0) {
    return when;
  }
  if ('day' in when) {
    return { day: moveCalendar(when.day, amount, unit) };
  }
  const wall = moveCalendar(toWall(zone, when.seconds), amount, unit);
  // `Intl` throws for a time far out of range. Unconverted, it reaches `checkRange` and is refused.
  if (!isInRange(wall)) {
    return { day: wall };
  }
  return { seconds: fromWall(zone, wall), micros: when.micros };
}

function moveCalendar(
  wall: number,
  amount: number,
  unit: 'day' | 'week' | 'month' | 'year',
): number {
  switch (unit) {
    case 'day':
      return wall + amount * DAY;
    case 'week':
      return wall + amount * DAYS_IN_WEEK * DAY;
    case 'month':
      return addMonths(wall, amount);
    case 'year':
      return addMonths(wall, amount * MONTHS_IN_YEAR);
  }
}

/** A day that the new month lacks becomes its last: a month after 31 March is 30 April. */
function addMonths(wall: number, months: number): number {
  const date = new Date(wall * 1000);
  const monthsSinceYearZero = date.getUTCFullYear() * MONTHS_IN_YEAR + date.getUTCMonth() + months;
  const year = Math.floor(monthsSinceYearZero / MONTHS_IN_YEAR);
  const month = (monthsSinceYearZero % MONTHS_IN_YEAR) + 1;
  const sameDay = dayStart(year, month, date.getUTCDate());
  const lastDay = dayStart(year, month + 1, 0);
  const timeOfDay = wall - midnightOf(wall);
  return Math.min(sameDay, lastDay) + timeOfDay;
}

function midnightOf(wall: number): number {
  return Math.floor(wall / DAY) * DAY;
}

function checkRange(when: When): When {
  const seconds = 'day' in when ? when.day : when.seconds;
  if (!isInRange(seconds)) {
    throw invalidValue('This time is outside the years 1 to 9999.');
  }
  return when;
}
