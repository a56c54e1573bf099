import type { Page, QueryInput, QueryOptions, Resource } from '@filterspec/core';
import { type Explanation, explainPlan, planFor, runPlan, type Session, type Sql } from '@filterspec/sql';
import type { ObjectLiteral, Repository, SelectQueryBuilder } from 'typeorm';
import { clearOrder, dataSourceOf, isCut, runLike, type SelectBuilder, stateOf, toDriverForm } from './internals.js';
import { hidesRows, tableOf } from './tables.js';
import { targetOf, toText } from './target.js';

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
  const builder = ('manager' in given ? given.createQueryBuilder() : given) as unknown as SelectBuilder;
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

function sourceOf(builder: SelectBuilder, resource: Resource): { source: Session['source']; subquery?: SelectBuilder } {
  const state = stateOf(builder);
  if (state.queryType !== 'select') throw new TypeError(`paginate takes a select builder, not "${state.queryType}".`);
  const { mainAlias } = state;
  const isJoined = state.joinAttributes.length > 0 || state.aliases.filter(({ type }) => type === 'from').length > 1;
  const isCombined = isJoined || state.groupBys.length > 0 || state.havings.length > 0;
  if (isCombined && isCut(builder))
    throw new TypeError('paginate cannot keep a limit beside a join or a group. Use the resource’s limits.');

  const entity = mainAlias.hasMetadata && !mainAlias.subQuery ? mainAlias.metadata : undefined;
  if (entity !== undefined && !isCombined && !isCut(builder) && state.wheres.length === 0 && !hidesRows(entity)) {
    const { table, schema } = tableOf(entity);
    if (table === resource.table && schema === resource.schema && !state.extraAppendedAndWhereCondition)
      return { source: 'table' };
  }

  const subquery = builder.clone();
  if (!isCut(builder)) clearOrder(subquery);
  const alias = subquery.escape(mainAlias.name);
  // A join can repeat a row, so only the keys are taken from such a query.
  const columns = isCombined
    ? resource.key.map(({ column }) => `${alias}.${subquery.escape(column)}`).join(', ')
    : `${alias}.*`;
  return { source: isCombined ? 'keys' : 'rows', subquery: subquery.select(columns) };
}
