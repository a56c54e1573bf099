// Grouping by day, month or year in a request's zone. SQLite has no zones and MariaDB's are seldom
// loaded, so the offsets of the years that the data has are written into the statement.
import {
  DAY,
  dayStart,
  formatInstant,
  offsetAt,
  transitionsBetween,
} from '@filterspec/core/backend';
import { ordinaryColumn } from '../dialects/common/ordinary-column.js';
import type { Expression } from '../dialects/expression.js';
import type { Shift } from '../dialects/jobs/groups.js';
import { compareValue } from '../field-types/index.js';
import { zoneOf } from '../field-types/wall-time.js';
import { numeral, type Sql, sql } from '../sql.js';
import type { Statement } from './scope.js';

/**
 * From the instant `from` until the next stretch, a stored time is `shift` seconds behind the zone.
 */
interface Stretch {
  readonly from: number;
  readonly shift: number;
}

const FIRST_YEAR = 1;
const LAST_YEAR = 9999;

/** Whether a stored value may differ from the wall time in `zone`. */
export function needsShift(
  statement: Statement,
  { type }: Pick<Expression, 'type'>,
  zone: string,
): boolean {
  return type.type === 'datetime' && (zone !== 'UTC' || zoneOf(statement, type) !== 'UTC');
}

/** The seconds to add to a stored time of one of these years, to get the wall time in `zone`. */
export function shiftToZone(
  statement: Statement,
  expression: Expression,
  zone: string,
  years: readonly number[],
): Shift {
  const time = comparedForm(expression);
  const ifStoredIn = (storageZone: string): Shift => {
    const stored = { sql: time.sql, type: { ...time.type, zone: storageZone } };
    const stretches = stretchesOf(zone, storageZone, years);
    const shifts = stretches.length === 0 ? [0] : stretches.map(({ shift }) => shift);
    const found = binarySearch(statement, stored, stretches);
    return { sql: found, least: Math.min(...shifts), most: Math.max(...shifts) };
  };
  const storageZone = zoneOf(statement, expression.type);
  const ofWallTime = ifStoredIn(storageZone);
  const isAbsolute = statement.dialect.isAbsolute?.(time.sql);
  if (storageZone === 'UTC' || isAbsolute === undefined) {
    return ofWallTime;
  }
  const ofInstant = ifStoredIn('UTC');
  return {
    sql: sql`CASE WHEN ${isAbsolute} THEN ${ofInstant.sql} ELSE ${ofWallTime.sql} END`,
    least: Math.min(ofInstant.least, ofWallTime.least),
    most: Math.max(ofInstant.most, ofWallTime.most),
  };
}

/** The bare column, if that will do. A value without a reading has no period, whatever its shift. */
function comparedForm(time: Expression): Expression {
  const column = ordinaryColumn(time);
  return column === undefined || time.field === undefined
    ? time
    : { sql: column, type: time.field };
}

function stretchesOf(zone: string, storageZone: string, years: readonly number[]): Stretch[] {
  const shiftAt = (instant: number): number =>
    offsetAt(zone, instant) - offsetAt(storageZone, instant);
  const starts = new Set<number>();
  for (const year of years) {
    // A day more at each end, since the years were read from stored times and not in UTC.
    const from = dayStart(year, 1, 1) - DAY;
    const to = dayStart(year + 1, 1, 1) + DAY;
    const changes = [
      ...transitionsBetween(zone, from, to),
      ...transitionsBetween(storageZone, from, to),
    ];
    for (const start of [from, ...changes]) {
      starts.add(start);
    }
  }
  const stretches = [...starts]
    .sort((a, b) => a - b)
    .map((from) => ({ from, shift: shiftAt(from) }));

  // No engine can shift a time out of the years 1 to 9999. Such a time is left unshifted, and so
  // counts for the first or the last day.
  const first = dayStart(FIRST_YEAR, 1, 1);
  if (years.includes(FIRST_YEAR) && shiftAt(first) < 0) {
    const shifted = { from: first - offsetAt(zone, first), shift: shiftAt(first) };
    stretches.splice(0, 1, { from: first, shift: 0 }, shifted);
  }
  const beyond = dayStart(LAST_YEAR + 1, 1, 1);
  if (years.includes(LAST_YEAR) && shiftAt(beyond) > 0) {
    stretches.push({ from: beyond - offsetAt(zone, beyond), shift: 0 });
  }
  return stretches.filter(({ shift }, index) => shift !== stretches[index - 1]?.shift);
}

/** The shift of the stretch that a row's time is in, as nested CASE expressions. */
function binarySearch(
  statement: Statement,
  expression: Expression,
  stretches: readonly Stretch[],
): Sql {
  if (stretches.length <= 1) {
    return numeral(stretches[0]?.shift ?? 0);
  }
  const middle = Math.floor(stretches.length / 2);
  const pivot = formatInstant({ seconds: (stretches[middle] as Stretch).from, micros: 0 });
  const isBefore = compareValue(statement, expression, 'lt', pivot);
  const ifBefore = binarySearch(statement, expression, stretches.slice(0, middle));
  const ifAfter = binarySearch(statement, expression, stretches.slice(middle));
  return sql`CASE WHEN ${isBefore} THEN ${ifBefore} ELSE ${ifAfter} END`;
}
