// A column can hold a value in an odd form, as `t` for true, or something that is no value of its
// field's type, as a zero date. Responses, filters, sorts and groups all see the column's reading,
// which has the usual form for the first and null for the second. No index serves a reading, so the
// other members tell how to get the same answer from the bare column.
import type { FieldType } from '@filterspec/core';
import type { Pattern, Scalar } from '@filterspec/core/backend';
import type { Sql } from '../../sql.js';
import type { Expression, SqlType } from '../expression.js';

/** The part of a column's index that has one stored form. It sorts nearly as the values do. */
export interface Run {
  /**
   * Holds at least for the run's values from `low` to `high`. An end may be left open. `isListed`
   * tells that this is one of several ranges, which are mostly short.
   */
  between(low: Scalar | undefined, high: Scalar | undefined, isListed?: boolean): Sql;
}

/** A column that compares as it is stored, once the values without a reading are left out. */
export interface Ordinary {
  /** The type with which to compare the bare column. Default: the field's. */
  readonly type?: SqlType;
  /**
   * If it may yet sort otherwise, a test of a row. When one row passes it, the whole column sorts
   * as stored.
   */
  readonly provesOrder?: Sql;
  /** Set if all that is stored between two finite values has a reading. */
  readonly isGapless?: boolean;
}

/** The first step of a caseless match, on the bare column. */
export interface BareMatch {
  /** Holds at least where the reading matches. */
  readonly mayMatch: Sql;
  /** Holds for the rows of which `mayMatch` tells exactly whether they fit the loose pattern. */
  readonly isExact: Sql;
}

/** How a column is read. */
export interface Reading {
  /** The value in its usual form, or null. It must fail on no row. */
  readonly sql: Sql;
  /** A test that uses `sql` many times, in a form that has it once. For a reading that is long. */
  named?(test: (value: Sql) => Sql): Sql;
  /** What differs between the field's type and that of `sql`. */
  readonly type?: Partial<SqlType>;
  /** What a response is made from, where `sql` would lose digits or is needless work. */
  readonly shown?: Sql;
  /**
   * Whether a cell of the bare column, as the dialect's `read` selects it, needs no reading. If this
   * is set, the bare column is selected first, which keeps a long expression out of the statement.
   */
  isPlain?(cell: unknown): boolean;
  /** Set if comparisons and sorts can use the bare column. */
  readonly ordinary?: Ordinary;
  /** Otherwise, the runs that together hold every value. They narrow comparisons and sorts. */
  readonly runs?: readonly Run[];
  /** If most columns fill only one run, the position among `runs` of the row's. */
  readonly runOf?: Sql;
  /** A test of the bare column that holds at least between two values. Default: by `runs`. */
  within?(low: Scalar | undefined, high: Scalar | undefined): Sql;
  /** Holds if the column's type lets the planner turn `sql` back into the bare column. */
  readonly isBare?: Sql;
  /** A test of the bare column that holds exactly where the reading is one of these values. */
  among?(scalars: readonly Scalar[]): Sql | undefined;
  /** A test of the bare column that holds at least where the reading is one of these values. */
  mayBeAmong?(scalars: readonly Scalar[]): Sql;
  /** Likewise, where the reading is a string with this prefix. */
  mayStartWith?(prefix: string): Sql;
  /** Spares most rows their reading, for the loose pattern of a caseless match that has a letter. */
  bareMatch?(loose: Pattern): BareMatch | undefined;
  /**
   * Tests that the column's index serves, or its caseless one. Rows that pass none compare and sort
   * as they are stored.
   */
  strays?(caseless: boolean): readonly Sql[];
  /** A test of the bare column that holds at least where the reading is null. */
  readonly mayBeNull?: Sql;
  /** Set if the bare column cannot be compared as the field's type, so that guards too must read it. */
  readonly isConversion?: true;
}

/** For each type, the reading of a column, or undefined if the column can be used as it is. */
export type Readings = {
  readonly [Type in FieldType]?: (column: Expression) => Reading | undefined;
};

/** Columns as other programs write them. */
export interface ReadingDialect {
  /** Default: every column holds only the usual form of its type. */
  readonly readings?: Readings;
}
