import type { ValueType } from '@filterspec/core';
import type { Comparison } from '@filterspec/core/backend';
import type { Sql } from '../../sql.js';
import type { Bound, Expression, SqlType } from '../expression.js';

/** Dates and datetimes. A wall time is what the clocks of a column's zone show, written as UTC. */
export interface TimeDialect {
  /** Whether a column can hold `infinity` and `-infinity`. */
  readonly hasInfiniteTimes?: true;
  /** The zone of a datetime column, where its storage decides that and the driver does not. */
  storageZone?(type: ValueType): string;
  /** A literal for `wall`, whose zone is `offset` seconds ahead of UTC. */
  instant(wall: string, offset: number, type: SqlType): Bound;
  /** A comparison with a datetime, where the engine needs more than `ordered` and `instant`. */
  compareInstant?(column: Expression, op: Comparison, wall: string): Sql | undefined;
  /** A datetime in a form that can equal `instant`, where `ordered` does not give one. */
  equatableInstant?(column: Expression): Sql;
  /** Whether a column holds instants and not wall times, where only the statement can tell. */
  isAbsolute?(column: Sql): Sql;
  /** The year as a number, or the month or day as text, of a stored time plus `shift` seconds. */
  period(expression: Expression, shift: Sql | undefined, period: 'year' | 'month' | 'day'): Sql;
  /** Whether a datetime or a time equals one of the literals, which may have fractions. Default: IN. */
  fineTimeIn?(column: Sql, literals: readonly Sql[]): Sql;
}
