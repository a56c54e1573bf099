// A date is `YYYY-MM-DD` and an instant is `YYYY-MM-DDTHH:MM:SS.ffffffZ`, so both order as text.
import { DAY, fromWall } from './zone.js';

export interface Moment {
  /** Since 1970. */
  readonly seconds: number;
  readonly micros: number;
}

/** A date or a time as written. */
export interface WrittenTime {
  readonly wall: number;
  readonly micros: number;
  readonly hasTime: boolean;
  readonly offset: number | undefined;
  /** Whether it has non-zero digits beyond microseconds. */
  readonly finer: boolean;
}

const FIRST_SECOND = -62_135_596_800;
const LAST_SECOND = 253_402_300_799;

const WRITTEN =
  /^(\d{4})-(\d\d)-(\d\d)(?:(?:T|[\s\u0085\u200b]+)(\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?(?:[\s\u0085\u200b]*(Z)|(?:[\s\u0085\u200b]*([+-])|[\s\u0085\u200b]+)(\d\d)(?:(?::|(?=\d\d$))(\d\d)(?::(\d\d))?)?)?)?$/i;

/** Undefined unless the text has the right form and names a real day and time. */
export function parseTime(text: string): WrittenTime | undefined {
  const match = WRITTEN.exec(text);
  if (match === null) {
    return undefined;
  }
  const part = (group: number): number => Number(match[group] ?? 0);
  const day = dayStart(part(1), part(2), part(3));
  if (
    part(1) === 0 ||
    part(2) < 1 ||
    part(2) > 12 ||
    part(3) < 1 ||
    day >= dayStart(part(1), part(2) + 1, 1)
  ) {
    return undefined;
  }
  if (
    part(4) > 23 ||
    part(5) > 59 ||
    part(6) > 59 ||
    part(10) > 23 ||
    part(11) > 59 ||
    part(12) > 59
  ) {
    return undefined;
  }
  const fraction = match[7] ?? '';
  const offset = (part(10) * 3600 + part(11) * 60 + part(12)) * (match[9] === '-' ? -1 : 1);
  return {
    wall: day + part(4) * 3600 + part(5) * 60 + part(6),
    micros: Number(fraction.slice(0, 6).padEnd(6, '0')),
    hasTime: match[4] !== undefined,
    offset: match[8] === undefined && match[10] === undefined ? undefined : offset,
    finer: /[1-9]/.test(fraction.slice(6)),
  };
}

/** `month` and `day` may overflow into the next unit. */
export function dayStart(year: number, month: number, day: number): number {
  // Date.UTC takes the years 0 to 99 for 1900 to 1999. The calendar repeats every 400 years.
  return Date.UTC(year + 400, month - 1, day) / 1000 - 146_097 * DAY;
}

export function momentOf(time: WrittenTime, zone: string): Moment {
  const seconds = time.offset === undefined ? fromWall(zone, time.wall) : time.wall - time.offset;
  return { seconds, micros: time.micros };
}

export function momentOfMillis(millis: number): Moment {
  const seconds = Math.floor(millis / 1000);
  return { seconds, micros: Math.floor((millis - seconds * 1000) * 1000) };
}

export function isInRange(seconds: number): boolean {
  return seconds >= FIRST_SECOND && seconds <= LAST_SECOND;
}

/** A moment outside the years 1 to 9999 becomes the first or the last instant. */
export function formatInstant({ seconds, micros }: Moment): string {
  if (seconds < FIRST_SECOND) {
    return '0001-01-01T00:00:00.000000Z';
  }
  if (seconds > LAST_SECOND) {
    return '9999-12-31T23:59:59.999999Z';
  }
  // Quicker than toISOString.
  const date = new Date(seconds * 1000);
  const pad = (part: number, width = 2): string => String(part).padStart(width, '0');
  const day = `${pad(date.getUTCFullYear(), 4)}-${pad(date.getUTCMonth() + 1)}-${pad(date.getUTCDate())}`;
  return `${day}T${pad(date.getUTCHours())}:${pad(date.getUTCMinutes())}:${pad(date.getUTCSeconds())}.${pad(micros, 6)}Z`;
}

export function parseInstant(instant: string): Moment {
  return {
    seconds: Date.parse(`${instant.slice(0, 19)}Z`) / 1000,
    micros: Number(instant.slice(20, 26)),
  };
}

export function formatDate(wall: number): string {
  return formatInstant({ seconds: wall, micros: 0 }).slice(0, 10);
}
