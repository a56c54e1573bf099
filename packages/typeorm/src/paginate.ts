import type { Page, QueryInput, Resource } from '@filterspec/core';
import {
  type Explanation,
  explainPlan,
  type PaginateOptions,
  planFor,
  runPlan,
} from '@filterspec/sql';
import type { ObjectLiteral, Repository, SelectQueryBuilder } from 'typeorm';
import { dialectOf } from './dialect.js';
import { dataSourceOf, type SelectBuilder, stateOf } from './internals.js';
import { withSession } from './session.js';

/** A repository stands for all its rows. */
export type Source<Entity extends ObjectLiteral> = Repository<Entity> | SelectQueryBuilder<Entity>;

/**
 * Answers a request from the rows of `source`, which it leaves unchanged. Rejects with `FilterError` for bad input,
 * and with `TypeError` for a query whose rows it cannot tell.
 */
export async function paginate<Entity extends ObjectLiteral, Body = Page>(
  source: Source<Entity>,
  resource: Resource,
  input: QueryInput,
  options: PaginateOptions<Body> = {},
): Promise<Body> {
  const builder = builderOf(source);
  const plan = planFor({ dialect: dialectOf(dataSourceOf(builder)) }, resource, input, options);
  return withSession(builder, resource, options, (session) => runPlan(session, plan, options));
}

/** Runs what `paginate` would, and gives each statement with the database's plan for it. */
export async function explain<Entity extends ObjectLiteral>(
  source: Source<Entity>,
  resource: Resource,
  input: QueryInput,
  options: PaginateOptions<unknown> = {},
): Promise<Explanation> {
  const builder = builderOf(source);
  const plan = planFor({ dialect: dialectOf(dataSourceOf(builder)) }, resource, input, options);
  return withSession(builder, resource, options, (session) => explainPlan(session, plan));
}

function builderOf<Entity extends ObjectLiteral>(source: Source<Entity>): SelectBuilder {
  const isRepository = 'manager' in Object(source) && 'target' in source;
  const builder = (isRepository ? source.createQueryBuilder() : source) as unknown as SelectBuilder;
  const { queryType } = stateOf(builder);
  if (queryType !== 'select') {
    throw new TypeError(`paginate takes a select builder, not "${queryType}".`);
  }
  return builder;
}
