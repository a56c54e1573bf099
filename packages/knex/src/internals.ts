// Every use of Knex's private fields. Knex has no public way to look at a builder.
import type { EventEmitter } from 'node:events';
import {
  type MysqlSettings,
  type PostgresDriver,
  registerSqliteFunctions,
  type SqliteConnection,
} from '@filterspec/sql';
import type { Knex } from 'knex';
import { keepingStatements, type Preparing } from './kept-statements.js';

interface Internals {
  _statements: { readonly grouping: string }[];
  _single: {
    table?: unknown;
    schema?: string;
    as?: string;
    only?: boolean;
    lock?: string;
    limit?: number;
  };
  _comments?: readonly unknown[];
  _options?: Record<string, unknown>[];
  _method: string;
  _boolFlag: string;
  _notFlag: boolean;
  _debug?: boolean;
  _connection?: unknown;
  _timeout?: number;
  _cancelOnTimeout?: boolean;
}

function internalsOf(builder: Knex.QueryBuilder): Internals {
  const internals = builder as unknown as Partial<Internals>;
  if (
    Array.isArray(internals?._statements) &&
    typeof internals._single === 'object' &&
    typeof internals._boolFlag === 'string'
  ) {
    return internals as Internals;
  }
  throw new TypeError("Expected a Knex 3 query builder, such as knex('tracks').");
}

/** `select`, `first`, `pluck`, `update`, `del` and so on. */
export function methodOf(builder: Knex.QueryBuilder): string {
  return internalsOf(builder)._method;
}

/** Whether the builder is nothing but this table. */
export function isWholeTable(
  builder: Knex.QueryBuilder,
  table: string,
  schema: string | undefined,
): boolean {
  const { _statements: clauses, _single: single, _comments: comments = [] } = internalsOf(builder);
  const isTableOrUnset = ([name, setting]: [string, unknown]): boolean =>
    name === 'table' || name === 'schema' || setting === undefined || setting === false;
  const isBare =
    clauses.length === 0 && comments.length === 0 && Object.entries(single).every(isTableOrUnset);
  return isBare && single.table === table && single.schema === schema;
}

/** Whether a clause was added by its own method, and not as raw SQL inside another. */
export function hasClause(
  builder: Knex.QueryBuilder,
  name: 'where' | 'group' | 'having' | 'order' | 'lock',
): boolean {
  const { _statements: clauses, _single: single } = internalsOf(builder);
  if (name === 'lock') {
    return single.lock !== undefined;
  }
  return clauses.some(({ grouping }) => grouping === name);
}

/**
 * A copy of the builder as Knex would run it. Some applications add their tenant's condition in a
 * listener for `start`, so those listeners are shown the copy.
 */
export function startedCopy(builder: Knex.QueryBuilder): Knex.QueryBuilder {
  const copy = builder.clone();
  builder.client.emit('start', copy);
  (builder as unknown as EventEmitter).emit('start', copy);
  return copy;
}

/**
 * A select of the rows that the builder reads or writes. The `LIMIT 1` of `first()` is left out,
 * since it applies after the filter.
 */
export function asSelect(builder: Knex.QueryBuilder): Knex.QueryBuilder {
  const copy = builder.clone();
  const internals = internalsOf(copy);
  if (internals._method === 'first') {
    internals._single.limit = undefined;
  }
  internals._method = 'select';
  return copy;
}

/**
 * Puts the builder's conditions in one pair of parentheses, so that an OR among them cannot bypass
 * the next one. It also forgets a dangling `.or` or `.not`, which would apply to that next one.
 */
export function bracketConditions(builder: Knex.QueryBuilder): void {
  const internals = internalsOf(builder);
  const conditions = internals._statements.filter(({ grouping }) => grouping === 'where');
  internals._statements = internals._statements.filter(({ grouping }) => grouping !== 'where');
  internals._boolFlag = 'and';
  internals._notFlag = false;
  if (conditions.length > 0) {
    builder.where((inner) => {
      internalsOf(inner)._statements.push(...conditions);
    });
  }
}

/** Puts one more entry at the start of the builder's select list. */
export function selectFirst(builder: Knex.QueryBuilder, entry: Knex.Raw): void {
  const { _statements: clauses } = internalsOf(builder);
  if (!clauses.some(({ grouping }) => grouping === 'columns')) {
    builder.select('*');
  }
  builder.select(entry);
  clauses.unshift(...clauses.splice(-1));
}

/**
 * Turns the builder into `SELECT * FROM (its query so far) AS alias`. `rewritten`, which is in
 * parentheses, takes the place of that query.
 */
export function wrapInPlace(
  builder: Knex.QueryBuilder,
  alias: Knex.Raw,
  rewritten?: Knex.Raw,
): void {
  const inner = builder.clone();
  internalsOf(inner)._single.as = undefined;
  const internals = internalsOf(builder);
  internals._statements = [];
  internals._single = { as: internals._single.as };
  builder.from(builder.client.raw('? as ?', [rewritten ?? inner, alias]));
}

/**
 * Drops the option `name`, under which `pg` prepares a statement. The next request has another
 * text, which `pg` would refuse under the same name.
 */
export function forgetStatementName(builder: Knex.QueryBuilder): void {
  const internals = internalsOf(builder);
  internals._options = internals._options?.map(({ name, ...others }) => others);
}

/** The connection that `connection()` gave the builder. */
export function ownConnectionOf(builder: Knex.QueryBuilder): unknown {
  return internalsOf(builder)._connection;
}

interface ClientInternals {
  readonly transacting?: boolean;
  readonly driver?: PostgresDriver;
  readonly connectionSettings?: DriverSettings;
  readonly config: { readonly connectionPool?: MysqlPool & { readonly pool?: MysqlPool } };
}

interface MysqlPool {
  readonly config?: { readonly connectionConfig?: DriverSettings };
}

interface DriverSettings extends MysqlSettings {
  readonly typeCast?: unknown;
}

/** Whether the builder belongs to a transaction. */
export function isInTransaction({ client }: Knex.QueryBuilder): boolean {
  return (client as ClientInternals).transacting === true;
}

/** The module of the client's driver. */
export function driverOf({ client }: Knex.QueryBuilder): PostgresDriver | undefined {
  return (client as ClientInternals).driver;
}

/**
 * The settings that a MySQL driver was given. If Knex's `connection` is a function, they are
 * undefined until the first connection.
 */
export function driverSettingsOf(builder: Knex.QueryBuilder): DriverSettings | undefined {
  const { config, connectionSettings } = builder.client as ClientInternals;
  const connection = ownConnectionOf(builder) as { readonly config?: DriverSettings } | undefined;
  const pool = config.connectionPool?.pool ?? config.connectionPool;
  return connection?.config ?? pool?.config?.connectionConfig ?? connectionSettings;
}

/**
 * Gives a raw statement the builder's timeout, context and connection. It shares the builder's
 * transaction already, by being made from the same client.
 */
export function runLike(builder: Knex.QueryBuilder, statement: Knex.Raw): Knex.Raw {
  const {
    _connection: connection,
    _timeout: timeout,
    _cancelOnTimeout: cancel,
    _debug: debug,
  } = internalsOf(builder);
  if (timeout !== undefined) {
    statement.timeout(timeout, { cancel });
  }
  if (connection !== undefined) {
    statement.connection(connection);
  }
  statement.debug(debug === true).queryContext(builder.queryContext());
  const { client } = builder;
  // `postProcessResponse` is written for the application's rows. It would rename our columns or
  // convert their values.
  if (client.config.postProcessResponse) {
    const clientWithoutHook = Object.create(client, {
      postProcessResponse: { value: (response: unknown) => response },
    });
    Object.assign(statement, { client: clientWithoutHook });
  }
  return statement;
}

/** A registered symbol, since the ESM and the CommonJS build may both be loaded. */
const PREPARED = Symbol.for('filterspec.knex.prepared');

/**
 * Has a better-sqlite3 client register our SQLite functions on a connection before it runs a
 * statement there. This wraps `client.query` and `client.stream`, once, because no supported hook
 * reaches every connection:
 *
 * - Knex's `pool.afterCreate` and `pool.validate` are read when the pool is made, which is before
 *   we see a builder.
 * - The pool's `createSuccess` event misses connections that are open already. `acquireSuccess`
 *   misses one that a transaction holds, and a transaction's client has no pool to listen to.
 * - A connection given by `builder.connection()` need not come from any pool.
 * - Knex's `start` and `query` events do not pass the connection.
 */
export function registerFunctionsBeforeQueries(client: Knex.Client): void {
  if (Object.hasOwn(client, PREPARED)) {
    return;
  }
  Object.assign(client, {
    [PREPARED]: true,
    query: withFunctions(client.query),
    stream: withFunctions(client.stream),
  });
}

type RunMethod = (connection: SqliteConnection, ...rest: never[]) => unknown;

function withFunctions(original: RunMethod): RunMethod {
  return function (this: Knex.Client, connection, ...rest): unknown {
    registerSqliteFunctions(connection);
    return original.call(this, connection, ...rest);
  };
}

const KEEPS_STATEMENTS = Symbol.for('filterspec.knex.keepsStatements');

/** The option that tells our selects from the application's statements. */
const OWN_SELECT = { filterspecCells: true };

interface SqliteClient {
  _query?(connection: Preparing, query: { readonly options?: Partial<typeof OWN_SELECT> }): unknown;
}

/**
 * Has a better-sqlite3 client run this select as kept-statements.ts says. That takes a wrapper
 * around `client._query`, which is Knex's last step before the driver. So events, logs and timeouts
 * work as for any statement, and the application's own statements pass through unchanged.
 */
export function keepPrepared({ client }: Knex.QueryBuilder, select: Knex.Raw): Knex.Raw {
  if (!Object.hasOwn(client, KEEPS_STATEMENTS)) {
    const { _query: original } = client as SqliteClient;
    if (original === undefined) {
      throw new TypeError('Expected a Knex 3 client.');
    }
    const wrapper: SqliteClient = {
      _query(connection, query) {
        const isOwn = query.options?.filterspecCells === true;
        return original.call(this, isOwn ? keepingStatements(connection) : connection, query);
      },
    };
    Object.assign(client, wrapper, { [KEEPS_STATEMENTS]: true });
  }
  return select.options(OWN_SELECT);
}
