import type { RelativeTime, TimeShift, TimeUnit } from '@filterspec/core';
import { refuse, relativeTimes } from './value.js';

/**
 * Whole amounts of time, applied in the order written: `{ months: -1, days: 2 }`. A negative amount
 * goes back. To repeat a unit, pass several objects.
 */
export type Shifts = { readonly [Unit in TimeUnit as `${Unit}s`]?: number };

/** A unit is printed as it is, so it must be one word. The server refuses an unknown one. */
const PLURAL_WORD = /^[a-z]+s$/;

function toShift([plural, amount]: [string, number]): TimeShift {
  if (!PLURAL_WORD.test(plural) || !Number.isSafeInteger(amount)) {
    refuse(`${amount} ${plural}`, 'a shift');
  }
  const unit = plural.slice(0, -1) as TimeUnit;
  return { amount, unit };
}

function relativeTime(time: RelativeTime['time'], amounts: Shifts[]): RelativeTime {
  const shifts = amounts.flatMap(Object.entries).map(toShift);
  const value = shifts.length > 0 ? { time, shifts } : { time };
  relativeTimes.add(value);
  return value;
}

/**
 * The server's instant: `now({ hours: -2 })` is `now - 2 hours`.
 *
 * @throws `TypeError` for an amount that is not a whole number.
 */
export function now(...shifts: Shifts[]): RelativeTime {
  return relativeTime('now', shifts);
}

/**
 * The server's whole day in the query's zone: `today({ days: 1 })` is `today + 1 day`.
 *
 * @throws `TypeError` for an amount that is not a whole number.
 */
export function today(...shifts: Shifts[]): RelativeTime {
  return relativeTime('today', shifts);
}
