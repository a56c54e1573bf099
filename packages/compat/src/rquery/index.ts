import type { Format, Limits, Row } from '@filterspec/core';
import { type Expression, junction } from '../common/expression.js';
import { type Source, splitToken, type Token, trimToken, wholeOf } from '../common/origin.js';
import { PAGE_ONLY, type Parameters } from '../common/parameters.js';
import { Request } from '../common/request.js';
import { type LikeOperators, type LikeOptions, likeOperators } from '../sql-style/like.js';
import { sqlFilter } from '../sql-style/sql-filter.js';
import { readSortTerm, type SortSyntax } from '../sql-style/sql-order.js';
import { parseJson, textOf } from './json.js';
import { readConditions } from './where.js';

/** The options of `rquery`. `caseless` applies to `$like`, since `$ilike` always ignores case. */
export type RqueryOptions = LikeOptions;

/** The response in rquery's format. */
export interface RqueryBody<Data = Row> {
  /** The rows of this page. */
  readonly results: Data[];
  /** The number of rows that match, on all pages together. Present with `count=1` or `limit=0`. */
  readonly count?: number;
}

const PARAMETERS: Parameters = {
  own: {
    where: 'filter',
    or: 'filter',
    order: 'sort',
    limit: 'limit',
    skip: 'offset',
    count: 'count',
    include: 'include',
    includes: null,
    joins: null,
    ...PAGE_ONLY,
  },
  json: ['where', 'or'],
};

const SORT_SYNTAX: SortSyntax = {
  pattern:
    /^(?<name>[\w.]+)(?:\s+(?:asc|(?<descending>desc)))?(?:\s+nulls\s+(?:last|(?<nullsFirst>first)))?$/di,
  example: '"name DESC"',
};

const STARTS_AS_JSON = /^\s*[[{"]/;

/**
 * The format of the Ruby gem rquery-activerecord: `where={"id":{"$gt":"2"}}&order=["name DESC"]`.
 * The response is an `RqueryBody`. Reading a faulty request throws `FilterError`.
 *
 * @example
 * ```ts
 * import { rquery } from '@filterspec/compat/rquery';
 * import { defineResource, evaluate } from '@filterspec/core';
 *
 * const people = defineResource({ table: 'people', fields: { id: 'integer', name: 'string' } });
 * const rows = [{ id: 1, name: 'Ann' }, { id: 2, name: 'Bo' }];
 *
 * const query = 'where={"id":{"$lt":5}}&order=["name ASC"]&limit=1&count=1';
 * const body = evaluate(rows, people, query, { format: rquery() });
 * console.log(JSON.stringify(body.results)); // [{"id":1,"name":"Ann"}]
 * console.log(body.count); // 2
 * ```
 */
export function rquery(options: RqueryOptions = {}): Format<RqueryBody> {
  const like = likeOperators(options);
  return {
    name: 'rquery',
    read(input, context) {
      const request = new Request(input, context, PARAMETERS);
      const conditions = conditionsOf(request, like);
      const limit = request.wholeNumber('limit');
      return request.finish({
        filter: sqlFilter(request, conditions),
        sort: termsOf(request, 'order').map((term) => readSortTerm(request, term, SORT_SYNTAX)),
        limit,
        offset: request.wholeNumber('skip'),
        count: wantsCount(request, limit),
        include: termsOf(request, 'include').map((term) =>
          request.operand(splitToken(trimToken(term), '.')),
        ),
      });
    },
    respond({ data, page }) {
      if (page.total === undefined) {
        return { results: data };
      }
      return { results: data, count: page.total };
    },
  };
}

/** Each member of `where`, and each `or` as a whole. All of them must hold. */
function conditionsOf(request: Request, like: LikeOperators): (Expression | undefined)[] {
  const read = (source: Source): Expression[] => readConditions(source, request.limits, like);
  const required = request.values('where').flatMap(read);
  const choices = request.values('or').map((source) => junction('or', read(source)));
  return [...required, ...choices];
}

/** `limit=0` asks for the total, unless `count` says otherwise. */
function wantsCount(request: Request, limit: number | undefined): boolean | undefined {
  const byDefault = limit === 0 ? true : undefined;
  return request.flag('count') ?? byDefault;
}

/** The terms of `order` or `include`. One string may hold several, with commas between them. */
function termsOf(request: Request, name: string): Token[] {
  const strings = request.values(name).flatMap((source) => stringsOf(source, request.limits));
  return strings.flatMap((text) => splitToken(text, ','));
}

/** A query string has `["a","b"]` as JSON, but a parsed body gives `a` and `b` as plain text. */
function stringsOf(source: Source, limits: Limits): Token[] {
  if (!STARTS_AS_JSON.test(source.text)) {
    return [wholeOf(source)];
  }
  const json = parseJson(source, limits);
  const items = Array.isArray(json.value) ? json.value : [json];
  return items.map(textOf);
}
