import type { Format, Row } from '@filterspec/core';
import { splitToken, wholeOf } from '../common/origin.js';
import { parseSource } from '../common/parse.js';
import { keepAmpersands } from '../common/raw-query.js';
import { PAGE_ONLY, Request } from '../common/request.js';
import { type LikeOptions, likeOperators, sqlFilter } from '../sql-style/sql-filter.js';
import { readSortTerm } from '../sql-style/sql-order.js';
import { parse } from './parser.generated.js';

export interface QueryfyOptions extends LikeOptions {
  /** Default: 50. */
  readonly defaultLimit?: number;
  /** A larger `limit` is cut to this, or to the resource's limit if that is less. Default: 100. */
  readonly maxLimit?: number;
}

export interface QueryfyBody<Data = Row> {
  readonly data: Data[];
  /** All the rows that match. */
  readonly count: number;
  readonly offset: number;
  readonly limit: number;
}

const PARAMETERS = {
  own: { filter: 'filter', order: 'sort', limit: 'limit', offset: 'offset', ...PAGE_ONLY },
} as const;

/** `filter` with each `&&` in it, unless a parameter of ours follows. */
const RAW_FILTER =
  /(?<=^|[?&])filter=[^&]*(?:&&(?!(?:filter|order|limit|offset)=(?![=~])|&|$)[^&]*)*/g;

const ORDER_TERM = /^(?<name>\w+)(?:\+|(?<descending>-))?$/d;

/** Reads `filter=name=="a"&&isbn>2||author=~"%orwell%"&order=name-`, as the Ruby gem queryfy does. */
export function queryfy(options: QueryfyOptions = {}): Format<QueryfyBody> {
  const { defaultLimit = 50, maxLimit = 100 } = options;
  if (![defaultLimit, maxLimit].every((limit) => Number.isSafeInteger(limit) && limit >= 0)) {
    throw new TypeError('"defaultLimit" and "maxLimit" are whole numbers.');
  }
  const like = likeOperators(options);
  return {
    name: 'queryfy',
    read(input, context) {
      const request = new Request(keepAmpersands(input, RAW_FILTER), context, PARAMETERS);
      const conditions = request
        .all('filter')
        .map((source) => parseSource(parse, source, request.limits, { like }));
      const terms = request.all('order').flatMap((source) => splitToken(wholeOf(source), ','));
      return request.finish({
        filter: sqlFilter(request, conditions),
        sort: terms.map((term) => readSortTerm(request, term, ORDER_TERM, 'name or name-')),
        limit: Math.min(
          request.wholeNumber('limit') ?? defaultLimit,
          maxLimit,
          request.limits.limit,
        ),
        offset: request.wholeNumber('offset'),
        count: true,
      });
    },
    respond: ({ data, page }) => ({
      data,
      count: page.total as number,
      offset: page.offset,
      limit: page.limit,
    }),
  };
}
