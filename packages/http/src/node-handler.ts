import type { IncomingMessage, ServerResponse } from 'node:http';
import type { QueryInput } from '@filterspec/core';
import { type HandlerOptions, respond } from './respond.js';

/** Where body parsers leave their work. NestJS keeps `rawBody` when asked to. */
interface Parsed {
  readonly body?: unknown;
  readonly rawBody?: unknown;
}

/**
 * A handler for Express, NestJS and `node:http` that answers with what `run` gives, as `respond`
 * does. An error other than a `FilterError` goes to `next` if there is one, and otherwise rejects.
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
      // Discard the rest of a body that was too long. A client may not read the answer until it has
      // sent everything, and would wait for ever.
      request.resume();
    }
  };
}

function bodyOf(request: IncomingMessage & Parsed): unknown {
  // Express 4 sets `body` to {} even if no parser ran, so only the stream shows whether one did.
  if (request.readableEnded) {
    return request.rawBody ?? request.body;
  }
  // By default, leaving the loop at a body that is too long would close the socket before the 400.
  return request.iterator({ destroyOnReturn: false });
}

/** Keeps any links that middleware has set. */
function setHeader(response: ServerResponse, name: string, value: string): void {
  if (name === 'link') {
    response.appendHeader(name, value);
  } else {
    response.setHeader(name, value);
  }
}
