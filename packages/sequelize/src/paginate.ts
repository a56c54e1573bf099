import type { Page, QueryInput, Resource } from '@filterspec/core';
import {
  type PaginateOptions as CommonOptions,
  type Explanation,
  explainPlan,
  planFor,
  runPlan,
} from '@filterspec/sql';
import type { FindOptions } from 'sequelize';
import { dialectOf } from './dialect.js';
import type { AnyModel } from './internals.js';
import { withSession } from './session.js';

/** Ours, and those of `findAll` that choose rows or say how to run. */
export type PaginateOptions<Body = Page> = CommonOptions<Body> &
  Pick<
    FindOptions,
    | 'where'
    | 'include'
    | 'paranoid'
    | 'bind'
    | 'replacements'
    | 'transaction'
    | 'lock'
    | 'skipLocked'
    | 'logging'
    | 'benchmark'
    | 'useMaster'
  > & {
    readonly hooks?: boolean;
    readonly searchPath?: string;
  };

/**
 * Answers a request from the rows that `model.findAll(options)` would give, its scope and `beforeFind` hooks included.
 * Rejects with `FilterError` for bad input, and with `TypeError` for a query whose rows it cannot tell.
 */
export async function paginate<Body = Page>(
  model: AnyModel,
  resource: Resource,
  input: QueryInput,
  options: PaginateOptions<Body> = {},
): Promise<Body> {
  const plan = planFor({ dialect: dialectOf(model) }, resource, input, options);
  return withSession(model, resource, options, (session) => runPlan(session, plan, options));
}

/** Runs what `paginate` would, and gives each statement with the database's plan for it. */
export async function explain(
  model: AnyModel,
  resource: Resource,
  input: QueryInput,
  options: PaginateOptions<unknown> = {},
): Promise<Explanation> {
  const plan = planFor({ dialect: dialectOf(model) }, resource, input, options);
  return withSession(model, resource, options, (session) => explainPlan(session, plan));
}
