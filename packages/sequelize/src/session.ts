import type { Resource } from '@filterspec/core';
import {
  inSnapshot,
  type PaginateOptions,
  type Session,
  type Sql,
  usesSource,
  whileUnchanged,
  withoutLongCompiles,
} from '@filterspec/sql';
import type { FindOptions, QueryOptions, Transaction, TransactionOptions } from 'sequelize';
import { completedOptions } from './find-options.js';
import { type AnyModel, ambientTransactionOf, type Completed, connectionOf } from './internals.js';
import { boundIn } from './named-values.js';
import { toText } from './render.js';
import { type Source, sourceOf } from './source.js';
import { targetOf } from './target.js';

/** Overrides each find option that says what to make of a result. */
const PLAIN_ROWS = {
  type: 'SELECT',
  raw: true,
  nest: false,
  plain: false,
  hasJoin: false,
  model: undefined,
  instance: undefined,
  mapToModel: false,
  fieldMap: undefined,
  bind: undefined,
  replacements: undefined,
  // Without this, Sequelize asks SQLite for a table's columns before each statement.
  tableNames: [],
};

/** Calls `read` with a session for the model's rows, in a snapshot if the options ask for one. */
export async function withSession<Result>(
  model: AnyModel,
  resource: Resource,
  options: PaginateOptions<unknown> & FindOptions,
  read: (session: Session) => Promise<Result>,
): Promise<Result> {
  const { context, now, format, requireFilter, relatedSchema, snapshot, ...findOptions } = options;
  const completed = await completedOptions(model, findOptions, context);
  const { transaction = ambientTransactionOf(model) } = completed.options;
  const sessionIn = (held: Transaction | null | undefined): Session =>
    sessionFor(completed, resource, options, held);
  if (transaction) {
    return read(withoutLongCompiles(sessionIn(transaction)));
  }
  if (snapshot !== true) {
    const session = withoutLongCompiles(sessionIn(transaction), (use) =>
      inOwnTransaction(completed, (own) => use(sessionIn(own))),
    );
    return read(session);
  }

  // Sequelize has one connection for all transactions on a database in memory, so a transaction
  // there would not hide what other requests write.
  if (isInMemory(completed.model)) {
    const session = sessionIn(null);
    return whileUnchanged(session, () => read(session));
  }
  return readInOwnSnapshot(completed, resource, options, read);
}

function isInMemory(model: AnyModel): boolean {
  const sequelize = connectionOf(model);
  const storage = sequelize.options.storage ?? ':memory:';
  return sequelize.getDialect() === 'sqlite' && storage === ':memory:';
}

function inOwnTransaction<Result>(
  completed: Completed,
  use: (transaction: Transaction) => Promise<Result>,
): Promise<Result> {
  const { useMaster, logging } = completed.options;
  // To Sequelize, `readOnly` only chooses a replica.
  const settings: TransactionOptions = {
    readOnly: !useMaster,
    type: 'DEFERRED' as Transaction.TYPES,
  };
  if (logging !== undefined) {
    settings.logging = logging;
  }
  return connectionOf(completed.model).transaction(settings, use);
}

function readInOwnSnapshot<Result>(
  completed: Completed,
  resource: Resource,
  options: PaginateOptions<unknown>,
  read: (session: Session) => Promise<Result>,
): Promise<Result> {
  const sequelize = connectionOf(completed.model);
  const { logging } = completed.options;
  return inOwnTransaction(completed, async (transaction) => {
    const session = sessionFor(completed, resource, options, transaction);
    // On SQLite, any transaction reads from one snapshot.
    if (session.dialect.name === 'sqlite') {
      return read(session);
    }
    const execute = (text: string): Promise<unknown> =>
      sequelize.query(text, { transaction, logging, supportsSearchPath: false } as QueryOptions);
    // Sequelize's transaction serves only to hold a connection. MySQL cannot make a transaction
    // read-only once it has begun, so we end that one and begin our own.
    await execute('COMMIT');
    return inSnapshot(session, execute, () => read(withoutLongCompiles(session)));
  });
}

function sessionFor(
  completed: Completed,
  resource: Resource,
  options: PaginateOptions<unknown>,
  transaction: Transaction | null | undefined,
): Session {
  const { model } = completed;
  const target = targetOf(model, resource, completed.options.include, options);
  const source = sourceOf(completed, resource, target.dialect);
  // The other options are passed on as `findAll` would, since a `beforeQuery` hook may read any.
  // In Node 20, a spread that adds so many properties takes many times as long.
  const running = Object.assign({}, completed.options, PLAIN_ROWS, { transaction });
  const textOf = (statement: Sql): string =>
    toText(model, target, statement, source?.caller.query.text);
  return {
    dialect: target.dialect,
    zone: target.zone,
    locate: target.locate,
    database: connectionOf(model),
    source: source === undefined ? 'table' : 'rows',
    caller: source?.caller,
    async run(statement) {
      const text = textOf(statement);
      const queryOptions = { ...running, ...valuesFor(statement, text, source) } as QueryOptions;
      return connectionOf(model).query(text, queryOptions) as Promise<object[]>;
    },
    // With `prependSearchPath`, a SET comes first, which a failed transaction would refuse.
    control: (command) =>
      connectionOf(model).query(command, { ...running, supportsSearchPath: false } as QueryOptions),
    describe: (statement) => ({ sql: textOf(statement), params: [] }),
  };
}

/** The caller's `bind` and `replacements`, for a statement that has parts of the caller's query. */
function valuesFor(statement: Sql, text: string, source: Source | undefined): QueryOptions {
  if (source === undefined) {
    return {};
  }
  const { bind, replacements } = source;
  const hasValues = (bind ?? replacements) !== undefined;
  if (!hasValues || !usesSource(statement)) {
    return {};
  }
  return { bind: bind && boundIn(text, bind), replacements };
}
