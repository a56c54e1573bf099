import type { QueryInput } from '@filterspec/core';
import { type HandlerOptions, respond } from './respond.js';

// Only what is used of Fastify's types, so that this package does not depend on it.
interface FastifyRequest {
  readonly method: string;
  readonly url: string;
  readonly body?: unknown;
  readonly headers: { readonly 'content-type'?: string | undefined };
}

interface FastifyReply {
  code(status: number): unknown;
  headers(values: Record<string, string>): unknown;
}

/**
 * A handler for Fastify that answers with what `run` gives, as `respond` does. An error other than
 * a `FilterError` goes to Fastify's error handler.
 */
export function fastifyHandler<Request extends FastifyRequest = FastifyRequest>(
  run: (input: QueryInput, request: Request) => unknown,
  options?: HandlerOptions,
): (request: Request, reply: FastifyReply) => Promise<string> {
  return async (request, reply) => {
    const { method, url, body } = request;
    const incoming = { method, url, body, contentType: request.headers['content-type'] };
    const answer = await respond(incoming, (input) => run(input, request), options);
    reply.code(answer.status);
    reply.headers(answer.headers);
    return answer.body;
  };
}
