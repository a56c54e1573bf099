import { STATUS_CODES } from 'node:http';
import type { Resource } from '@filterspec/core';
import { filterError, spanOf } from '@filterspec/core/backend';
import { type HandlerOptions, nodeHandler, openApi } from '@filterspec/http';
import express, {
  type Express,
  type NextFunction,
  type Request,
  type RequestHandler,
  type Response,
} from 'express';
import { note } from '../output/text.js';
import { unknownName } from '../schema/names.js';
import { type Answer, ServerFault } from './answer.js';

/** What the HTTP API serves. The other options are passed to `nodeHandler`. */
export interface AppOptions extends HandlerOptions {
  /** By the name of the table. */
  readonly resources: ReadonlyMap<string, Resource>;
  /** Runs each request. */
  readonly answer: Answer;
  /** The name of the format that `answer` reads. Undefined for the native one. */
  readonly format: string | undefined;
}

const LOOPBACK_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i;

/** The routes of `filterspec serve`, which docs/cli.md lists. */
export function createApp({ resources, answer, format, ...options }: AppOptions): Express {
  const document = openApiDocument(resources, format);
  const listRows = nodeHandler((input, request: Request) => {
    if (format !== undefined) {
      refuseQueryOnPost(request);
    }
    return answer(request.params.table as string, input);
  }, options);

  const app = express()
    .disable('x-powered-by')
    .set('query parser', false)
    .enable('case sensitive routing');
  app.use(forbidSniffing);
  app.use(requireLoopbackHost);
  app.param('table', (_request, response, next, table: string) => {
    if (resources.has(table)) {
      next();
    } else {
      sendProblem(response, 404, unknownName('table', table, resources.keys()).message);
    }
  });
  app.get('/', (_request, response) => {
    response.json({ tables: [...resources.keys()], openapi: '/openapi.json' });
  });
  app.get('/openapi.json', (_request, response) => {
    response.json(document);
  });
  app.route('/:table').get(listRows).all(allowOnly('GET, HEAD'));
  app.route('/:table/query').post(listRows).all(allowOnly('POST'));
  app.use((_request, response) => {
    sendProblem(response, 404, 'Use GET /TABLE or POST /TABLE/query.');
  });
  app.use(onError);
  return app;
}

function openApiDocument(resources: AppOptions['resources'], format: string | undefined): object {
  const info: { title: string; version: string; description?: string } = {
    title: 'filterspec',
    version: '1',
  };
  if (format !== undefined) {
    info.description = `Requests are in the ${format} format. Its own parameters and responses replace these.`;
  }
  return openApi(Object.fromEntries(resources), { info });
}

/**
 * `nodeHandler` refuses the native parameters in the URL of a POST, but does not know a format's.
 * It would ignore the filter in `POST /Track/query?$filter=…`, and answer with every row.
 */
function refuseQueryOnPost({ method, url }: Request): void {
  const hasQueryString = /\?./.test(url);
  if (method === 'POST' && hasQueryString) {
    const place = { param: 'url', span: spanOf('') };
    throw filterError('syntax', 'A POST takes its parameters in its body.', place);
  }
}

function forbidSniffing(_request: Request, response: Response, next: NextFunction): void {
  response.setHeader('x-content-type-options', 'nosniff');
  next();
}

/**
 * Stops DNS rebinding: a web page could point its own domain at 127.0.0.1 and read the database.
 * Its requests would carry that domain as their host.
 */
function requireLoopbackHost(request: Request, response: Response, next: NextFunction): void {
  if (LOOPBACK_HOST.test(request.headers.host ?? '')) {
    next();
  } else {
    sendProblem(response, 403, 'The Host header must be 127.0.0.1 or localhost.');
  }
}

function allowOnly(methods: string): RequestHandler {
  return (_request, response) => {
    response.set('allow', methods);
    sendProblem(response, 405, `This path takes only ${methods}.`);
  };
}

// Express knows an error handler by its four parameters, so `_next` must stay.
function onError(error: Error, request: Request, response: Response, _next: NextFunction): void {
  if (error instanceof URIError) {
    sendProblem(response, 404, 'The path is not percent-encoded UTF-8.');
  } else if (error instanceof ServerFault && error.status === 503) {
    note(`503 for ${request.path}: ${error.message}.`);
    response.set('retry-after', '1');
    sendProblem(response, 503, 'The database is not available. Try again.');
  } else if (!request.socket.destroyed) {
    note(`500 for ${request.path}: ${error.message}.`);
    sendProblem(response, 500, "The request failed. The server's log has the cause.");
  }
}

function sendProblem(response: Response, status: number, detail: string): void {
  const problem = { type: 'about:blank', title: STATUS_CODES[status], status, detail };
  response.status(status).type('application/problem+json').json(problem);
}
