import type { Plan } from '@filterspec/core/backend';
import { raw, type Sql, sql } from '../sql.js';
import { type IndexAdvice, indexAdvice } from './index-advice.js';
import { forgetIndexes, isCatalogRead } from './known-indexes.js';
import { withRiskyViews } from './risky-views.js';
import { runPlan } from './run-plan.js';
import type { Session } from './session.js';

/** One statement that a request ran. */
export interface ExplainedStatement {
  /** The text that the driver got. */
  readonly sql: string;
  /** The values of its placeholders. */
  readonly params: unknown[];
  /** The database's own plan, a line for each step. */
  readonly plan: string[];
}

/** What `explain` gives for a request. */
export interface Explanation {
  /** In the order in which they ran. */
  readonly statements: ExplainedStatement[];
  /** Indexes that would serve the request, whether or not they exist. */
  readonly indexes: IndexAdvice[];
}

/**
 * Explains each statement of a plan. It runs them too, since later statements depend on the rows of
 * earlier ones.
 */
export async function explainPlan(session: Session, plan: Plan): Promise<Explanation> {
  const statements: ExplainedStatement[] = [];
  const run = async (statement: Sql): Promise<readonly object[]> => {
    if (isCatalogRead(statement)) {
      return session.run(statement);
    }
    const steps = await session.run(sql`${raw(session.dialect.explain)} ${statement}`);
    statements.push({ ...session.describe(statement), plan: steps.map(describeStep) });
    return session.run(statement);
  };
  // Whoever asks may just have made an index.
  forgetIndexes(session);
  // The catalogue is read only once, and so is no part of a request.
  await runPlan({ ...(await withRiskyViews(session, plan.resource)), run }, plan);
  return { statements, indexes: indexAdvice(session, plan) };
}

/** One row of an EXPLAIN as a line of text. */
function describeStep(step: object): string {
  // SQLite gives the text in `detail`, beside ids that mean nothing to a reader.
  if ('detail' in step) {
    return String(step.detail);
  }
  const columns = Object.entries(step).filter(([, cell]) => cell !== null && cell !== '');
  // PostgreSQL gives a single column of text, and MariaDB a table.
  if (columns.length === 1) {
    return String(columns[0]?.[1]);
  }
  return columns.map(([name, cell]) => `${name}=${cell}`).join(' ');
}
