import type { IncomingMessage, ServerResponse } from 'node:http';
import type { QueryInput } from '@filterspec/core';
import { type HandlerOptions, respond } from './respond.js';

/** Where body parsers leave their work. NestJS keeps `rawBody` when asked to. */
interface Parsed {
  readonly body?: unknown;
  readonly rawBody?: unknown;
}

/**
 * A handler for Express, NestJS and `node:http`. An error other than a `FilterError` goes to `next` if there is
 * one, and otherwise rejects.
 */
export function nodeHandler<Request extends IncomingMessage = IncomingMessage>(
  run: (input: QueryInput, request: Request) => unknown,
  options?: HandlerOptions,
): (request: Request, response: ServerResponse, next?: (error: unknown) => void) => Promise<void> {
  return async (request, response, next) => {
    try {
      const { method = 'GET', url = '', headers } = request;
      const incoming = { method, url, body: bodyOf(request), contentType: headers['content-type'] };
      const reply = await respond(incoming, (input) => run(input, request), options);
      response.statusCode = reply.status;
      for (const [name, value] of Object.entries(reply.headers)) {
        setHeader(response, name, value);
      }
      response.end(reply.body);
    } catch (error) {
      if (next === undefined) {
        throw error;
      }
      next(error);
    } finally {
      // A client that is still sending a refused body may not read the answer until it has finished.
      request.resume();
    }
  };
}

function bodyOf(request: IncomingMessage & Parsed): unknown {
  // Express 4 sets `body` to {} even when no parser took the request, so only the stream can tell.
  return request.readableEnded
    ? (request.rawBody ?? request.body)
    : request.iterator({ destroyOnReturn: false });
}

/** Keeps any links that middleware has set. */
function setHeader(response: ServerResponse, name: string, value: string): void {
  if (name === 'link') {
    response.appendHeader(name, value);
  } else {
    response.setHeader(name, value);
  }
}
