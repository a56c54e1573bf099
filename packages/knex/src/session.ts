import type { Resource } from '@filterspec/core';
import {
  inSnapshot,
  inTransaction,
  type PaginateOptions,
  type Session,
  withoutLongCompiles,
} from '@filterspec/sql';
import type { Knex } from 'knex';
import {
  driverSettingsOf,
  isInTransaction,
  isWholeTable,
  keepPrepared,
  methodOf,
  ownConnectionOf,
  runLike,
  startedCopy,
} from './internals.js';
import { toRaw } from './render.js';
import { type Source, sourceOf } from './source.js';
import { awaitsSettings, targetOf } from './target.js';

/** Throws a `TypeError` unless this is a select builder. */
export function checkIsSelect(builder: Knex.QueryBuilder): void {
  const method = methodOf(builder);
  if (method !== 'select') {
    throw new TypeError(`paginate takes a select builder, not "${method}".`);
  }
}

/** Calls `read` with a session for the builder's rows, in a snapshot if the options ask for one. */
export async function withSession<Result>(
  builder: Knex.QueryBuilder,
  resource: Resource,
  options: PaginateOptions<unknown>,
  read: (session: Session) => Promise<Result>,
): Promise<Result> {
  const { client } = builder;
  const needsSnapshot = options.snapshot === true && !isInTransaction(builder);
  if (needsSnapshot && ownConnectionOf(builder) !== undefined) {
    throw new TypeError(
      'A builder with its own connection() may be in a transaction. Start the snapshot there yourself.',
    );
  }
  // The copy is made before anything is awaited, since the caller may go on to change the builder.
  const copy = startedCopy(builder);
  const sessionOn = (connection?: unknown): Session =>
    sessionFor(builder, copy, resource, options, connection);
  if (!needsSnapshot && !awaitsSettings(builder)) {
    return read(outsideSnapshot(builder, sessionOn));
  }

  // A snapshot needs one connection throughout. Connecting also makes the driver's settings known.
  const connection = await client.acquireConnection();
  try {
    const session = sessionOn(connection);
    if (!needsSnapshot) {
      return await read(session);
    }
    const execute = executorOn(builder, connection);
    return await inSnapshot(session, execute, () => read(withoutLongCompiles(session)));
  } finally {
    await client.releaseConnection(connection);
  }
}

/** A session that takes a connection from the pool for each statement, unless the builder has one. */
function outsideSnapshot(
  builder: Knex.QueryBuilder,
  sessionOn: (connection?: unknown) => Session,
): Session {
  if (isInTransaction(builder) || ownConnectionOf(builder) !== undefined) {
    return withoutLongCompiles(sessionOn());
  }
  return withoutLongCompiles(sessionOn(), async (use) => {
    const connection = await builder.client.acquireConnection();
    try {
      return await inTransaction(executorOn(builder, connection), () => use(sessionOn(connection)));
    } finally {
      await builder.client.releaseConnection(connection);
    }
  });
}

function executorOn(
  builder: Knex.QueryBuilder,
  connection: unknown,
): (command: string) => Promise<unknown> {
  return async (command) => runLike(builder, builder.client.raw(command)).connection(connection);
}

function sessionFor(
  builder: Knex.QueryBuilder,
  copy: Knex.QueryBuilder,
  resource: Resource,
  options: PaginateOptions<unknown>,
  connection?: unknown,
): Session {
  const target = targetOf(builder, resource, options);
  let source: Source | undefined;
  if (!isWholeTable(copy, resource.table, resource.schema)) {
    source = sourceOf(copy, target.dialect);
  }
  return {
    dialect: target.dialect,
    zone: target.zone,
    locate: target.locate,
    // A transaction has a client of its own, but shares this.
    database: builder.client.config,
    source: source === undefined ? 'table' : 'rows',
    caller: source && { query: source.query },
    async run(statement, shape) {
      const raw = runLike(builder, toRaw(builder, target, statement, source));
      if (connection !== undefined) {
        raw.connection(connection);
      }
      switch (target.dialect.name) {
        case 'postgres':
          return (await raw).rows;
        case 'mysql': {
          const [rows] = await raw.options(plainRows(builder));
          return rows;
        }
        case 'sqlite': {
          const canKeep = shape === 'cells' && builder.client.driverName === 'better-sqlite3';
          return await (canKeep ? keepPrepared(builder, raw) : raw);
        }
      }
    },
    describe(statement) {
      const { sql, bindings } = toRaw(builder, target, statement, source).toSQL().toNative();
      return { sql, params: [...bindings] };
    },
  };
}

/** Overrides the settings by which a MySQL driver shapes and converts the application's rows. */
function plainRows(builder: Knex.QueryBuilder): Record<string, unknown> {
  const shape = { nestTables: false, rowsAsArray: false };
  const { typeCast = true } = driverSettingsOf(builder) ?? {};
  if (typeCast === true) {
    return shape;
  }
  // In mysql2, only another function overrides a `typeCast` function. `next` is the default cast.
  return { ...shape, typeCast: (_field: unknown, next: () => unknown) => next() };
}
