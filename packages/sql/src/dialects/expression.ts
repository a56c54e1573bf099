import type { Field, ValueType } from '@filterspec/core';
import type { Sql } from '../sql.js';
import type { Reading } from './jobs/readings.js';

/** The type of a value in SQL. */
export interface SqlType extends ValueType {
  /** A decimal held as a whole number of its smallest units. */
  readonly scaled?: true;
  /** SQLite: a sum of decimals in the text form of sqlite/wide-sum.ts. */
  readonly isWideSum?: true;
  /** JSON that is known to be well formed, and is in the form that the dialect looks into. */
  readonly isDocument?: true;
  /** SQLite: a number column as it is stored, which may hold its numbers as text. */
  readonly mayBeText?: true;
  /** SQLite: a time in the one form to which all stored ones are turned. */
  readonly isNormalised?: true;
  /** A `time` as the number that the core's `packTimeOfDay` gives. */
  readonly isPacked?: true;
}

/** SQL that gives a value, with the type of that value. */
export interface Expression {
  readonly sql: Sql;
  readonly type: SqlType;
  /** The field, if this is the value of one in the current row. */
  readonly field?: Field;
  /** Whether that field is in its resource's key. */
  readonly isKey?: boolean;
  /** Set if `sql` is not the field's bare column, but a reading of it. */
  readonly source?: {
    readonly column: Sql;
    readonly reading: Reading;
    /** The type of the column, if it is a related row's. Default: `field`. */
    readonly type?: SqlType | undefined;
  };
}

/**
 * The value nearest to a user's literal that a column can hold. A column of whole seconds cannot
 * hold 12:00:00.5, so its bound is 12:00:00, and `lt` with the literal becomes `le` with the bound.
 */
export interface Bound {
  readonly sql: Sql;
  /** 0 if the bound equals the literal, -1 if it is below it, and 1 if it is above. */
  readonly side: number;
}
