import { DEFAULT_LIMITS, FilterError, type QueryInput } from '@filterspec/core';
import { filterError, inputPairs, paramOf, quote, spanOf } from '@filterspec/core/backend';
import { readBody } from './body.js';
import { linkHeader } from './links.js';
import { PROBLEM_TYPE, toProblem } from './problem.js';

export interface HandlerOptions {
  /** The most bytes in a POST body. Default: 1 MiB, which holds 256 KiB of input however JSON escapes it. */
  readonly bodyLimit?: number;
  /** Whether a GET response has a `Link` header. Default: true. */
  readonly links?: boolean;
}

export interface Incoming {
  readonly method: string;
  /** As it was sent: a path or a whole URL, with its query string. */
  readonly url: string;
  /** Text, bytes, a stream of bytes, or parsed JSON. Only a POST's is read. */
  readonly body?: unknown;
  /** Needed when `body` is parsed JSON. */
  readonly contentType?: string | undefined;
}

export interface Reply {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
}

/** Answers a request with what `run` gives for its input. A `FilterError` becomes a 400; any other error is thrown. */
export async function respond(
  { method, url, body, contentType }: Incoming,
  run: (input: QueryInput) => unknown,
  { bodyLimit = 1024 * 1024, links = true }: HandlerOptions = {},
): Promise<Reply> {
  const query = url.includes('?') ? url.slice(url.indexOf('?') + 1) : '';
  try {
    if (method === 'POST') {
      refuseParameters(query);
      return success(await run(await readBody(body, contentType, bodyLimit)), undefined);
    }
    if (method !== 'GET' && method !== 'HEAD') {
      return METHOD_NOT_ALLOWED;
    }
    // Without its mark, a query that starts with a brace or a slash would be taken for JSON or a path.
    const result = await run(`?${query}`);
    return success(result, links ? linkHeader(query, result) : undefined);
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

function success(result: unknown, link: string | undefined): Reply {
  if (result === undefined) {
    throw new TypeError('The function given to a handler must return the response body.');
  }
  const headers = {
    'content-type': 'application/json; charset=utf-8',
    ...(link === undefined ? {} : { link }),
  };
  return { status: 200, headers, body: JSON.stringify(result) };
}

/** Only the body of a POST is read, so a filter in its URL would be dropped. */
function refuseParameters(query: string): void {
  const isOurs = (name: string): boolean => paramOf(name) !== undefined;
  const param = inputPairs(`?${query}`, isOurs, DEFAULT_LIMITS).find(
    ([, value]) => value !== '',
  )?.[0];
  if (param === undefined) {
    return;
  }
  const message = `A POST takes ${quote(param)} in its body, not in its URL.`;
  throw filterError('syntax', message, { param, span: spanOf('') });
}
