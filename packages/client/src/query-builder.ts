import type { Filter, Query, Resource } from '@filterspec/core';
import { describe, type ReadName } from './field-proxy.js';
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

declare const RESPONSE: unique symbol;

/** A query whose response is a `Body`. */
export interface Answered<Body> {
  readonly [RESPONSE]?: Body;
  readonly base: string;
  readonly state: Query;
}

/** The response body of a query. */
export type PageOf<Q> = Q extends Answered<infer Body> ? Body : never;

/** One row in the response to a query. */
export type RowOf<Q> = PageOf<Q> extends { readonly data: (infer Row)[] } ? Row : never;

type Texts = readonly string[];

/** `Result` is inferred, so that a callback which forgets its `return` gives `void` and does not compile. */
type Given<Written, Row, Result> = Written | ((row: Row) => Result) | undefined;

/**
 * An immutable query of the resource `R`. `where` and `having` add conditions. Every other method replaces its
 * parameter, and clears it when given nothing.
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

  /** Keeps the rows for which a condition holds. An undefined one changes nothing. */
  where<Result extends Condition<R> | undefined>(
    condition: Given<Condition<R>, Fields<R>, Result>,
  ): this {
    return narrow(this, 'filter', condition);
  }

  /** Keeps the groups for which a condition holds. It follows `group` and `aggregate`. */
  having<Result extends Filter | undefined>(
    condition: Given<Filter, Groups<R, GroupedBy<C>>, Result>,
  ): this {
    return narrow(this, 'having', condition, toOperand);
  }

  /** Drops the conditions that `where` or `having` added. */
  clear(param: 'filter' | 'having'): this {
    return change(this, param);
  }

  /** Keywords, for the `q` parameter. */
  search(keywords?: string | null): this {
    return change(this, 'q', text(keywords));
  }

  /** Terms such as `-total` and `customer.name:nullsfirst`. To sort groups, it follows `group` and `aggregate`. */
  sort<const T extends Texts>(...terms: Checked<T, SortTerms<R, T[number], GroupedBy<C>>>): this {
    return change(this, 'sort', terms.map(toSortTerm as Untyped));
  }

  select<const T extends Texts>(
    ...paths: Checked<T, Paths<R, T[number], 'select'>>
  ): QueryBuilder<R, Choose<C, 'select', T>> {
    return change(this, 'select', paths.map(toOperand as Untyped));
  }

  include<const T extends Texts>(
    ...relations: Checked<T, Paths<R, T[number], 'include'>>
  ): QueryBuilder<R, Choose<C, 'include', T>> {
    return change(this, 'include', relations.map(toOperand as Untyped));
  }

  /** Fields, or terms such as `month(createdAt)`. */
  group<const T extends Texts>(
    ...terms: Checked<T, GroupTerms<R, T[number]>>
  ): QueryBuilder<R, Choose<C, 'group', T>> {
    return change(this, 'group', terms.map(toOperand as Untyped));
  }

  /** Terms such as `count()` and `sum(total)`. */
  aggregate<const T extends Texts>(
    ...terms: Checked<T, AggregateTerms<R, T[number]>>
  ): QueryBuilder<R, Choose<C, 'aggregate', T>> {
    return change(this, 'aggregate', terms.map(toOperand as Untyped));
  }

  facets<const T extends Texts>(
    ...paths: Checked<T, Offers<R, 'facets', T[number], 'facet'>>
  ): QueryBuilder<R, Choose<C, 'facets', T>> {
    return change(this, 'facets', paths.map(toOperand as Untyped));
  }

  distinct<const T extends Texts>(
    ...paths: Checked<T, Offers<R, 'distinct', T[number], 'scalar'>>
  ): this {
    return change(this, 'distinct', paths.map(toOperand as Untyped));
  }

  /** Asks for `page.total`. */
  count<On extends boolean = true>(on?: On): QueryBuilder<R, Choose<C, 'count', On>> {
    return change(this, 'count', on === false ? undefined : true);
  }

  limit(rows?: number): this {
    return change(this, 'limit', whole(rows));
  }

  /** Replaces a cursor too. */
  offset(rows?: number): this {
    return change(this, 'offset', whole(rows));
  }

  /** Takes `page.next`. Replaces `offset` and `before` too. */
  after(cursor?: string | null): this {
    return change(this, 'after', text(cursor));
  }

  /** Takes `page.prev`. Replaces `offset` and `after` too. */
  before(cursor?: string | null): this {
    return change(this, 'before', text(cursor));
  }

  /** An IANA zone, for dates and relative times. */
  tz(zone?: string): this {
    return change(this, 'tz', text(zone));
  }

  url(): string {
    return toUrl(this.base, this.state);
  }

  /** The parameters as texts, without the base's: the body of a POST, or the `params` of an HTTP client. */
  params(): Record<string, string> {
    return Object.fromEntries(printParams(this.state));
  }

  /** A server would ignore the builder's own properties, and so every condition. */
  toJSON(): Record<string, string> {
    return this.params();
  }
}

function change({ base, state }: Answered<unknown>, param: keyof Query, value?: unknown): Untyped {
  // A page starts at one place.
  const isStart = value !== undefined && /offset|after|before/.test(param);
  const cleared = isStart && { offset: undefined, after: undefined, before: undefined };
  return new QueryBuilder(base, { ...state, ...cleared, [param]: value });
}

function narrow(
  query: Answered<unknown>,
  param: 'filter' | 'having',
  added: Untyped,
  read?: ReadName,
): Untyped {
  return change(
    query,
    param,
    and(query.state[param], typeof added === 'function' ? describe(added, read) : added),
  );
}

/** A blank value is none, as the server reads it. */
function text(value: string | null | undefined): string | undefined {
  return value?.trim() ? toText(value) : undefined;
}

function whole(rows: number | undefined): number | undefined {
  return rows === undefined ? rows : toWhole(rows);
}

/** Starts a query at a URL, which may be relative and have parameters of its own. */
export function from<R extends Source = Resource>(base: string | URL = ''): QueryBuilder<R> {
  return new QueryBuilder(`${base}`, {});
}
