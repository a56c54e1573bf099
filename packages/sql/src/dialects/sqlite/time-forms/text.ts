import { type Comparison, formatInstant, parseInstant } from '@filterspec/core/backend';
import { allOf, type Sql, sql, timeText } from '../../../sql.js';
import { withSpace } from '../../common/times.js';
import { normalised, normalisedBound } from './normalised.js';
import type { TimeForm } from './time-form.js';

const LAST_MICRO = 999_999;

/** Sorts after the text of every time. */
const AFTER_ALL = timeText('9999-99');

/** `12:00:00.500000` as `12:00:00.5`, and `12:00:00.000000` as `12:00:00`. */
function shortestText(instant: string): Sql {
  return timeText(withSpace(instant).replace(/\.?0*$/, ''));
}

function nextMicro(instant: string): string {
  const { seconds, micros } = parseInstant(instant);
  if (micros === LAST_MICRO) {
    return formatInstant({ seconds: seconds + 1, micros: 0 });
  }
  return formatInstant({ seconds, micros: micros + 1 });
}

/**
 * One time may be stored as `12:00:00`, `12:00:00.000` or `12:00:00.000 +00:00`. All of those sort
 * from its shortest text up to that of the next microsecond, so a range of the bare column, which
 * an index serves, is exact.
 */
function compare(column: Sql, op: Comparison, wall: string): Sql {
  const next = nextMicro(wall);
  const from = shortestText(wall);
  // The last microsecond of 9999 has no next one.
  const beyond = next === wall ? AFTER_ALL : shortestText(next);
  switch (op) {
    case 'eq':
      return allOf([sql`${column} >= ${from}`, sql`${column} < ${beyond}`]);
    case 'lt':
      return sql`${column} < ${from}`;
    case 'le':
      return sql`${column} < ${beyond}`;
    case 'gt':
      return sql`${column} >= ${beyond}`;
    case 'ge':
      return sql`${column} >= ${from}`;
  }
}

/** `2024-03-10 12:34:56`, with or without a fraction, as TypeORM and Sequelize write it. */
export const text: TimeForm = {
  bound: normalisedBound,
  compare,
  equatable: normalised,
  hasZone: true,
};
