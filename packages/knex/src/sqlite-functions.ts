import { registerSqliteFunctions, type SqliteConnection } from '@filterspec/sql';
import type { Knex } from 'knex';

const PREPARED = Symbol.for('filterspec.knex.prepared');

/**
 * Has the client register our SQLite functions on a connection before it runs a statement there.
 * Knex's only hook for this is in the pool's settings, which are fixed by the time we see a builder.
 */
export function prepareClient(client: Knex.Client): void {
  if (Object.hasOwn(client, PREPARED)) {
    return;
  }
  const query = client.query;
  Object.assign(client, {
    [PREPARED]: true,
    query(this: Knex.Client, connection: SqliteConnection, statement: unknown): unknown {
      registerSqliteFunctions(connection);
      return query.call(this, connection, statement);
    },
  });
}
