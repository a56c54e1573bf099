import type { Resource } from '@filterspec/core';
import {
  inSnapshot,
  inTransaction,
  type PaginateOptions,
  type Session,
  type Sql,
  whileUnchanged,
  withoutLongCompiles,
} from '@filterspec/sql';
import { cacheTag, dropNamedCache } from './cache.js';
import {
  dataSourceOf,
  ownRunnerOf,
  runLike,
  type SelectBuilder,
  stateOf,
  toDriverForm,
} from './internals.js';
import { toText } from './render.js';
import { holdingOthers } from './shared-connection.js';
import { sourceOf } from './source.js';
import { targetOf } from './target.js';

/** Calls `read` with a session for the builder's rows, in a snapshot if the options ask for one. */
export async function withSession<Result>(
  builder: SelectBuilder,
  resource: Resource,
  options: PaginateOptions<unknown>,
  read: (session: Session) => Promise<Result>,
): Promise<Result> {
  // Our statements run through this copy, and so get the builder's transaction and cache.
  const running = builder.clone();
  const sessionOn = sessionsFor(builder, resource, options);
  const session = withoutLongCompiles(sessionOn(running), (use) =>
    withTransaction(running, (held) => use(sessionOn(held))),
  );
  dropNamedCache(running);
  if (options.snapshot !== true) {
    return read(session);
  }
  // A cached result would show an earlier moment than the snapshot's.
  running.cache(false);
  const own = ownRunnerOf(builder);
  if (own?.isTransactionActive) {
    return read(session);
  }

  const dataSource = dataSourceOf(builder);
  const runner = own ?? dataSource.createQueryRunner(dataSource.defaultReplicationModeForReads());
  running.setQueryRunner(runner);
  stateOf(running).useTransaction = false;
  try {
    if (session.dialect.name === 'sqlite') {
      return await whileUnchanged(
        session,
        () => read(session),
        (attempt) => holdingOthers(runner, attempt),
      );
    }
    return await inSnapshot(
      session,
      (text) => runner.query(text),
      () => read(session),
    );
  } finally {
    if (runner !== own) {
      await runner.release();
    }
  }
}

/** Calls `use` with a copy of `running` that is in a transaction, and has no cache. */
async function withTransaction<Result>(
  running: SelectBuilder,
  use: (held: SelectBuilder) => Promise<Result>,
): Promise<Result> {
  const held = running.clone().cache(false);
  // A runner that was given to the builder may be in a transaction that TypeORM knows nothing of.
  if (ownRunnerOf(running) !== undefined) {
    return use(held);
  }
  const dataSource = dataSourceOf(running);
  const runner = dataSource.createQueryRunner(dataSource.defaultReplicationModeForReads());
  held.setQueryRunner(runner);
  stateOf(held).useTransaction = false;
  try {
    return await inTransaction(
      (text) => runner.query(text),
      () => use(held),
    );
  } finally {
    await runner.release();
  }
}

/** Reads the builder now, and gives the session whose statements run through a copy of it. */
function sessionsFor(
  builder: SelectBuilder,
  resource: Resource,
  options: PaginateOptions<unknown>,
): (running: SelectBuilder) => Session {
  const target = targetOf(builder, resource, options);
  const source = sourceOf(builder, resource, target.dialect);
  const prepare = (statement: Sql): [string, unknown[]] => {
    const parameters = { ...source?.parameters };
    const text = toText(builder, target, statement, parameters, source?.caller.query.text);
    return toDriverForm(builder, text + cacheTag(builder, target.dialect, text), parameters);
  };
  return (running) => ({
    dialect: target.dialect,
    zone: target.zone,
    locate: target.locate,
    database: dataSourceOf(builder),
    source: source === undefined ? 'table' : 'rows',
    caller: source?.caller,
    run: (statement) => runLike(running, prepare(statement)),
    describe(statement) {
      const [sql, params] = prepare(statement);
      return { sql, params };
    },
  });
}
