import type { Page, QueryInput, QueryOptions, Resource } from '@filterspec/core';
import { type Explanation, explainPlan, planFor, runPlan, type Session, type Sql } from '@filterspec/sql';
import type { ObjectLiteral, Repository, SelectQueryBuilder } from 'typeorm';
import { dataSourceOf, runLike, type SelectBuilder, toDriverForm } from './internals.js';
import { toText } from './render.js';
import { sourceOf } from './source.js';
import { targetOf } from './target.js';

export type Source<Entity extends ObjectLiteral> = Repository<Entity> | SelectQueryBuilder<Entity>;

/** Answers a request from the rows of `source`, which it leaves unchanged. Rejects with `FilterError` for bad input. */
export async function paginate<Entity extends ObjectLiteral, Body = Page>(
  source: Source<Entity>,
  resource: Resource,
  input: QueryInput,
  options?: QueryOptions<Body>,
): Promise<Body> {
  const session = sessionFor(source, resource);
  return runPlan(session, planFor(session, resource, input, options), options);
}

/** Runs what `paginate` would, and gives each statement with the database's plan for it. */
export async function explain<Entity extends ObjectLiteral>(
  source: Source<Entity>,
  resource: Resource,
  input: QueryInput,
  options?: QueryOptions<unknown>,
): Promise<Explanation> {
  const session = sessionFor(source, resource);
  return explainPlan(session, planFor(session, resource, input, options));
}

function sessionFor<Entity extends ObjectLiteral>(given: Source<Entity>, resource: Resource): Session {
  const isRepository = 'manager' in Object(given) && 'target' in given;
  const builder = (isRepository ? given.createQueryBuilder() : given) as unknown as SelectBuilder;
  const { source, subquery } = sourceOf(builder, resource);
  const [text, own] = [subquery?.getQuery(), subquery?.getParameters()];
  const target = targetOf(dataSourceOf(builder));
  const prepare = (statement: Sql): [string, unknown[]] => {
    const parameters = { ...own };
    return toDriverForm(builder, toText(builder, target, statement, parameters, text), parameters);
  };
  return {
    ...target,
    source,
    run: (statement) => runLike(builder, prepare(statement)),
    describe(statement) {
      const [sql, params] = prepare(statement);
      return { sql, params };
    },
  };
}
