import type { ValueType } from '@filterspec/core';
import type { Comparison, Pattern, Regexp, TableDefinition } from '@filterspec/core/backend';
import type { Sql } from '../../sql.js';
import type { Expression } from '../expression.js';
import type { BytesSyntax } from './bytes.js';

/** Comparisons by a column's own collation, which fail for no character that it cannot hold. */
export interface Collated {
  among(text: Expression, values: readonly string[]): Sql;
  compare(text: Expression, op: Comparison, value: string): Sql;
  /** The text in a form that MIN, MAX and a custom operator can compare. Default: as it is. */
  comparable?(text: Expression): Sql;
}

/** For an engine with column types that sort by their labels' order, but compare as text. */
export interface LabelledTypes {
  /** `FROM … WHERE …` for the catalog's row of a column. */
  findColumn(table: TableDefinition, column: string): Sql;
  /** The column's type, in that row. */
  readonly typeName: Sql;
  /** Undefined for any other type. */
  parse(typeName: string): Pick<ValueType, 'storage' | 'labels'> | undefined;
}

/** For an engine whose database may have an encoding that is not UTF-8. */
export interface Utf8Form {
  /** A string in a form that sorts by code point. */
  of(text: Sql): Sql;
  /** A user's text in that form, which is also that of a matchable text. */
  value(text: string): Sql;
  /** From that form back to a string. */
  back(text: Sql): Sql;
}

/** Strings. Each operation goes by code point, whatever the column's collation. */
export interface TextDialect {
  /** Whether strings are sent as parameters. If not, each is written by `literal`. */
  readonly bindsValues: boolean;
  /** A string literal that no ORM can mistake for a placeholder, in any SQL mode. */
  literal(text: string): string;
  /** A string value as a function's argument, where the engine cannot tell a parameter's type. */
  typedText?(text: Sql): Sql;
  /** A string value, or null if the database cannot hold it. Default: the value. */
  heldValue?(text: string): Sql;
  /** The same for a custom operator's argument, which is likely to meet this column. */
  argumentValue?(text: string, column: Expression): Sql;
  /** Whether a text with NUL cannot even be sent. */
  readonly lacksNul?: true;

  /** A string in a form that compares and groups exactly. Without `utf8`, it also sorts so. */
  exactText(text: Sql): Sql;
  readonly utf8?: Utf8Form;
  /** Default: SQL's own comparisons with the values. */
  readonly collated?: Collated;
  readonly labelledTypes?: LabelledTypes;
  /** Undefined if a column of any type can hold bytes, so that the reading of a string sees to it. */
  readonly bytes?: BytesSyntax;
  /** Exact equality with any of the values, in a form that an ordinary index can serve. */
  textIn(text: Sql, values: readonly string[]): Sql;
  /** Exact equality of two strings that are already known to be equal under their collation. */
  sameText(left: Sql, right: Sql): Sql;
  /**
   * Whether an enum column compares exactly as it is, so that `textIn` would only lose its index.
   */
  readonly hasExactEnums?: true | undefined;
  /** Whether a text can be sent as it is, even if the column cannot hold it. Default: always. */
  isSafeValue?(text: string): boolean;

  /**
   * A string in the form that `like`, `regexp` and SQL's `replace` need to be exact. If it will
   * only meet `pattern`, a simpler form may do.
   */
  matchableText(text: Sql, pattern?: Pattern): Sql;
  /** An exact match of a matchable text. */
  like(text: Sql, pattern: Pattern): Sql;
  /** A wider test that an ordinary index can serve, where `like` cannot use one. */
  prefixRange?(text: Expression, prefix: string): Sql | undefined;
  /** The same for `looseLike`. The prefix has its ASCII letters in lower case. */
  caselessRange?(text: Expression, prefix: string): Sql | undefined;
  /** Whether the whole of a matchable text fits a regular expression. */
  regexp(text: Sql, regexp: Regexp): Sql;

  /**
   * The first step of a caseless match (see lower/like.ts): a quick match that ignores the case of
   * ASCII letters. Unless `lowerAscii` is given, it may also let more through.
   */
  looseLike(text: Sql, pattern: Pattern): Sql;
  /** A cheaper form for when the exact step follows. It may let any text through. */
  roughLike?(text: Sql, pattern: Pattern): Sql;
  /**
   * A matchable text with A to Z in lower case and all else unchanged, if the engine can do that.
   */
  lowerAscii?(text: Sql): Sql;
}
