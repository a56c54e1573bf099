import type { Sql } from '../../sql.js';
import type { Expression } from '../expression.js';

/** A condition, with the small tables that it reads and that the FROM clause must have. */
export interface Tie {
  readonly test: Sql;
  readonly tables?: readonly Sql[];
}

/** The two sides of `(…) IN (SELECT …)`. */
export interface Listed {
  readonly own: readonly Sql[];
  readonly related: readonly Sql[];
  /** Further tables for the subquery. */
  readonly tables?: readonly Sql[];
}

/** Joins of columns that are not plainly alike. See lower/joins/. */
export interface JoinDialect {
  /**
   * Holds at least if two columns have the same text, in a form that an index serves. `areAlike`
   * tells that both fields have one type. Default: `=`.
   */
  equalText?(left: Sql, right: Sql, areAlike: boolean): Sql;
  /** For an engine that has no `=` for columns of unlike types. */
  readonly strictTypes?: {
    /** Whether two columns that each hold uuids or text are equal as they are stored. */
    equalUuids(left: Expression, right: Expression): Sql;
  };
  /** Where one column can hold a text in several forms: how to find them, in place of that. */
  readonly textForms?: {
    tie(column: Sql, text: Sql, alias: Sql): Tie;
    listed(column: Sql, text: Sql, alias: Sql): Listed;
  };
  /** The number that a text spells, or null. With `isWhole`, a fraction may give null too. */
  numberOf(text: Sql, isWhole: boolean): Sql;
  /** A text from which `valuesLike` can make the column's value again. Default: its own. */
  token?(column: Sql): Sql;
  /** Whether a foreign key turns its value into the type of the column that it refers to. */
  readonly convertsForeignKeys?: true;
  /**
   * A query for these tokens in one column, `fsc0`, which has the type and the collation of
   * `column`. `from` is that column's table.
   */
  valuesLike(column: Sql, from: Sql, tokens: readonly string[]): Sql;
  /** For an engine that has no type for dates and datetimes. */
  readonly times?: {
    /** The reading of a date or a datetime, as a datetime in one form for all. */
    instant(reading: Expression): Expression;
    /** A test of a bare column that holds at least where it has that instant. */
    near(column: Expression, instant: Sql): Sql;
  };
}
