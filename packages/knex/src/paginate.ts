import type { Page, QueryInput, Resource } from '@filterspec/core';
import type { Plan } from '@filterspec/core/backend';
import {
  type Explanation,
  explainPlan,
  type PaginateOptions,
  planFor,
  runPlan,
} from '@filterspec/sql';
import type { Knex } from 'knex';
import { checkIsSelect, withSession } from './session.js';
import { dialectOf } from './target.js';

/**
 * Answers a request from the rows of `source`, which it leaves unchanged. Rejects with `FilterError` for bad input,
 * and with `TypeError` for a query whose rows it cannot tell.
 */
export async function paginate<Body = Page>(
  source: Knex.QueryBuilder,
  resource: Resource,
  input: QueryInput,
  options: PaginateOptions<Body> = {},
): Promise<Body> {
  const plan = planOf(source, resource, input, options);
  return withSession(source, resource, options, (session) => runPlan(session, plan, options));
}

/** Runs what `paginate` would, and gives each statement with the database's plan for it. */
export async function explain(
  source: Knex.QueryBuilder,
  resource: Resource,
  input: QueryInput,
  options: PaginateOptions<unknown> = {},
): Promise<Explanation> {
  const plan = planOf(source, resource, input, options);
  return withSession(source, resource, options, (session) => explainPlan(session, plan));
}

function planOf(
  source: Knex.QueryBuilder,
  resource: Resource,
  input: QueryInput,
  options: PaginateOptions<unknown>,
): Plan {
  checkIsSelect(source);
  return planFor({ dialect: dialectOf(source) }, resource, input, options);
}
