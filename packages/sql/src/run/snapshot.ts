import { syntaxOf } from '../dialects/statements.js';
import { raw, sql } from '../sql.js';
import { takesLock } from './locks.js';
import { cellsOf, columnName } from './result-rows.js';
import type { Session } from './session.js';

/**
 * Runs `read` in a read-only transaction. `session` must have one connection to itself, with no
 * transaction open.
 */
export async function inSnapshot<Result>(
  session: Session,
  execute: (statement: string) => Promise<unknown>,
  read: () => Promise<Result>,
): Promise<Result> {
  if (takesLock(session)) {
    throw new TypeError(
      'A read-only snapshot cannot take a lock. Run this query in a transaction of your own.',
    );
  }
  return inTransaction(execute, read, syntaxOf(session.dialect.name).snapshotStart);
}

/**
 * Runs `read` between the statements of `start` and a commit, or a rollback if it fails. `execute`
 * must keep to one connection, with no transaction open.
 */
export async function inTransaction<Result>(
  execute: (statement: string) => Promise<unknown>,
  read: () => Promise<Result>,
  start: readonly string[] = ['BEGIN'],
): Promise<Result> {
  for (const statement of start) {
    await execute(statement);
  }
  let result: Result;
  try {
    result = await read();
  } catch (error) {
    // If the connection is gone, the first error is the one that says why.
    await execute('ROLLBACK').catch(() => undefined);
    throw error;
  }
  await execute('COMMIT');
  return result;
}

const MAX_ATTEMPTS = 20;

/** Undefined if something was written meanwhile. */
type Attempt<Result> = { readonly result: Result } | undefined;

/**
 * Runs `read` again until nothing was written meanwhile. It is for a SQLite connection that the
 * whole process shares: a transaction there also sees what other requests write through it. `again`
 * makes each further attempt, and may shield it from other connections.
 */
export async function whileUnchanged<Result>(
  session: Session,
  read: () => Promise<Result>,
  again: (attempt: () => Promise<Attempt<Result>>) => Promise<Attempt<Result>> = (attempt) =>
    attempt(),
): Promise<Result> {
  const byOthers = raw('(SELECT data_version FROM pragma_data_version)');
  const counters = sql`SELECT total_changes() AS ${columnName(0)}, ${byOthers} AS ${columnName(1)}`;
  const version = async (): Promise<string> => String(cellsOf(await session.run(counters), 2));

  const attempt = async (): Promise<Attempt<Result>> => {
    const before = await version();
    const result = await read();
    return (await version()) === before ? { result } : undefined;
  };

  let unchanged = await attempt();
  for (let attempts = 1; unchanged === undefined && attempts < MAX_ATTEMPTS; attempts++) {
    unchanged = await again(attempt);
  }
  if (unchanged !== undefined) {
    return unchanged.result;
  }
  throw new Error(
    `No snapshot could be read: this SQLite connection was written to during ${MAX_ATTEMPTS} attempts.`,
  );
}
