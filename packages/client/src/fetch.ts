import { FilterError, type FilterIssue, type Page, type Query } from '@filterspec/core';
import { HttpError } from './http-error.js';
import type { Answered } from './query-builder.js';
import { isParam, joinUrl, nameOf, splitUrl, toUrl } from './url.js';

export { FilterError, HttpError };

/** Anything else, such as `signal`, `headers` and `credentials`, goes to `fetch`. */
export interface FetchOptions extends Omit<RequestInit, 'method' | 'body'> {
  /** Default: the global one. */
  readonly fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** A query whose URL would be longer is sent by POST. Default: 2,000. */
  readonly maxUrlLength?: number;
  /** Where a POST goes. Default: the base URL with `/query` after its path. */
  readonly postUrl?: string | URL;
}

/** Rejects with `FilterError` if the server refuses the query, and with `HttpError` for any other bad answer. */
export async function fetchPage<Body>(
  { base, state }: Answered<Body>,
  options: FetchOptions = {},
): Promise<Body> {
  if (base === undefined) {
    throw new TypeError('Expected a builder, as from(url) gives.');
  }
  const { fetch: send = fetch, maxUrlLength = 2000, postUrl, ...init } = options;
  const [path, pairs] = splitUrl(toUrl(base, state));
  const url = joinUrl(path, pairs, '');
  const headers = new Headers(init.headers);
  if (!headers.has('accept')) {
    headers.set('accept', 'application/json, application/problem+json');
  }
  // `fetch` sends each quote as %27.
  if (url.replaceAll("'", '%27').length <= maxUrlLength) {
    return readPage(await send(url, { ...init, headers }));
  }

  // A server reads only the body of a POST, so the base's own conditions move there too.
  const body: Record<string, string[]> = {};
  for (const [name, value] of new URLSearchParams(pairs.filter(isParam).join('&'))) {
    body[name] = [...(body[name] ?? []), value];
  }
  const [postPath, own] = splitUrl(
    String(postUrl ?? (path ? path.replace(/\/?$/, '/query') : 'query')),
  );
  const ownNames = own.map(nameOf);
  const others = pairs.filter((pair) => !isParam(pair) && !ownNames.includes(nameOf(pair)));
  const target = joinUrl(postPath, [...others, ...own], '');
  headers.set('content-type', 'application/json');
  return readPage(
    await send(target, { ...init, headers, method: 'POST', body: JSON.stringify(body) }),
  );
}

async function readPage<Body>(response: Response): Promise<Body> {
  const body = parsed(await response.text());
  const { data, page, errors }: Partial<Page & FilterError> = Object(body);
  if (response.ok && Array.isArray(data) && page) {
    return body as Body;
  }
  if (
    response.status === 400 &&
    Array.isArray(errors) &&
    errors.length > 0 &&
    errors.every(isIssue)
  ) {
    throw new FilterError(errors);
  }
  throw new HttpError(response, body);
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Gateways and validators answer with `errors` of their own. */
function isIssue(issue: Partial<FilterIssue> | null): boolean {
  return typeof issue?.code === 'string' && issue.span !== undefined;
}

/** Each page in turn, by following `page.next`. One is fetched only when it is asked for. */
export async function* fetchPages<Body extends Pick<Page, 'page'>>(
  query: Answered<Body>,
  options?: FetchOptions,
): AsyncGenerator<Body, void> {
  let state: Query = query.state;
  for (;;) {
    const body = await fetchPage<Body>({ base: query.base, state }, options);
    const after = body.page.next;
    if (after === state.after) {
      throw new Error('The server gave the same cursor twice.');
    }
    yield body;
    if (!after) {
      return;
    }
    state = { ...state, offset: undefined, before: undefined, after };
  }
}

/** Every row of every page. It asks for no total and no facets, since it would not give them. */
export async function* fetchRows<Row>(
  { base, state }: Answered<Pick<Page<Row>, 'data' | 'page'>>,
  options: FetchOptions = {},
): AsyncGenerator<Row, void> {
  const query: Answered<Page<Row>> = {
    base,
    state: { ...state, count: undefined, facets: undefined },
  };
  for await (const { data } of fetchPages(query, options)) {
    for (const row of data) {
      options.signal?.throwIfAborted();
      yield row;
    }
  }
}
