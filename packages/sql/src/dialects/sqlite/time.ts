import { EMPTY, raw, type Sql, sql } from '../../sql.js';
import type { Expression } from '../expression.js';
import type { TimeDialect } from '../jobs/time.js';
import { timeFormOf } from './time-forms/index.js';

const PERIOD_FORMATS = { year: raw("'%Y'"), month: raw("'%Y-%m'"), day: raw("'%Y-%m-%d'") };

/** A date or a datetime in a form that sorts by time. */
export function orderedTime(expression: Expression): Sql {
  return timeFormOf(expression.type).ordered?.(expression) ?? expression.sql;
}

/** Times on SQLite. Each stored form has a file in time-forms/. */
export const time: TimeDialect = {
  storageZone(type) {
    const zone = timeFormOf(type).hasZone ? type.zone : undefined;
    return zone ?? 'UTC';
  },

  instant: (wall, _offset, type) => timeFormOf(type).bound(wall),
  compareInstant: ({ sql: column, type }, op, wall) => timeFormOf(type).compare?.(column, op, wall),
  equatableInstant: (expression) =>
    timeFormOf(expression.type).equatable?.(expression.sql) ?? orderedTime(expression),

  period(expression, shift, period) {
    // The fraction is cut off, since strftime() would round 23:59:59.9999 into the next day.
    const inSeconds = sql`substr(${orderedTime(expression)}, 1, 19)`;
    const stored = timeFormOf(expression.type).timeArguments?.(expression.sql) ?? inSeconds;
    const modifier = shift === undefined ? EMPTY : sql`, (${shift}) || ' seconds'`;
    const text = sql`strftime(${PERIOD_FORMATS[period]}, ${stored}${modifier})`;
    return period === 'year' ? sql`CAST(${text} AS INTEGER)` : text;
  },
};
