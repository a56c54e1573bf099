// Apart from the builder because it needs the parser.
import { parseQuery, type Resource } from '@filterspec/core';
import { QueryBuilder } from './query-builder.js';
import type { Source } from './types/members.js';
import type { Choices } from './types/response.js';
import { isParam, joinUrl, splitUrl } from './url.js';

export { FilterError } from '@filterspec/core';

/**
 * Reads a URL, or a query string with its `?`, into a builder. The rest of the URL becomes its base, unless one is
 * given. Throws `FilterError` for bad syntax. Only the server checks names and values.
 */
export function readUrl<R extends Source = Resource>(
  url: string | URL,
  base?: string | URL,
): QueryBuilder<R, Choices> {
  const [path, pairs, fragment] = splitUrl(String(url));
  if (/^[^/]*=/.test(path)) {
    // Taken for a path, it would lose its conditions.
    throw new TypeError('A query string needs its "?".');
  }
  const others = pairs.filter((pair) => !isParam(pair));
  return new QueryBuilder(
    String(base ?? joinUrl(path, others, fragment)),
    parseQuery(`?${pairs.join('&')}`),
  );
}
