import type { Sql } from '../../sql.js';
import type { Expression } from '../expression.js';

/** A stand-in for a value that is quicker to group by. */
export interface KeyForm {
  readonly sql: Sql;
  /** Gives the value, or its period, from a column that holds `sql`. */
  restore(key: Sql): Sql;
}

/** The seconds that are added to a stored time to get the wall time of a request's zone. */
export interface Shift {
  /** Those of the current row. */
  readonly sql: Sql;
  /** The fewest of any row. */
  readonly least: number;
  /** The most of any row. */
  readonly most: number;
}

/** For an engine whose index groups texts only by their collation, which may take `a` for `A`. */
export interface CollatedGroups {
  /** The column as its index groups it, or undefined if the usual way is as quick. */
  key(column: Expression): Sql | undefined;
  /** A column's value exactly as it is stored, in hex. Set if `mayDiffer` needs those. */
  spelling?(column: Sql): Sql;
  /** 0 for a group whose rows have exactly one value. There is one spelling for each group. */
  mayDiffer(key: Expression, spellings: readonly string[]): Sql;
}

/** A span of the calendar by which times are grouped. */
export type Period = 'year' | 'month' | 'day';

/** Quicker ways to make the same groups. Without them, rows are grouped by their readings. */
export interface GroupDialect {
  /**
   * The column of a reading, in a form that its index serves. Rows that agree in it must have one
   * reading, which the engine must be able to select beside it.
   */
  storedKey?(value: Expression): Sql | undefined;
  /** Likewise, a cheap value that only times of one day share, whatever their `shift`. */
  sameDayKey?(time: Expression, shift: Shift | undefined): Sql | undefined;
  /** Or, where only what is grouped by can be selected, the day, from which the period follows. */
  dayForm?(time: Expression, shift: Shift | undefined, period: Period): KeyForm | undefined;
  /** A form that is equal exactly where the values are, if `groupedForm` is slow or inexact. */
  compactForm?(value: Expression): KeyForm | undefined;
  /** Whether the engine can go wrong if any of these ways is used beside this key. */
  needsPlainForm?(key: Expression): boolean;
  readonly collatedGroups?: CollatedGroups;
}
