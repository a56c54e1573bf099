import type { Filter, Query, Resource } from '@filterspec/core';
import { type ReadName, runCallback } from './field-proxy.js';
import { and } from './logic.js';
import { toOperand, toSortTerm } from './terms.js';
import type { Condition, Fields, Untyped } from './types/fields.js';
import type { Groups } from './types/having.js';
import type { Source } from './types/members.js';
import type { Choices, Choose, GroupedBy, NoChoices, PageFor } from './types/response.js';
import type {
  AggregateTerms,
  Checked,
  GroupTerms,
  Offers,
  Paths,
  SortTerms,
} from './types/terms.js';
import { printParams, toUrl } from './url.js';
import { toText, toWhole } from './value.js';

/** Carries a response's type for the compiler. No object has this key at run time. */
declare const RESPONSE: unique symbol;

/** A query whose response is a `Body`. */
export interface Answered<Body> {
  readonly [RESPONSE]?: Body;
  /** The URL that the parameters are added to. */
  readonly base: string;
  /** The parameters, parsed. */
  readonly state: Query;
}

/** The response body of a query: `PageOf<typeof query>`. */
export type PageOf<Q> = Q extends Answered<infer Body> ? Body : never;

/** One row in the response to a query: `RowOf<typeof query>`. */
export type RowOf<Q> = PageOf<Q> extends { readonly data: (infer Row)[] } ? Row : never;

type Texts = readonly string[];

/**
 * A condition in the JSON form, or a callback that returns one. `Result` is inferred, so that a
 * callback which forgets its `return` gives `void` and does not compile.
 */
type Given<Written, Row, Result> = Written | ((row: Row) => Result) | undefined;

/**
 * An immutable query of the resource `R`, as `from` starts it. Each method gives a new builder.
 * `where` and `having` add conditions. The others replace their parameter, and clear it when given
 * nothing. A method throws `TypeError` for an argument that cannot be put in a URL, such as a
 * malformed path or a negative limit.
 */
export class QueryBuilder<R extends Source = Resource, C extends Choices = NoChoices> {
  declare readonly [RESPONSE]?: PageFor<R, C>;
  /** The URL that the parameters are added to. */
  declare readonly base: string;
  /** The parameters, parsed. */
  declare readonly state: Query;

  constructor(base: string, state: Query) {
    this.base = base;
    this.state = state;
  }

  /**
   * Keeps the rows for which a condition holds: `where((t) => t.price.lt(1))`. It also takes a
   * filter in the JSON form. Several calls are joined by `and`, and undefined adds nothing.
   *
   * @throws `TypeError` for a value such as undefined or `NaN`, or a result that is no condition.
   */
  where<Result extends Condition<R> | undefined>(
    condition: Given<Condition<R>, Fields<R>, Result>,
  ): this {
    return withCondition(this, 'filter', condition);
  }

  /**
   * Keeps the groups for which a condition holds: `having((g) => g['count()'].gt(5))`. Call `group`
   * and `aggregate` first.
   *
   * @throws `TypeError`, as `where` does.
   */
  having<Result extends Filter | undefined>(
    condition: Given<Filter, Groups<R, GroupedBy<C>>, Result>,
  ): this {
    return withCondition(this, 'having', condition, toOperand);
  }

  /** Drops the conditions that `where` or `having` added. */
  clear(param: 'filter' | 'having'): this {
    return withParam(this, param);
  }

  /** Keeps the rows that have all these words and "quoted phrases". It sets `q`. */
  search(keywords?: string | null): this {
    return withParam(this, 'q', optionalText(keywords));
  }

  /**
   * Orders by terms such as `-total` (descending) and `customer.name:nullsfirst`. To sort groups,
   * call `group` and `aggregate` first.
   */
  sort<const T extends Texts>(...terms: Checked<T, SortTerms<R, T[number], GroupedBy<C>>>): this {
    return withParam(this, 'sort', terms.map(toSortTerm as Untyped));
  }

  /** Returns only these fields: `select('name', 'album.title')`. Default: every selectable one. */
  select<const T extends Texts>(
    ...paths: Checked<T, Paths<R, T[number], 'select'>>
  ): QueryBuilder<R, Choose<C, 'select', T>> {
    return withParam(this, 'select', paths.map(toOperand as Untyped));
  }

  /** Embeds related rows in each row: `include('album', 'album.artist')`. */
  include<const T extends Texts>(
    ...relations: Checked<T, Paths<R, T[number], 'include'>>
  ): QueryBuilder<R, Choose<C, 'include', T>> {
    return withParam(this, 'include', relations.map(toOperand as Untyped));
  }

  /** Returns one row for each group, by fields or by terms such as `month(createdAt)`. */
  group<const T extends Texts>(
    ...terms: Checked<T, GroupTerms<R, T[number]>>
  ): QueryBuilder<R, Choose<C, 'group', T>> {
    return withParam(this, 'group', terms.map(toOperand as Untyped));
  }

  /** Computes terms such as `count()` and `sum(total)`, for each group or for all rows. */
  aggregate<const T extends Texts>(
    ...terms: Checked<T, AggregateTerms<R, T[number]>>
  ): QueryBuilder<R, Choose<C, 'aggregate', T>> {
    return withParam(this, 'aggregate', terms.map(toOperand as Untyped));
  }

  /** Counts the matching rows for each value of these fields, in the response's `facets`. */
  facets<const T extends Texts>(
    ...paths: Checked<T, Offers<R, 'facets', T[number], 'facet'>>
  ): QueryBuilder<R, Choose<C, 'facets', T>> {
    return withParam(this, 'facets', paths.map(toOperand as Untyped));
  }

  /** Keeps the first row for each combination of these fields. */
  distinct<const T extends Texts>(
    ...paths: Checked<T, Offers<R, 'distinct', T[number], 'scalar'>>
  ): this {
    return withParam(this, 'distinct', paths.map(toOperand as Untyped));
  }

  /** Asks for `page.total`, the number of matching rows. `count(false)` clears it. */
  count<On extends boolean = true>(on?: On): QueryBuilder<R, Choose<C, 'count', On>> {
    return withParam(this, 'count', on === false ? undefined : true);
  }

  /** Sets the most rows in a page. Default: the resource's `defaultLimit`. */
  limit(rows?: number): this {
    return withParam(this, 'limit', optionalWhole(rows));
  }

  /** Skips this many rows. It replaces `after` and `before`. */
  offset(rows?: number): this {
    return withParam(this, 'offset', optionalWhole(rows));
  }

  /** Asks for the next page, given `page.next`. It replaces `offset` and `before`. */
  after(cursor?: string | null): this {
    return withParam(this, 'after', optionalText(cursor));
  }

  /** Asks for the previous page, given `page.prev`. It replaces `offset` and `after`. */
  before(cursor?: string | null): this {
    return withParam(this, 'before', optionalText(cursor));
  }

  /** Sets the IANA zone of dates and relative times, such as `Europe/Paris`. Default: UTC. */
  tz(zone?: string): this {
    return withParam(this, 'tz', optionalText(zone));
  }

  /** The base with the parameters added. Equal queries give equal URLs. */
  url(): string {
    return toUrl(this.base, this.state);
  }

  /**
   * The parameters as texts, without the base's: for the body of a POST, or the `params` of an HTTP
   * client.
   */
  params(): Record<string, string> {
    return Object.fromEntries(printParams(this.state));
  }

  /**
   * Makes `JSON.stringify` write `params()`. It would otherwise write `base` and `state`, which a
   * server ignores, and so every condition would be lost.
   */
  toJSON(): Record<string, string> {
    return this.params();
  }
}

/** Each says where a page starts, so setting one clears the others. */
const NO_START = { offset: undefined, after: undefined, before: undefined };

/** A new builder with one parameter set, or cleared. The calling method states its type. */
function withParam(
  { base, state }: Answered<unknown>,
  param: keyof Query,
  value?: unknown,
): Untyped {
  if (value !== undefined && param in NO_START) {
    return new QueryBuilder(base, { ...state, ...NO_START, [param]: value });
  }
  return new QueryBuilder(base, { ...state, [param]: value });
}

/** A new builder with one more condition, which is given as a callback or in the JSON form. */
function withCondition(
  query: Answered<unknown>,
  param: 'filter' | 'having',
  given: Untyped,
  readName?: ReadName,
): Untyped {
  const condition = typeof given === 'function' ? runCallback(given, readName) : given;
  return withParam(query, param, and(query.state[param], condition));
}

/** The server reads a blank parameter as absent, so a blank text clears it here too. */
function optionalText(text: string | null | undefined): string | undefined {
  return text?.trim() ? toText(text) : undefined;
}

function optionalWhole(number: number | undefined): number | undefined {
  return number === undefined ? undefined : toWhole(number);
}

/**
 * Starts a query. `R` is `typeof` a resource, or a plain `Shape`. Without it, any name compiles.
 *
 * @param base - A URL, which may be relative and have parameters of its own. Default: empty.
 *
 * @example
 * ```ts
 * import { from } from '@filterspec/client';
 *
 * interface Tracks {
 *   fields: { id: 'integer'; name: 'string'; price: 'decimal' };
 * }
 *
 * const query = from<Tracks>('/tracks')
 *   .where((t) => t.name.icontains('live'))
 *   .sort('-price');
 * console.log(query.url()); // /tracks?filter=name+icontains+'live'&sort=-price
 * ```
 */
export function from<R extends Source = Resource>(base: string | URL = ''): QueryBuilder<R> {
  return new QueryBuilder(`${base}`, {});
}
