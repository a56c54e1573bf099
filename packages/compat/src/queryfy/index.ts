import type { Format, Row } from '@filterspec/core';
import { splitToken, wholeOf } from '../common/origin.js';
import { PAGE_ONLY, type Parameters } from '../common/parameters.js';
import { parseSource } from '../common/parse.js';
import { keepAmpersands } from '../common/raw-query.js';
import { Request } from '../common/request.js';
import { type LikeOptions, likeOperators } from '../sql-style/like.js';
import { sqlFilter } from '../sql-style/sql-filter.js';
import { readSortTerm, type SortSyntax } from '../sql-style/sql-order.js';
import { parse } from './parser.generated.js';

/** The options of `queryfy`. `caseless` applies to `=~` and `like`, and to their negations. */
export interface QueryfyOptions extends LikeOptions {
  /** The size of a page when the request has no `limit`. Default: 50. */
  readonly defaultLimit?: number;
  /** A larger `limit` is cut to this, or to the resource's limit if that is less. Default: 100. */
  readonly maxLimit?: number;
}

/** The response in queryfy's format. */
export interface QueryfyBody<Data = Row> {
  /** The rows of this page. */
  readonly data: Data[];
  /** The number of rows that match, on all pages together. */
  readonly count: number;
  /** The number of rows before this page. */
  readonly offset: number;
  /** The size of a page, which may be less than the request asked for. */
  readonly limit: number;
}

const PARAMETERS: Parameters = {
  own: { filter: 'filter', order: 'sort', limit: 'limit', offset: 'offset', ...PAGE_ONLY },
};

/**
 * `filter=` in a raw query string, continued past each `&&` unless a parameter of queryfy's
 * follows. So `&&limit=5` ends the filter, but `&&limit==5` is a condition on a field `limit`.
 */
const RAW_FILTER =
  /(?<=^|[?&])filter=[^&]*(?:&&(?!(?:filter|order|limit|offset)=(?![=~])|&|$)[^&]*)*/g;

const SORT_SYNTAX: SortSyntax = {
  pattern: /^(?<name>\w+)(?:\+|(?<descending>-))?$/d,
  example: 'name or name-',
};

/**
 * The format of the Ruby gem queryfy: `filter=name=="a"&&isbn>2||author=~"%orwell%"&order=name-`.
 * `&&` and `||` apply from left to right, and the response is a `QueryfyBody`. Reading a faulty
 * request throws `FilterError`.
 *
 * @throws TypeError if `defaultLimit` or `maxLimit` is not a whole number.
 *
 * @example
 * ```ts
 * import { queryfy } from '@filterspec/compat/queryfy';
 * import { defineResource, evaluate } from '@filterspec/core';
 *
 * const people = defineResource({ table: 'people', fields: { id: 'integer', name: 'string' } });
 * const rows = [{ id: 1, name: 'Ann' }, { id: 2, name: 'Bo' }];
 *
 * const query = 'filter=id>0&&name!="Cy"&order=name&limit=1';
 * const body = evaluate(rows, people, query, { format: queryfy() });
 * console.log(JSON.stringify(body.data)); // [{"id":1,"name":"Ann"}]
 * console.log(body.count); // 2
 * ```
 */
export function queryfy(options: QueryfyOptions = {}): Format<QueryfyBody> {
  const { defaultLimit = 50, maxLimit = 100 } = options;
  if (!isWholeNumber(defaultLimit) || !isWholeNumber(maxLimit)) {
    throw new TypeError('"defaultLimit" and "maxLimit" are whole numbers.');
  }
  const like = likeOperators(options);
  return {
    name: 'queryfy',
    read(input, context) {
      const request = new Request(keepAmpersands(input, RAW_FILTER), context, PARAMETERS);
      const conditions = request
        .values('filter')
        .map((source) => parseSource(parse, source, request.limits, { like }));
      const terms = request.values('order').flatMap((source) => splitToken(wholeOf(source), ','));
      const filter = sqlFilter(request, conditions);
      const sort = terms.map((term) => readSortTerm(request, term, SORT_SYNTAX));
      const wantedLimit = request.wholeNumber('limit') ?? defaultLimit;
      const limit = Math.min(wantedLimit, maxLimit, request.limits.limit);
      const offset = request.wholeNumber('offset');
      return request.finish({ filter, sort, limit, offset, count: true });
    },
    respond({ data, page }) {
      return { data, count: page.total as number, offset: page.offset, limit: page.limit };
    },
  };
}

function isWholeNumber(value: number): boolean {
  return Number.isSafeInteger(value) && value >= 0;
}
