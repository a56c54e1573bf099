import { DEFAULT_LIMITS, FilterError, type QueryInput } from '@filterspec/core';
import { filterError, inputPairs, paramOf, quote, spanOf } from '@filterspec/core/backend';
import { readBody } from './body.js';
import { linkHeader } from './links.js';
import { PROBLEM_TYPE, toProblem } from './problem.js';

/** The options of `respond` and of each framework's handler. */
export interface HandlerOptions {
  /**
   * The most bytes in a POST body. Default: 1 MiB, which holds 256 KiB of input however JSON
   * escapes it.
   */
  readonly bodyLimit?: number;
  /** Whether a GET response has a `Link` header. Default: true. */
  readonly links?: boolean;
}

/** A request, in a form that any framework can give. */
export interface Incoming {
  /** In upper case. Any other than GET, HEAD and POST is answered with 405. */
  readonly method: string;
  /** As it was sent: a path or a whole URL, with its query string. */
  readonly url: string;
  /** Text, bytes, a stream of bytes, or parsed JSON. Only a POST's is read. */
  readonly body?: unknown;
  /** The `Content-Type` header. It is needed when `body` is parsed JSON. */
  readonly contentType?: string | undefined;
}

/** A response, for a framework to send. */
export interface Reply {
  /** 200 for a result, 400 for a refused request, or 405 for a wrong method. */
  readonly status: number;
  /** The headers to set, with their names in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  /** JSON text. It is given for HEAD too, where it should not be sent. */
  readonly body: string;
}

const DEFAULT_BODY_LIMIT = 1024 * 1024;

/**
 * Answers a request with what `run` gives for its input: the query string of a GET, or the body of
 * a POST. A `FilterError` becomes a 400. Use it for a framework that has no handler here.
 *
 * @throws Any other error from `run`, and `TypeError` if `run` gives undefined.
 *
 * @example
 * ```ts
 * import { defineResource, evaluate, type QueryInput } from '@filterspec/core';
 * import { respond } from '@filterspec/http';
 *
 * const tracks = defineResource({ table: 'track', fields: { id: 'integer', name: 'string' } });
 * // With a database, call an adapter's `paginate` in place of `evaluate`.
 * const list = (input: QueryInput) => evaluate([{ id: 1, name: 'Intro' }], tracks, input);
 *
 * const found = await respond({ method: 'GET', url: '/tracks?filter=id+eq+1' }, list);
 * console.log(JSON.parse(found.body).data[0].name); // Intro
 *
 * const refused = await respond({ method: 'GET', url: '/tracks?filter=nme+eq+1' }, list);
 * console.log(refused.status); // 400
 * ```
 */
export async function respond(
  { method, url, body, contentType }: Incoming,
  run: (input: QueryInput) => unknown,
  { bodyLimit = DEFAULT_BODY_LIMIT, links = true }: HandlerOptions = {},
): Promise<Reply> {
  const query = queryStringOf(url);
  try {
    if (method === 'POST') {
      refuseParameters(query);
      const input = await readBody(body, contentType, bodyLimit);
      return success(await run(input), undefined);
    }
    if (method !== 'GET' && method !== 'HEAD') {
      return METHOD_NOT_ALLOWED;
    }
    // Without the `?`, the core would read a query that starts with `{` as JSON, or `/` as a path.
    const result = await run(`?${query}`);
    const link = links ? linkHeader(query, result) : undefined;
    return success(result, link);
  } catch (error) {
    if (!(error instanceof FilterError)) {
      throw error;
    }
    return {
      status: 400,
      headers: { 'content-type': PROBLEM_TYPE },
      body: JSON.stringify(toProblem(error)),
    };
  }
}

const METHOD_NOT_ALLOWED: Reply = {
  status: 405,
  headers: { 'content-type': PROBLEM_TYPE, allow: 'GET, HEAD, POST' },
  body: '{"type":"about:blank","title":"Method Not Allowed","status":405}',
};

function queryStringOf(url: string): string {
  const mark = url.indexOf('?');
  return mark === -1 ? '' : url.slice(mark + 1);
}

function success(result: unknown, link: string | undefined): Reply {
  if (result === undefined) {
    throw new TypeError('The function given to a handler must return the response body.');
  }
  const headers: Record<string, string> = { 'content-type': 'application/json; charset=utf-8' };
  if (link !== undefined) {
    headers.link = link;
  }
  return { status: 200, headers, body: JSON.stringify(result) };
}

/** Only the body of a POST is read, so a filter in its URL would be dropped. */
function refuseParameters(query: string): void {
  const isOurs = (name: string): boolean => paramOf(name) !== undefined;
  const pairs = inputPairs(`?${query}`, isOurs, DEFAULT_LIMITS);
  const misplaced = pairs.find(([, value]) => value !== '');
  if (misplaced === undefined) {
    return;
  }
  const [param] = misplaced;
  const message = `A POST takes ${quote(param)} in its body, not in its URL.`;
  throw filterError('syntax', message, { param, span: spanOf('') });
}
