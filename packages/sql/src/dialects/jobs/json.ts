import type { Json, Path } from '@filterspec/core';
import type { JsonKind, Scalar } from '@filterspec/core/backend';
import type { Sql } from '../../sql.js';
import type { Expression } from '../expression.js';

/** A place in a JSON document. */
export interface JsonPlace {
  readonly document: Sql;
  readonly path: Path;
  /** Set when the document is a row that `elements` gave. */
  readonly element?: Sql;
}

/** How an engine reads JSON. */
export interface JsonSyntax {
  /** A column as a document. */
  root(column: Sql): Sql;
  /**
   * Whether the column is stored parsed, on an engine where `root` can fail for one that is not.
   */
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

/** JSON documents and arrays. */
export interface JsonDialect {
  readonly json: JsonSyntax;
  /** Array columns, where the engine has them. Elsewhere an array is JSON. */
  readonly arrays?: {
    elements(array: Sql, alias: Sql): { readonly table: Sql; readonly element: Sql };
    size(array: Sql): Sql;
    /** Undefined when testing element by element is the safe way. */
    has(array: Expression, all: boolean, stored: readonly Scalar[]): Sql | undefined;
  };
  /** A test by an SQL/JSON path, where the engine has those. */
  jsonPath?(place: JsonPlace, op: 'exists' | 'matches', path: string): Sql;
}
