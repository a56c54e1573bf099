// A datetime column without a zone holds wall times: what the clocks of some zone showed.
import type { ValueType } from '@filterspec/core';
import {
  DAY,
  formatInstant,
  fromWall,
  offsetAt,
  parseInstant,
  transitionsBetween,
} from '@filterspec/core/backend';
import type { Target } from '../lower/scope.js';

/** An instant as such a column holds it. */
export interface WallTime {
  /** Written as if it were in UTC. */
  readonly wall: string;
  /** The seconds by which the zone is then ahead of UTC. */
  readonly offset: number;
  /** Whether the column cannot hold the instant, so that `wall` is the next time that it can. */
  readonly isRepeated: boolean;
}

/** The zone whose wall times a datetime column holds. */
export function zoneOf({ dialect, zone }: Target, type: ValueType): string {
  return dialect.storageZone?.(type) ?? type.zone ?? zone;
}

/**
 * When New York's clocks go back, they show 01:30 twice, and a stored 01:30 is read as the first.
 * For an instant in the second pass, this gives the end of that hour.
 */
export function wallTime(zone: string, instant: string): WallTime {
  if (zone === 'UTC') {
    return { wall: instant, offset: 0, isRepeated: false };
  }
  const { seconds, micros } = parseInstant(instant);
  const offset = offsetAt(zone, seconds);
  const firstPass = fromWall(zone, seconds + offset);
  if (firstPass === seconds) {
    const wall = formatInstant({ seconds: seconds + offset, micros });
    return { wall, offset, isRepeated: false };
  }
  const change = transitionsBetween(zone, seconds - 2 * DAY, seconds).at(-1) as number;
  const endOfHour = formatInstant({ seconds: change + offsetAt(zone, firstPass), micros: 0 });
  return { wall: endOfHour, offset, isRepeated: true };
}
