import type { QueryInput } from '@filterspec/core';
import { type HandlerOptions, respond } from './respond.js';

/**
 * A handler from `Request` to `Response`, as Hono, Next.js, Bun and Deno use. It answers with what
 * `run` gives, as `respond` does, and passes any further arguments on to `run`. It rejects with any
 * error other than a `FilterError`, and with `TypeError` if the body has been read already.
 */
export function fetchHandler<Rest extends unknown[] = []>(
  run: (input: QueryInput, request: Request, ...rest: Rest) => unknown,
  options?: HandlerOptions,
): (request: Request, ...rest: Rest) => Promise<Response> {
  return async (request, ...rest) => {
    const { method } = request;
    if (request.bodyUsed) {
      throw new TypeError('The body has been read already. Read request.clone() instead.');
    }
    const incoming = {
      method,
      url: new URL(request.url).search,
      body: method === 'POST' ? request.body : null,
    };
    const { status, headers, body } = await respond(
      incoming,
      (input) => run(input, request, ...rest),
      options,
    );
    return new Response(method === 'HEAD' ? null : body, { status, headers });
  };
}
