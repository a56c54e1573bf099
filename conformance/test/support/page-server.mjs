// One of several processes that serve the same books. Arguments: the database's URL, and the cursor
// secret.
import { createServer } from 'node:http';
import { defineResource } from '@filterspec/core';
import { nodeHandler } from '@filterspec/http';
import { paginate } from '@filterspec/knex';
import knexFactory from 'knex';

const [url, cursorSecret] = process.argv.slice(2);
const knex = knexFactory({ client: 'pg', connection: url });

const booksWith = (id) =>
  defineResource({
    table: 'books',
    key: ['id'],
    fields: {
      id,
      title: 'string',
      pages: 'integer',
      soldAt: { type: 'datetime', column: 'sold_at' },
    },
    cursorSecret,
  });
const open = booksWith('integer');
const sealed = booksWith({ type: 'integer', hidden: true });

const server = createServer(
  nodeHandler((input, request) =>
    paginate(knex('books'), request.url.startsWith('/sealed') ? sealed : open, input),
  ),
);
server.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
