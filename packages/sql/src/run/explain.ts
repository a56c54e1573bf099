import type { Plan } from '@filterspec/core/backend';
import { raw, type Sql, sql } from '../sql.js';
import { type IndexAdvice, indexAdvice } from './index-advice.js';
import { runPlan } from './run-plan.js';
import type { Session } from './session.js';

export interface ExplainedStatement {
  readonly sql: string;
  readonly params: unknown[];
  /** The database's own plan, a line for each step. */
  readonly plan: string[];
}

export interface Explanation {
  readonly statements: ExplainedStatement[];
  readonly indexes: IndexAdvice[];
}

/** Runs the plan, since later statements depend on the rows of earlier ones. */
export async function explainPlan(session: Session, plan: Plan): Promise<Explanation> {
  const statements: ExplainedStatement[] = [];
  const run = async (statement: Sql): Promise<readonly object[]> => {
    const steps = await session.run(sql`${raw(session.dialect.explain)} ${statement}`);
    statements.push({ ...session.describe(statement), plan: steps.map(describeStep) });
    return session.run(statement);
  };
  await runPlan({ ...session, run }, plan);
  return { statements, indexes: indexAdvice(session, plan) };
}

function describeStep(step: object): string {
  if ('detail' in step) {
    return String(step.detail);
  }
  const columns = Object.entries(step).filter(([, cell]) => cell !== null && cell !== '');
  return columns.length === 1
    ? String(columns[0]?.[1])
    : columns.map(([name, cell]) => `${name}=${cell}`).join(' ');
}
