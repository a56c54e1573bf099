import type { DialectName, Json, Path, ValueType } from '@filterspec/core';
import type {
  Aggregate,
  Comparison,
  JsonKind,
  Leaf,
  Pattern,
  Regexp,
  Scalar,
  Subject,
} from '@filterspec/core/backend';
import type { Sql } from '../sql.js';
import type { IndexNeed } from './indexes.js';

export interface SqlType extends ValueType {
  /** A decimal held as a whole number of its smallest units. */
  readonly scaled?: true;
}

export interface Expression {
  readonly sql: Sql;
  readonly type: SqlType;
}

/**
 * The stored value nearest to a literal. `side` is 0 if they are equal. Otherwise no stored value is
 * between them, and it is -1 if the stored one is below the literal, or 1 if it is above.
 */
export interface Bound {
  readonly sql: Sql;
  readonly side: number;
}

/** A place in a JSON document. */
export interface JsonPlace {
  readonly document: Sql;
  readonly path: Path;
  /** Set when the document is a row that `elements` gave. */
  readonly element?: Sql;
}

export interface JsonSyntax {
  /** A column as a document. */
  root(column: Sql): Sql;
  /** Whether the column is stored parsed, on an engine where `root` can fail for one that is not. */
  isParsed?(column: Sql): Sql;
  /** Whether there is JSON here, of the kind if one is given. It may be null for false. */
  exists(place: JsonPlace, kind: JsonKind | undefined): Sql;
  /** Null unless the JSON here is of this type. */
  scalar(place: JsonPlace, type: 'string' | 'float' | 'integer' | 'boolean'): Sql;
  /** The number of an array's elements or an object's members. */
  size(place: JsonPlace, kind: 'array' | 'object'): Sql;
  /** A table with a row for each element, and none unless this is an array. */
  elements(place: JsonPlace, alias: Sql): { readonly table: Sql; readonly place: JsonPlace };
  /** Native containment. Without it, a document is tested part by part. */
  contains?(place: JsonPlace, op: 'contains' | 'within', document: Json): Sql;
}

/** What differs between databases. Every text operation here is by code point. */
export interface Dialect {
  readonly name: DialectName;
  readonly bindsValues: boolean;
  /** A string literal that no ORM can mistake for a placeholder, in any SQL mode. */
  literal(text: string): string;
  lacks(item: Leaf | Subject | Aggregate): string | undefined;

  /** A string in a form that compares, sorts and groups exactly. */
  exactText(text: Sql): Sql;
  /** Exact equality that an ordinary index can serve. */
  textIn(text: Sql, values: readonly string[]): Sql;
  /** Exact equality of two strings that are equal under their collation. */
  sameText(left: Sql, right: Sql): Sql;
  /** Whether an enum column compares exactly as it is, so that `textIn` would only lose its index. */
  readonly hasExactEnums?: true;
  /** A string value as a function's argument, where the engine cannot tell a bare parameter's type. */
  typedText?(text: Sql): Sql;
  /** A string in a form that `like`, `regexp` and `replace` take. */
  matchableText(text: Sql): Sql;
  like(text: Sql, pattern: Pattern): Sql;
  /** A wider test that an ordinary index can serve, where `like` cannot use one. */
  prefixRange?(text: Expression, prefix: string): Sql | undefined;
  /** A quick match that ignores the case of ASCII letters. It may ignore more, unless `lowerAscii` is given. */
  looseLike(text: Sql, pattern: Pattern): Sql;
  lowerAscii?(text: Sql): Sql;
  regexp(text: Sql, regexp: Regexp): Sql;
  /** How many bytes of a string the engine sorts by, if not all. */
  readonly sortBytes?: number;
  /** Whether nulls are greater than values by default, and whether ORDER BY can say otherwise. */
  readonly nulls: { readonly greatest: boolean; readonly clause: boolean };

  boolean(value: boolean): Sql;
  double(value: number): Sql;
  toDouble(number: Sql): Sql;
  readonly hasFloat4: boolean;
  decimal(value: string, type: SqlType): Bound;
  /** The zone of a datetime column, where its storage decides that and the driver does not. */
  storageZone?(type: ValueType): string;
  /** `wall` is the instant in the column's zone, which is `offset` seconds ahead of UTC. */
  instant(wall: string, offset: number, type: SqlType): Bound;
  /** A comparison with a datetime, where the engine needs more than `ordered` and `instant`. */
  compareInstant?(column: Expression, op: Comparison, wall: string): Sql | undefined;
  /** Whether a datetime column holds instants, on an engine where only the statement can tell. */
  isAbsolute?(column: Sql): Sql;
  /** A uuid, date or datetime in a form that sorts and groups by its meaning. */
  ordered(expression: Expression): Sql;
  /** The year as a number, or the month or day as text, of a stored time plus `shift` seconds. */
  period(expression: Expression, shift: Sql | undefined, period: 'year' | 'month' | 'day'): Sql;
  /** Selects a value in a form that no driver setting changes. */
  read(expression: Expression): Sql;
  /** Undoes what `read` did to a value of this type to get it past the connection's settings. */
  decoderFor?(type: SqlType): ((raw: unknown) => unknown) | undefined;
  /** Where `read` leaves numbers to the driver, selects one that may be beyond 2^53. */
  readWide?(number: Sql): Sql;
  /** An exact sum of an integer or a decimal. */
  sum(expression: Expression): Expression;

  readonly json: JsonSyntax;
  /** Array columns, where the engine has them. */
  readonly arrays?: {
    elements(array: Sql, alias: Sql): { readonly table: Sql; readonly element: Sql };
    size(array: Sql): Sql;
    /** Undefined when testing element by element is the safe way. */
    has(array: Expression, all: boolean, stored: readonly Scalar[]): Sql | undefined;
  };
  /** The conditions that only some engines have. `lacks` refuses them elsewhere. */
  extension?(leaf: Extract<Leaf, { kind: 'network' | 'fulltext' }>, subject: Sql): Sql;
  jsonPath?(place: JsonPlace, op: 'exists' | 'matches', path: string): Sql;

  /** `clauses` is `FROM … WHERE …`. */
  exists(clauses: Sql): Sql;
  /** Whether EXISTS runs for every outer row, where other engines choose by cost. */
  readonly runsExistsPerRow?: true;
  /** Whether a subquery's result is reused for outer rows that look alike to the engine. */
  readonly cachesSubqueries?: true;
  /** Ends a grouping subquery, where conditions from outside must not be pushed into it. */
  readonly groupFence?: Sql;

  /** The prefix that asks for a statement's plan. */
  readonly explain: string;
  /** The DDL that serves a need, unless an ordinary index does or nothing can. */
  indexFor(need: IndexNeed): Sql | undefined;
  /** What a field needs besides that DDL. */
  readonly indexSetting?: string;
}
