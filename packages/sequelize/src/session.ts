import type { Resource } from '@filterspec/core';
import {
  inSnapshot,
  type PaginateOptions,
  type Session,
  type Sql,
  usesSource,
  whileUnchanged,
} from '@filterspec/sql';
import type { FindOptions, QueryOptions, Transaction } from 'sequelize';
import { completedOptions } from './find-options.js';
import { type AnyModel, ambientTransactionOf, type Completed, connectionOf } from './internals.js';
import { toText } from './render.js';
import { boundIn, sourceOf } from './source.js';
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
  const { transaction = ambientTransactionOf(model), useMaster, logging } = completed.options;
  if (snapshot !== true || transaction) {
    return read(sessionFor(completed, resource, options, transaction));
  }

  const sequelize = connectionOf(completed.model);
  // Sequelize has one connection for all transactions on a database in memory.
  if (
    sequelize.getDialect() === 'sqlite' &&
    (sequelize.options.storage ?? ':memory:') === ':memory:'
  ) {
    const session = sessionFor(completed, resource, options, null);
    return whileUnchanged(session, () => read(session));
  }
  // To Sequelize, `readOnly` only chooses a replica.
  const settings = { readOnly: !useMaster, type: 'DEFERRED' as Transaction.TYPES };
  return sequelize.transaction(
    logging === undefined ? settings : { ...settings, logging },
    async (own) => {
      const session = sessionFor(completed, resource, options, own);
      if (session.dialect.name === 'sqlite') {
        return read(session);
      }
      const execute = (text: string): Promise<unknown> =>
        sequelize.query(text, {
          transaction: own,
          logging,
          supportsSearchPath: false,
        } as QueryOptions);
      // Its transaction is only the means to hold a connection: MySQL cannot make it read-only once it has begun.
      await execute('COMMIT');
      return inSnapshot(session, execute, () => read(session));
    },
  );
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
  // The other options are passed on as `findAll` passes them, since a `beforeQuery` hook may read any.
  const running = { ...completed.options, ...PLAIN_ROWS, transaction };
  const textOf = (statement: Sql): string =>
    toText(model, target, statement, source?.caller.query.text);
  return {
    ...target,
    source: source === undefined ? 'table' : 'rows',
    caller: source?.caller,
    async run(statement) {
      const text = textOf(statement);
      const hasValues =
        (source?.bind ?? source?.replacements) !== undefined && usesSource(statement);
      const values = hasValues
        ? { bind: source?.bind && boundIn(text, source.bind), replacements: source?.replacements }
        : {};
      return connectionOf(model).query(text, { ...running, ...values } as QueryOptions) as Promise<
        object[]
      >;
    },
    describe: (statement) => ({ sql: textOf(statement), params: [] }),
  };
}
