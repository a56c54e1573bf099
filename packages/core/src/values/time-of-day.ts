// The values of the type `time`: times of day, and the durations that a TIME column can hold too.
// The canonical form is `09:30:00`, with a sign, a third digit of hours and a fraction as needed.
import { compareText } from './compare.js';

const FRACTION_DIGITS = 6;
const SECOND = 10 ** FRACTION_DIGITS;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;

/** The most microseconds that a time has, on either side of zero. */
export const LONGEST_TIME = 1000 * HOUR - 1;

/** The last time whose hours have two digits. From zero to here, times sort as their texts do. */
const LAST_IN_TEXT_ORDER = 100 * HOUR - 1;

const TIME_SYNTAX = /^(-?)(\d\d?|[1-9]\d\d):([0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)?$/;

/** A canonical time that is cut short after its hours or later, such as `17` or `17:3`. */
const START_SYNTAX = /^(-?(?:\d\d|[1-9]\d\d))(:(?:[0-5](?:\d:[0-5]?)?)?)?$/;

/** Where a database has no TIME type, Rails writes this before a time. */
export const PLACEHOLDER_DAY = '2000-01-01 ';

const AFTER_PLACEHOLDER_DAY = new RegExp(`^${PLACEHOLDER_DAY}(?=\\d\\d:\\d\\d:)`);

/** Like `parseTimeOfDay`, but a time with its seconds may follow `PLACEHOLDER_DAY`. */
export function parseStoredTime(text: string): number | undefined {
  return parseTimeOfDay(text.replace(AFTER_PLACEHOLDER_DAY, ''));
}

/** The microseconds of a text such as `9:30`, if it is a time. Further digits are cut off. */
function parseTimeOfDay(text: string): number | undefined {
  const [, sign, hours, minutes, seconds = '0', fraction = ''] = TIME_SYNTAX.exec(text) ?? [];
  if (hours === undefined) {
    return undefined;
  }
  const micros = Number(fraction.slice(0, FRACTION_DIGITS).padEnd(FRACTION_DIGITS, '0'));
  const size = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND + micros;
  return sign === '-' ? -size : size;
}

/** The canonical text of so many microseconds. */
export function formatTimeOfDay(micros: number): string {
  const size = Math.abs(micros);
  const parts = [size / HOUR, (size % HOUR) / MINUTE, (size % MINUTE) / SECOND];
  const whole = parts.map((part) => String(Math.floor(part)).padStart(2, '0')).join(':');
  const fraction = `.${String(size % SECOND).padStart(FRACTION_DIGITS, '0')}`;
  const sign = micros < 0 ? '-' : '';
  return sign + whole + fraction.replace(/\.?0*$/, '');
}

/**
 * A canonical time as one number that sorts as times do: its digits, with six of a fraction. So
 * `9:30` is 93,000,000,000. A database can make the same of a text without arithmetic.
 */
export function packTimeOfDay(time: string): number {
  const [whole = '', fraction = ''] = time.replaceAll(':', '').split('.');
  return Number(whole + fraction.padEnd(FRACTION_DIGITS, '0'));
}

/** Undoes `packTimeOfDay`. */
export function unpackTimeOfDay(packed: number): string {
  const digits = String(Math.abs(packed)).padStart('HHMMSS'.length + FRACTION_DIGITS, '0');
  const time = digits.replace(/(\d\d)(\d\d)(\d{6})$/, ':$1:$2.$3').replace(/\.?0*$/, '');
  return packed < 0 ? `-${time}` : time;
}

/** Like `parseTimeOfDay`, but undefined for a fraction that is finer than a microsecond. */
export function parseExactTime(text: string): number | undefined {
  return /\.\d{6}0*[1-9]/.test(text) ? undefined : parseTimeOfDay(text);
}

/** For the start of a time, such as `17:3`, the microseconds of the time that zeros make of it. */
export function parseStartOfTime(text: string): number | undefined {
  const [, hours, rest = ''] = START_SYNTAX.exec(text) ?? [];
  if (hours === undefined) {
    return undefined;
  }
  return parseTimeOfDay(hours + rest + ':00:00'.slice(rest.length));
}

/** The microseconds of the first time whose canonical text would sort after any other text. */
export function firstTimeAfter(text: string): number {
  if (compareText(text, '0') < 0) {
    return -LONGEST_TIME;
  }
  if (compareText(text, formatTimeOfDay(LAST_IN_TEXT_ORDER)) > 0) {
    return LONGEST_TIME + 1;
  }
  let low = 0;
  let high = LAST_IN_TEXT_ORDER;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (compareText(formatTimeOfDay(middle), text) > 0) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}
