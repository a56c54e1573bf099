import type { Page, QueryInput, QueryOptions, Resource } from '@filterspec/core';
import { type Explanation, explainPlan, planFor, runPlan, type Session } from '@filterspec/sql';
import type { Knex } from 'knex';
import { anonymousCopy, runLike, shapeOf } from './internals.js';
import { targetOf, toRaw } from './target.js';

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
  const { source, subquery } = sourceOf(builder, resource);
  const target = targetOf(builder);
  return {
    ...target,
    source,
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

function sourceOf(
  builder: Knex.QueryBuilder,
  resource: Resource,
): { source: Session['source']; subquery?: Knex.QueryBuilder } {
  const { method, table, schema, alias = resource.table, clauses, isCut } = shapeOf(builder);
  if (method !== 'select') throw new TypeError(`paginate takes a select builder, not "${method}".`);
  if (clauses.size === 0 && !isCut && table === resource.table && schema === resource.schema)
    return { source: 'table' };

  const subquery = anonymousCopy(builder);
  const isCombined = clauses.has('union') || clauses.has('group') || clauses.has('having');
  if (!isCut) subquery.clearOrder();
  if (!isCut && !isCombined && !clauses.has('join')) return { source: 'rows', subquery: subquery.clearSelect() };
  if (!clauses.has('columns') && !clauses.has('join') && !clauses.has('group')) return { source: 'rows', subquery };

  // A join can repeat a row and a select list can lack columns, so only the keys are taken from the caller's query.
  if (!clauses.has('union') && (!clauses.has('columns') || (!isCut && !isCombined))) {
    subquery.clearSelect().select(resource.key.map(({ column }) => `${alias}.${column}`));
  }
  return { source: 'keys', subquery };
}
