// PostgreSQL compiles a statement to machine code if its plan seems costly. That takes time in
// proportion to the statement's length, and heeds no timeout: 100 counts over five relations take
// minutes and a gigabyte, on tables of a few rows. Only a setting prevents it.
import { syntaxOf } from '../dialects/statements.js';
import type { Sql } from '../sql.js';
import type { Session } from './session.js';

type Rows = readonly object[];

/** Begins a transaction, and calls `use` with a session whose statements run in it. */
export type WithTransaction = (use: (held: Session) => Promise<Rows>) => Promise<Rows>;

/** Up to here compiling takes seconds at worst, and an everyday request pays for no transaction. */
const LONGEST_COMPILED = 10_000;

/**
 * A session that keeps PostgreSQL's JIT compiler from its long statements, by a setting that lasts
 * for one transaction. Leave out `withTransaction` if the session may be in one already.
 */
export function withoutLongCompiles(
  session: Session,
  withTransaction: WithTransaction = (use) => use(session),
): Session {
  const { compiler } = syntaxOf(session.dialect.name);
  if (compiler === undefined) {
    return session;
  }
  const run: Session['run'] = (statement, ...rest) => {
    if (lengthOf(statement) <= LONGEST_COMPILED) {
      return session.run(statement, ...rest);
    }
    return withTransaction(async (held) => {
      const wasOn = (await held.run(compiler.turnOff)).length > 0;
      const rows = await held.run(statement, ...rest);
      // A failed statement needs none of this, since its transaction must be rolled back.
      if (wasOn) {
        await held.run(compiler.turnOn);
      }
      return rows;
    });
  };
  return { ...session, run };
}

/** The characters of a statement, without its values and the caller's own query. */
function lengthOf(statement: Sql): number {
  switch (statement.kind) {
    case 'text':
      return statement.text.length;
    case 'identifier':
      return statement.name.length;
    case 'template':
      return statement.texts.reduce((sum, text) => sum + text.length, lengthOfAll(statement.parts));
    case 'list':
      return statement.separator.length * statement.parts.length + lengthOfAll(statement.parts);
    default:
      return 0;
  }
}

function lengthOfAll(parts: readonly Sql[]): number {
  return parts.reduce((sum, part) => sum + lengthOf(part), 0);
}
