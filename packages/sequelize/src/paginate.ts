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

/**
 * The options of `paginate` and `explain`: those that every adapter takes, and those of `findAll`
 * that choose rows or say how to run a query.
 */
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
    /** With `false`, the model's find hooks do not run. Default: true. */
    readonly hooks?: boolean;
    /** PostgreSQL's `search_path` for each statement, as in `findAll`. Default: Sequelize's. */
    readonly searchPath?: string;
  };

/**
 * Answers a request from the rows that `model.findAll(options)` would give, with its scope and its
 * `beforeFind` hooks.
 *
 * @throws Rejects with `FilterError` for a bad request, and with `TypeError` for a query whose rows
 * it cannot work out.
 *
 * @example
 * ```ts
 * import { paginate, resourceFromModel } from '@filterspec/sequelize';
 * import { DataTypes, Sequelize } from 'sequelize';
 *
 * const sequelize = new Sequelize({ dialect: 'sqlite', storage: ':memory:', logging: false });
 * const Track = sequelize.define('Track', { name: DataTypes.STRING });
 * await sequelize.sync();
 * await Track.bulkCreate([{ name: 'Intro' }, { name: 'Rise' }]);
 *
 * const tracks = resourceFromModel(Track, { fields: ['id', 'name'] });
 * const { data } = await paginate(Track, tracks, 'filter=name icontains rise');
 * console.log(data); // [ { id: 2, name: 'Rise' } ]
 * await sequelize.close();
 * ```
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

/**
 * Runs what `paginate` would, and gives each statement with the database's plan for it, and the
 * indexes that would help. It rejects as `paginate` does.
 */
export async function explain(
  model: AnyModel,
  resource: Resource,
  input: QueryInput,
  options: PaginateOptions<unknown> = {},
): Promise<Explanation> {
  const plan = planFor({ dialect: dialectOf(model) }, resource, input, options);
  return withSession(model, resource, options, (session) => explainPlan(session, plan));
}
