import type { Place } from '../errors.js';
import type { Limits } from '../limits.js';
import type { Resource } from '../resource/resource.js';
import type { Page } from '../result/page.js';
import type { Filter, Operand, SortTerm } from '../syntax/ast.js';
import type { Pointer } from '../syntax/json-refusal.js';

/**
 * A parsed request, with a member for each parameter that was given. Nothing in it has been checked
 * against a resource.
 */
export interface Query {
  /** The condition that rows must meet. Repeats of the parameter are joined by `and`. */
  readonly filter?: Filter;
  /** Keywords to find in the resource's `search` paths. */
  readonly q?: string;
  /** The order of the rows. Default: the resource's `defaultSort`. */
  readonly sort?: readonly SortTerm[];
  /** The most rows in the page. Default: the resource's `defaultLimit`. */
  readonly limit?: number;
  /** How many rows to skip. Default: 0. */
  readonly offset?: number;
  /** Whether the response counts all the rows that match. Default: false. */
  readonly count?: boolean;
  /** A cursor from an earlier page. This page has the rows that follow it. */
  readonly after?: string;
  /** A cursor from an earlier page. This page has the rows that precede it. */
  readonly before?: string;
  /** The fields to return. Default: every exposed field that is selectable. */
  readonly select?: readonly Operand[];
  /** The relations whose rows are embedded in each row. */
  readonly include?: readonly Operand[];
  /** The fields or periods to group by. The response then has a row for each group. */
  readonly group?: readonly Operand[];
  /** What to work out for each group, such as `sum(total)`. */
  readonly aggregate?: readonly Operand[];
  /** The condition that groups must meet. */
  readonly having?: Filter;
  /** The fields for which to count the matching rows by value. */
  readonly facets?: readonly Operand[];
  /** Keeps only the first row for each combination of these values. */
  readonly distinct?: readonly Operand[];
  /** The IANA zone of dates, and of times without an offset. Default: UTC. */
  readonly tz?: string;
}

/** The name of a parameter that filterspec reads. */
export type Param = keyof Query;

/**
 * Finds where the user wrote something: a whole parameter, or `node` within it, or the part of
 * `node` at `pointer`. `node` is a filter node, a sort term or an operand, and must be the very
 * object that is in the query. Gives undefined if the user did not write it.
 */
export type Locate = (param: Param, node?: object, pointer?: Pointer) => Place | undefined;

/** A parsed request, and the way back to its text for errors that are found later. */
export interface LocatedQuery {
  /** What the request asks for. */
  readonly query: Query;
  /** Finds the place of a part of `query`. */
  readonly locate: Locate;
}

/**
 * A query string or URL, `URLSearchParams`, a parsed query object, or the JSON form as an object or
 * as text.
 */
export type QueryInput = string | URLSearchParams | URL | object;

/** What a format is told when it reads a request. */
export interface FormatContext {
  /** The resource that the request is for. */
  readonly resource: Resource;
  /** The limits that the format must apply while it parses. */
  readonly limits: Limits;
  /** The time of the request, in milliseconds since 1970. */
  readonly now: number;
}

/** Another way of writing requests, and perhaps responses. `@filterspec/compat` has nine. */
export interface Format<Body = Page> {
  /** Identifies the format, as `odata` does. */
  readonly name: string;
  /** Translates a request to a `Query`. Throws `FilterError`. */
  read(input: QueryInput, context: FormatContext): LocatedQuery;
  /** Reshapes a page as the body that clients of the format expect. Default: the page itself. */
  respond?(page: Page, query: Query): Body;
}

/** The options of one request, for `evaluate` or an adapter's `paginate`. */
export interface QueryOptions<Body = Page> {
  /** Passed to guards and scopes, for instance to say who the user is. Default: undefined. */
  readonly context?: unknown;
  /** The time that `now` and `today` mean. Default: the time of the call. */
  readonly now?: Date | number;
  /** Reads the request in another format, such as `odata()`. Default: filterspec's own. */
  readonly format?: Format<Body>;
  /**
   * With `true`, a request is a `FilterError` unless its `filter` or `q` has a condition. Set it
   * for an update or a delete, which would otherwise write to every row. Default: false.
   */
  readonly requireFilter?: boolean;
}
