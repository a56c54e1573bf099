import type { Pattern, Regexp } from '@filterspec/core/backend';
import type { Sql } from '../../sql.js';
import type { Expression } from '../expression.js';

/** Strings. Each operation goes by code point, whatever the column's collation. */
export interface TextDialect {
  /** Whether strings are sent as parameters. If not, each is written by `literal`. */
  readonly bindsValues: boolean;
  /** A string literal that no ORM can mistake for a placeholder, in any SQL mode. */
  literal(text: string): string;
  /** A string value as a function's argument, where the engine cannot tell a parameter's type. */
  typedText?(text: Sql): Sql;

  /** A string in a form that compares, sorts and groups exactly. */
  exactText(text: Sql): Sql;
  /** Exact equality with any of the values, in a form that an ordinary index can serve. */
  textIn(text: Sql, values: readonly string[]): Sql;
  /** Exact equality of two strings that are already known to be equal under their collation. */
  sameText(left: Sql, right: Sql): Sql;
  /**
   * Whether an enum column compares exactly as it is, so that `textIn` would only lose its index.
   */
  readonly hasExactEnums?: true;

  /** A string in the form that `like`, `regexp` and SQL's `replace` need to be exact. */
  matchableText(text: Sql): Sql;
  /** An exact match of a matchable text. */
  like(text: Sql, pattern: Pattern): Sql;
  /** A wider test that an ordinary index can serve, where `like` cannot use one. */
  prefixRange?(text: Expression, prefix: string): Sql | undefined;
  /** Whether the whole of a matchable text fits a regular expression. */
  regexp(text: Sql, regexp: Regexp): Sql;

  /**
   * The first step of a caseless match (see lower/like.ts): a quick match that ignores the case of
   * ASCII letters. Unless `lowerAscii` is given, it may also let more through.
   */
  looseLike(text: Sql, pattern: Pattern): Sql;
  /**
   * A matchable text with A to Z in lower case and all else unchanged, if the engine can do that.
   */
  lowerAscii?(text: Sql): Sql;
}
