import type { ValueType } from '@filterspec/core';
import type { Scalar } from '@filterspec/core/backend';
import type { Sql } from '../../sql.js';

/** A way to write times in which they sort as stored, and in which equal times are stored alike. */
export interface TimeLayout {
  /** The range of the column's index that has all the cells in this layout. */
  run(column: Sql): Sql;
  /** Whether a cell is in this layout. It may yet be no time, as 30 February is not. */
  fits(column: Sql): Sql;
  /** The cell for a canonical time, or undefined if the layout cannot hold it. */
  stored(time: Scalar): Sql | undefined;
}

/** For an engine whose columns can hold times in several layouts. */
export interface TimeLayouts {
  /** The layout to expect, or undefined if a column of this type has only one. */
  usualFor(type: ValueType): TimeLayout | undefined;
  /** The layout of a cell as the driver gives it, if it has one. */
  of(type: ValueType, cell: unknown): TimeLayout | undefined;
}

/** What an engine's indexes and planner can do for a page. It decides speed, and never rows. */
export interface PageDialect {
  /** Whether an ordinary index serves a first key wherever ORDER BY puts its nulls. */
  readonly indexesAnyNulls?: true;
  /** Whether an index can be made with its nulls at the other end. */
  readonly indexesPlaceNulls?: true;
  /** Whether no index serves a sort by an expression. */
  readonly indexesOnlyColumns?: true;
  /** Whether the planner orders its joins without regard to how few rows a limit needs. */
  readonly joinsIgnoreLimit?: true;
  /** Whether the select list is worked out for every row that is sorted or skipped. */
  readonly selectsBeforeLimit?: true;
  /** Default: a column's type decides how its times are stored. */
  readonly timeLayouts?: TimeLayouts;
}
