import { STATUS_CODES } from 'node:http';
import type { Resource } from '@filterspec/core';
import { filterError, spanOf } from '@filterspec/core/backend';
import { type HandlerOptions, nodeHandler, openApi } from '@filterspec/http';
import express, { type Express, type NextFunction, type Request, type Response } from 'express';
import { note } from '../output/text.js';
import { unknownName } from '../schema/names.js';
import { type Answer, ServerFault } from './answer.js';

export interface AppOptions extends HandlerOptions {
  readonly resources: ReadonlyMap<string, Resource>;
  readonly answer: Answer;
  readonly format: string | undefined;
}

/** Under any other name, a web page could point its own domain at 127.0.0.1 and read the database. */
const LOOPBACK_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i;

export function createApp({ resources, answer, format, ...options }: AppOptions): Express {
  const description =
    format &&
    `Requests are in the ${format} format. Its own parameters and responses replace these.`;
  const info = { title: 'filterspec', version: '1', ...(description && { description }) };
  const document = openApi(Object.fromEntries(resources), { info });
  const list = nodeHandler((input, request: Request) => {
    // The handler knows only the native parameters, and a format's own would be dropped.
    if (format !== undefined && request.method === 'POST' && /\?./.test(request.url)) {
      throw filterError('syntax', 'A POST takes its parameters in its body.', {
        param: 'url',
        span: spanOf(''),
      });
    }
    return answer(request.params.table as string, input);
  }, options);

  const app = express()
    .disable('x-powered-by')
    .set('query parser', false)
    .enable('case sensitive routing');
  app.use((request, response, next) => {
    response.setHeader('x-content-type-options', 'nosniff');
    if (LOOPBACK_HOST.test(request.headers.host ?? '')) {
      next();
    } else {
      sendProblem(response, 403, 'The Host header must be 127.0.0.1 or localhost.');
    }
  });
  app.param('table', (_request, response, next, table: string) => {
    if (resources.has(table)) {
      next();
    } else {
      sendProblem(response, 404, unknownName('table', table, resources.keys()).message);
    }
  });
  app.get(
    '/',
    (_request, response) =>
      void response.json({ tables: [...resources.keys()], openapi: '/openapi.json' }),
  );
  app.get('/openapi.json', (_request, response) => void response.json(document));
  app.route('/:table').get(list).all(allowOnly('GET, HEAD'));
  app.route('/:table/query').post(list).all(allowOnly('POST'));
  app.use((_request, response) =>
    sendProblem(response, 404, 'Use GET /TABLE or POST /TABLE/query.'),
  );
  return app.use(onError);
}

function allowOnly(methods: string): (request: Request, response: Response) => void {
  return (_request, response) =>
    sendProblem(response.set('allow', methods), 405, `This path takes only ${methods}.`);
}

// Express knows an error handler by its four parameters.
function onError(error: Error, request: Request, response: Response, _next: NextFunction): void {
  if (error instanceof URIError) {
    sendProblem(response, 404, 'The path is not percent-encoded UTF-8.');
  } else if (error instanceof ServerFault && error.status === 503) {
    note(`503 for ${request.path}: ${error.message}.`);
    sendProblem(response.set('retry-after', '1'), 503, 'The database is not available. Try again.');
  } else if (!request.socket.destroyed) {
    note(`500 for ${request.path}: ${error.message}.`);
    sendProblem(response, 500, "The request failed. The server's log has the cause.");
  }
}

function sendProblem(response: Response, status: number, detail: string): void {
  const problem = { type: 'about:blank', title: STATUS_CODES[status], status, detail };
  response.status(status).type('application/problem+json').json(problem);
}
