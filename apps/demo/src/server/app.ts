import { describeResource, nodeHandler } from '@filterspec/http';
import { paginate } from '@filterspec/knex';
import express, { type ErrorRequestHandler, type Express } from 'express';
import { compare } from './compare.js';
import type { Orms } from './orms.js';
import { albums } from './resources.js';

/**
 * Answers 500 with no detail, since Express's own handler would show the SQL of a failed statement.
 * A refused request never gets here: `nodeHandler` answers it with 400.
 */
const hideFailure: ErrorRequestHandler = (error, _request, response, _next) => {
  console.error(error);
  response.sendStatus(500);
};

/** The demo's API, and the built page from `webFolder`. */
export function createApp(orms: Orms, webFolder: string): Express {
  const app = express();

  // This is the whole API: filters, search, sorting, cursors, facets, groups and their errors.
  const listAlbums = nodeHandler((input) => paginate(orms.knex(albums.table), albums, input));
  app.get('/api/albums', listAlbums);
  app.post('/api/albums/query', listAlbums);

  // The editor's completion and the visual builder are made from this.
  const description = describeResource(albums, 'albums');
  app.get('/api/description', (_, response) => response.json(description));

  // For the demo alone. A real server does not show its SQL.
  app.post(
    '/api/compare',
    nodeHandler((input) => compare(orms, input)),
  );

  return app.use(express.static(webFolder), hideFailure);
}
