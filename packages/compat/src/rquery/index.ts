import type { Format, Row } from '@filterspec/core';
import { junction } from '../common/expression.js';
import { splitToken, type Token, trimToken, wholeOf } from '../common/origin.js';
import { PAGE_ONLY, Request } from '../common/request.js';
import { type LikeOptions, likeOperators, sqlFilter } from '../sql-style/sql-filter.js';
import { readSortTerm } from '../sql-style/sql-order.js';
import { parseJson, textOf } from './json.js';
import { readEntries } from './where.js';

export type RqueryOptions = LikeOptions;

export interface RqueryBody<Data = Row> {
  readonly results: Data[];
  /** All the rows that match. Present with `count=1` or `limit=0`. */
  readonly count?: number;
}

const PARAMETERS = {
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
} as const;

const ORDER_TERM =
  /^(?<name>[\w.]+)(?:\s+(?:asc|(?<descending>desc)))?(?:\s+nulls\s+(?:last|(?<nullsFirst>first)))?$/di;

/** Reads `where={"id":{"$gt":"2"}}&order=["name DESC"]`, as the Ruby gem rquery-activerecord does. */
export function rquery(options: RqueryOptions = {}): Format<RqueryBody> {
  const like = likeOperators(options);
  return {
    name: 'rquery',
    read(input, context) {
      const request = new Request(input, context, PARAMETERS);
      const conditions = [
        ...request.all('where').flatMap((source) => readEntries(source, request.limits, like)),
        ...request
          .all('or')
          .map((source) => junction('or', readEntries(source, request.limits, like))),
      ];
      const limit = request.wholeNumber('limit');
      return request.finish({
        filter: sqlFilter(request, conditions),
        sort: termsOf(request, 'order').map((term) =>
          readSortTerm(request, term, ORDER_TERM, '"name DESC"'),
        ),
        limit,
        offset: request.wholeNumber('skip'),
        count: request.flag('count') ?? (limit === 0 || undefined),
        include: termsOf(request, 'include').map((term) =>
          request.operand(splitToken(trimToken(term), '.')),
        ),
      });
    },
    respond: ({ data, page }) => ({
      results: data,
      ...(page.total === undefined ? {} : { count: page.total }),
    }),
  };
}

/** The strings of a JSON array. A body that was parsed already gives each of them as plain text. */
function termsOf(request: Request, name: string): Token[] {
  return request
    .all(name)
    .flatMap((source) => {
      if (!/^\s*[[{"]/.test(source.text)) {
        return wholeOf(source);
      }
      const json = parseJson(source, request.limits);
      return (Array.isArray(json.value) ? json.value : [json]).map(textOf);
    })
    .flatMap((text) => splitToken(text, ','));
}
