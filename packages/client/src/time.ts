import type { RelativeTime, TimeShift, TimeUnit } from '@filterspec/core';
import { refuse, relativeTimes } from './value.js';

/** Whole amounts, applied in the order written. A negative one goes back. To repeat a unit, pass several. */
export type Shifts = { readonly [Unit in TimeUnit as `${Unit}s`]?: number };

function relative(time: RelativeTime['time'], by: Shifts[]): RelativeTime {
  const shifts = by
    .flatMap(Object.entries)
    .map(([units, amount]) =>
      /^[a-z]+s$/.test(units) && Number.isSafeInteger(amount)
        ? ({ amount, unit: units.slice(0, -1) } as TimeShift)
        : refuse(`${amount} ${units}`, 'a shift'),
    );
  const value = shifts.length > 0 ? { time, shifts } : { time };
  relativeTimes.add(value);
  return value;
}

/** The server's instant: `now({ hours: -2 })` is `now - 2 hours`. */
export function now(...shifts: Shifts[]): RelativeTime {
  return relative('now', shifts);
}

/** The server's whole day in the query's zone: `today({ days: 1 })` is `today + 1 day`. */
export function today(...shifts: Shifts[]): RelativeTime {
  return relative('today', shifts);
}
