// The limits that an engine meets only while it runs a statement, since they depend on the rows.
import { filterError, type Param, type Plan } from '@filterspec/core/backend';
import { statementHintsOf, withHints } from '../caller/hints.js';
import { syntaxOf } from '../dialects/statements.js';
import { type Sql, textsOf } from '../sql.js';
import type { Session } from './session.js';

/**
 * A session whose statements keep the caller's time limit, and get more memory if a sort needs it.
 * It refuses a request that is still too much for the engine.
 */
export function withinEngineLimits(session: Session, plan: Plan): Session {
  const { caller, dialect } = session;
  const { limits } = syntaxOf(dialect.name);
  if (limits === undefined) {
    return session;
  }
  const callerHints = caller === undefined ? [] : statementHintsOf(caller.query, dialect.name);
  // Of two hints for one setting, the first counts.
  const attempts = [callerHints, ...limits.sortHints.map((hint) => [hint, ...callerHints])];
  const refusal = (message: string, param: Param): Error =>
    filterError('unsupported', message, plan.placeOf(param));

  const run = async (statement: Sql, shape?: 'cells'): Promise<readonly object[]> => {
    for (const hints of attempts) {
      try {
        return await session.run(withHints(statement, hints), shape);
      } catch (error) {
        const number = errorNumberOf(error);
        if (limits.regexpErrors.includes(number) && hasOwnRegexp(statement)) {
          throw refusal('A text is too long for this database to run "matches" on it.', 'filter');
        }
        if (limits.characterErrors.includes(number) && hasRareCharacter(statement)) {
          throw refusal('A value has a character that its column cannot hold.', 'filter');
        }
        if (!limits.sortErrors.includes(number)) {
          throw error;
        }
      }
    }
    throw refusal('These rows are too long for this database to sort.', 'sort');
  };
  return { ...session, run };
}

/** Sequelize keeps the driver's error as `parent`. */
function errorNumberOf(error: unknown): number {
  const { errno, parent } = Object(error) as { errno?: number; parent?: { errno?: number } };
  return errno ?? parent?.errno ?? 0;
}

/** A pattern in the caller's query is no fault of the request. */
function hasOwnRegexp(statement: Sql): boolean {
  return textsOf(statement).some((text) => text.includes(' REGEXP '));
}

/** The dialect tests a column's character set only for a value that some sets lack. */
function hasRareCharacter(statement: Sql): boolean {
  return textsOf(statement).some((text) => text.includes("_ascii'"));
}
