import { parseTime } from '@filterspec/core/backend';
/** `2024-03-10T12:00:00.000000Z` as `2024-03-10 12:00:00.000000`. */
export function withSpace(instant: string): string {
  return instant.replace('T', ' ').slice(0, -'Z'.length);
}

/** A day that every month has, which needs no calendar. */
const EARLY_DAY = /^(?!0000)\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])/;

/** Whether a cell is a real day or time in this layout, which must allow only real times of day. */
export function isRealTime(cell: unknown, layout: RegExp): boolean {
  if (typeof cell !== 'string' || !layout.test(cell)) {
    return false;
  }
  return EARLY_DAY.test(cell) || parseTime(cell) !== undefined;
}
