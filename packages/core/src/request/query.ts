import type { Place } from '../errors.js';
import type { Limits } from '../limits.js';
import type { Resource } from '../resource/resource.js';
import type { Page } from '../result/page.js';
import type { Filter, Operand, SortTerm } from '../syntax/ast.js';
import type { Pointer } from '../syntax/json-refusal.js';

/** A parsed request. Nothing in it has been checked against a resource. */
export interface Query {
  readonly filter?: Filter;
  readonly q?: string;
  readonly sort?: readonly SortTerm[];
  readonly limit?: number;
  readonly offset?: number;
  readonly count?: boolean;
  readonly after?: string;
  readonly before?: string;
  readonly select?: readonly Operand[];
  readonly include?: readonly Operand[];
  readonly group?: readonly Operand[];
  readonly aggregate?: readonly Operand[];
  readonly having?: Filter;
  readonly facets?: readonly Operand[];
  readonly distinct?: readonly Operand[];
  readonly tz?: string;
}

export type Param = keyof Query;

/**
 * Finds where the user wrote something: a whole parameter, or `node` within it, or the part of `node` at `pointer`.
 * `node` is a filter node, a sort term or an operand, and is known by identity.
 */
export type Locate = (param: Param, node?: object, pointer?: Pointer) => Place | undefined;

export interface LocatedQuery {
  readonly query: Query;
  readonly locate: Locate;
}

/** A query string or URL, `URLSearchParams`, a parsed query object, or the JSON form as an object or as text. */
export type QueryInput = string | URLSearchParams | URL | object;

export interface FormatContext {
  readonly resource: Resource;
  readonly limits: Limits;
  /** Milliseconds since 1970. */
  readonly now: number;
}

/** Another way of writing requests, and perhaps responses. `@filterspec/compat` has nine. */
export interface Format<Body = Page> {
  readonly name: string;
  /** Throws `FilterError`. */
  read(input: QueryInput, context: FormatContext): LocatedQuery;
  respond?(page: Page, query: Query): Body;
}

export interface QueryOptions<Body = Page> {
  /** Passed to guards and scopes. */
  readonly context?: unknown;
  /** The meaning of `now`. Default: the time of the call. */
  readonly now?: Date | number;
  readonly format?: Format<Body>;
  /**
   * With `true`, a request is a `FilterError` unless its `filter` or `q` has a condition. Set it for an update or
   * a delete, which would otherwise write to every row. Default: false.
   */
  readonly requireFilter?: boolean;
}
