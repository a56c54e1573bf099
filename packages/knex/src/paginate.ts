import type { Page, QueryInput, QueryOptions, Resource } from '@filterspec/core';
import { type Explanation, explainPlan, planFor, runPlan, type Session } from '@filterspec/sql';
import type { Knex } from 'knex';
import { runLike } from './internals.js';
import { toRaw } from './render.js';
import { rowsOf } from './source.js';
import { targetOf } from './target.js';

/** Answers a request from the rows of `source`, which it leaves unchanged. Rejects with `FilterError` for bad input. */
export async function paginate<Body = Page>(
  source: Knex.QueryBuilder,
  resource: Resource,
  input: QueryInput,
  options?: QueryOptions<Body>,
): Promise<Body> {
  const session = sessionFor(source, resource);
  return runPlan(session, planFor(session, resource, input, options), options);
}

/** Runs what `paginate` would, and gives each statement with the database's plan for it. */
export async function explain(
  source: Knex.QueryBuilder,
  resource: Resource,
  input: QueryInput,
  options?: QueryOptions<unknown>,
): Promise<Explanation> {
  const session = sessionFor(source, resource);
  return explainPlan(session, planFor(session, resource, input, options));
}

function sessionFor(builder: Knex.QueryBuilder, resource: Resource): Session {
  const subquery = rowsOf(builder, resource);
  const target = targetOf(builder);
  return {
    ...target,
    source: subquery === undefined ? 'table' : 'rows',
    async run(statement) {
      const result = await runLike(builder, toRaw(builder, target, statement, subquery));
      return target.dialect.name === 'postgres' ? result.rows : target.dialect.name === 'mysql' ? result[0] : result;
    },
    describe(statement) {
      const { sql, bindings } = toRaw(builder, target, statement, subquery).toSQL().toNative();
      return { sql, params: [...bindings] };
    },
  };
}
