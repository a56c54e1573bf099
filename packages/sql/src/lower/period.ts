import {
  DAY,
  dayStart,
  formatInstant,
  offsetAt,
  transitionsBetween,
} from '@filterspec/core/backend';
import type { Expression } from '../dialects/dialect.js';
import { numeral, type Sql, sql } from '../sql.js';
import { lowerCompare } from './compare.js';
import type { Statement } from './scope.js';
import { zoneOf } from './stored-value.js';

interface Stretch {
  readonly from: number;
  readonly shift: number;
}

export function needsShift(
  statement: Statement,
  { type }: Pick<Expression, 'type'>,
  zone: string,
): boolean {
  return type.type === 'datetime' && (zone !== 'UTC' || zoneOf(statement, type) !== 'UTC');
}

/**
 * The seconds to add to a stored time to get the wall time in `zone`. SQLite has no zones and MariaDB's are
 * seldom loaded, so the offsets of the years that the data has are written into the statement.
 */
export function shiftToZone(
  statement: Statement,
  expression: Expression,
  zone: string,
  years: readonly number[],
): Sql {
  const storedIn = (storageZone: string): Sql => {
    const stored = { ...expression, type: { ...expression.type, zone: storageZone } };
    return search(statement, stored, stretchesOf(zone, storageZone, years));
  };
  const storageZone = zoneOf(statement, expression.type);
  const isAbsolute =
    storageZone === 'UTC' ? undefined : statement.dialect.isAbsolute?.(expression.sql);
  if (isAbsolute === undefined) {
    return storedIn(storageZone);
  }
  return sql`CASE WHEN ${isAbsolute} THEN ${storedIn('UTC')} ELSE ${storedIn(storageZone)} END`;
}

function stretchesOf(zone: string, storageZone: string, years: readonly number[]): Stretch[] {
  const starts = years.flatMap((year) => {
    const [from, to] = [dayStart(year, 1, 1) - DAY, dayStart(year + 1, 1, 1) + DAY];
    return [
      from,
      ...transitionsBetween(zone, from, to),
      ...transitionsBetween(storageZone, from, to),
    ];
  });
  const shiftAt = (instant: number): number =>
    offsetAt(zone, instant) - offsetAt(storageZone, instant);
  const stretches = [...new Set(starts)]
    .sort((a, b) => a - b)
    .map((from) => ({ from, shift: shiftAt(from) }));

  // No engine can shift a time out of the years 1 to 9999, and such a time belongs to the first or last day.
  const [first, beyond] = [dayStart(1, 1, 1), dayStart(10_000, 1, 1)];
  if (years.includes(1) && shiftAt(first) < 0) {
    stretches.splice(
      0,
      1,
      { from: first, shift: 0 },
      { from: first - offsetAt(zone, first), shift: shiftAt(first) },
    );
  }
  if (years.includes(9999) && shiftAt(beyond) > 0) {
    stretches.push({ from: beyond - offsetAt(zone, beyond), shift: 0 });
  }
  return stretches.filter(({ shift }, i) => shift !== stretches[i - 1]?.shift);
}

function search(statement: Statement, expression: Expression, stretches: readonly Stretch[]): Sql {
  if (stretches.length <= 1) {
    return numeral(stretches[0]?.shift ?? 0);
  }
  const middle = stretches.length >> 1;
  const isBefore = lowerCompare(
    statement,
    expression,
    'lt',
    formatInstant({ seconds: (stretches[middle] as Stretch).from, micros: 0 }),
  );
  const [before, after] = [stretches.slice(0, middle), stretches.slice(middle)];
  return sql`CASE WHEN ${isBefore} THEN ${search(statement, expression, before)} ELSE ${search(statement, expression, after)} END`;
}
