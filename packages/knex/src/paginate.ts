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
 * Answers a request from the rows of `source`, which it leaves unchanged. The builder chooses the
 * rows, and the resource chooses the columns.
 *
 * @throws Rejects with `FilterError` for a bad request, and with `TypeError` for a query whose rows
 * it cannot work out.
 *
 * @example
 * ```ts
 * import { defineResource } from '@filterspec/core';
 * import { paginate } from '@filterspec/knex';
 * import knex from 'knex';
 *
 * const db = knex({ client: 'better-sqlite3', connection: ':memory:', useNullAsDefault: true });
 * await db.raw('CREATE TABLE tracks (id integer PRIMARY KEY, name text)');
 * await db('tracks').insert([{ name: 'Intro' }, { name: 'Rise' }]);
 *
 * const tracks = defineResource({ table: 'tracks', fields: { id: 'integer', name: 'string' } });
 * const { data } = await paginate(db('tracks'), tracks, 'filter=name icontains rise');
 * console.log(data); // [ { id: 2, name: 'Rise' } ]
 * await db.destroy();
 * ```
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

/**
 * Runs what `paginate` would, and gives each statement with the database's plan for it, and the
 * indexes that would help. It rejects as `paginate` does.
 */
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
