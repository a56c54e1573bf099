// Every use of Knex's private fields. Knex has no public way to look at a builder.
import type { EventEmitter } from 'node:events';
import type { MysqlSettings, PostgresDriver } from '@filterspec/sql';
import type { Knex } from 'knex';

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
  const isPlain = ([name, setting]: [string, unknown]): boolean =>
    name === 'table' || name === 'schema' || setting === undefined || setting === false;
  const isBare =
    clauses.length === 0 && comments.length === 0 && Object.entries(single).every(isPlain);
  return isBare && single.table === table && single.schema === schema;
}

/** Whether a clause was added by its own method, and not as raw SQL inside another. */
export function hasClause(
  builder: Knex.QueryBuilder,
  name: 'where' | 'group' | 'having' | 'order' | 'lock',
): boolean {
  const { _statements: clauses, _single: single } = internalsOf(builder);
  return name === 'lock'
    ? single.lock !== undefined
    : clauses.some(({ grouping }) => grouping === name);
}

/** A copy as Knex would run it: listeners for `start`, by which some applications add the tenant, have seen it. */
export function startedCopy(builder: Knex.QueryBuilder): Knex.QueryBuilder {
  const copy = builder.clone();
  builder.client.emit('start', copy);
  (builder as unknown as EventEmitter).emit('start', copy);
  return copy;
}

/** A select of the rows that the builder reads or writes. The limit of `first()` is its page, and is left out. */
export function asSelect(builder: Knex.QueryBuilder): Knex.QueryBuilder {
  const copy = builder.clone();
  const internals = internalsOf(copy);
  if (internals._method === 'first') {
    internals._single.limit = undefined;
  }
  internals._method = 'select';
  return copy;
}

/** Puts the builder's conditions in one pair of parentheses, and forgets a dangling `.or` or `.not`. */
export function bracketConditions(builder: Knex.QueryBuilder): void {
  const internals = internalsOf(builder);
  const conditions = internals._statements.filter(({ grouping }) => grouping === 'where');
  internals._statements = internals._statements.filter(({ grouping }) => grouping !== 'where');
  internals._boolFlag = 'and';
  internals._notFlag = false;
  if (conditions.length > 0) {
    builder.where((inner) => void internalsOf(inner)._statements.push(...conditions));
  }
}

/** Makes the builder select from what it was. */
export function wrapInPlace(builder: Knex.QueryBuilder, alias: Knex.Raw): void {
  const inner = builder.clone();
  internalsOf(inner)._single.as = undefined;
  const internals = internalsOf(builder);
  internals._statements = [];
  internals._single = { as: internals._single.as };
  builder.from(builder.client.raw('? as ?', [inner, alias]));
}

/** `pg` takes the option `name` for one prepared statement, and refuses it for the text of the next request. */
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

/** What a MySQL driver was given. It is undefined until the first connection if `connection` is a function. */
export function driverSettingsOf(builder: Knex.QueryBuilder): DriverSettings | undefined {
  const { config, connectionSettings } = builder.client as ClientInternals;
  const connection = ownConnectionOf(builder) as { readonly config?: DriverSettings } | undefined;
  const pool = config.connectionPool?.pool ?? config.connectionPool;
  return connection?.config ?? pool?.config?.connectionConfig ?? connectionSettings;
}

/** Gives a raw statement the builder's timeout, context and connection. A transaction comes with the client. */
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
  // That hook is written for the application's rows, and would rename or convert parts of the driver's result.
  if (client.config.postProcessResponse) {
    const plain = Object.create(client, {
      postProcessResponse: { value: (response: unknown) => response },
    });
    Object.assign(statement, { client: plain });
  }
  return statement;
}
