// Rewrites an instant in the core's canonical form, `2024-03-10T07:00:00.123456Z`. A `Date` alone
// cannot, since it would drop the microseconds.

/** An hour in milliseconds. */
export const HOUR = 3_600_000;

const DATE_END = 'YYYY-MM-DD'.length;
const MINUTES_END = 'YYYY-MM-DDThh:mm'.length;
const SECONDS_END = 'YYYY-MM-DDThh:mm:ss'.length;
const MILLISECONDS_END = 'YYYY-MM-DDThh:mm:ss.sss'.length;
const FRACTION_END = 'YYYY-MM-DDThh:mm:ss.ssssss'.length;

/** The whole seconds of `epochMs`, and then a fraction of six digits. */
export function canonicalInstant(epochMs: number, fraction: string): string {
  return `${wholeSeconds(epochMs)}.${fraction}Z`;
}

/** `2024-03-10`. */
export function dateOf(instant: string): string {
  return instant.slice(0, DATE_END);
}

/** `2024-03-10 07:00`. */
export function toMinutes(instant: string): string {
  return instant.slice(0, MINUTES_END).replace('T', ' ');
}

/** `2024-03-10 07:00:00`. */
export function toSeconds(instant: string): string {
  return instant.slice(0, SECONDS_END).replace('T', ' ');
}

/** `123456`. */
export function fractionOf(instant: string): string {
  return instant.slice(SECONDS_END + 1, FRACTION_END);
}

/** The part of the fraction that a `Date` cannot hold: 456. */
export function microsecondsOf(instant: string): number {
  return Number(instant.slice(MILLISECONDS_END, FRACTION_END));
}

/** The same instant at an offset, which is given both as text (`+05:30`) and in hours (5.5). */
export function atOffset(instant: string, offset: string, hours: number): string {
  const wallTime = wholeSeconds(Date.parse(instant) + hours * HOUR);
  return `${wallTime}.${fractionOf(instant)}${offset}`;
}

function wholeSeconds(epochMs: number): string {
  return new Date(epochMs).toISOString().slice(0, SECONDS_END);
}
