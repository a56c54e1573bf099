// An entry point of its own, since the parser is several times the size of the builder.
import { parseQuery, type Resource } from '@filterspec/core';
import { QueryBuilder } from './query-builder.js';
import type { Source } from './types/members.js';
import type { Choices } from './types/response.js';
import { isParam, joinUrl, splitUrl } from './url.js';

export { FilterError } from '@filterspec/core';

/** An `=` before any `/`, as in `filter=id eq 1`. */
const STARTS_WITH_PAIR = /^[^/]*=/;

/**
 * Reads a URL, or a query string with its `?`, into a builder. Only the server checks names and
 * values.
 *
 * @param base - The builder's base. Default: the URL without filterspec's parameters.
 * @throws `FilterError` for bad syntax, and `TypeError` for a query string without its `?`.
 *
 * @example
 * ```ts
 * import { readUrl } from '@filterspec/client/read';
 *
 * const query = readUrl('/tracks?tab=list&filter=price<1');
 * console.log(query.limit(10).url()); // /tracks?tab=list&filter=price+lt+1&limit=10
 * ```
 */
export function readUrl<R extends Source = Resource>(
  url: string | URL,
  base?: string | URL,
): QueryBuilder<R, Choices> {
  const { path, pairs, fragment } = splitUrl(String(url));
  if (STARTS_WITH_PAIR.test(path)) {
    // If it were taken for a path, the builder would have none of its conditions.
    throw new TypeError('A query string needs its "?".');
  }
  const applicationPairs = pairs.filter((pair) => !isParam(pair));
  const newBase = String(base ?? joinUrl(path, applicationPairs, fragment));
  return new QueryBuilder(newBase, parseQuery(`?${pairs.join('&')}`));
}
