import type { QueryInput, Resource } from '@filterspec/core';
import {
  type ApplyOptions,
  type CallerQuery,
  type Fragments,
  fragmentsFor,
  identifier,
  planFor,
  readCallerQuery,
  rootOf,
  type Sql,
  takesCondition,
} from '@filterspec/sql';
import type { QueryBuilder, WhereExpressionBuilder } from 'typeorm';
import { cacheTag, dropNamedCacheFromNowOn } from './cache.js';
import {
  type AnyBuilder,
  bracketConditions,
  clearOrder,
  isCut,
  type SelectBuilder,
  setVerbatim,
  stateOf,
} from './internals.js';
import { toText, unusedName } from './render.js';
import { tableOf } from './tables.js';
import { targetOf } from './target.js';

/**
 * Narrows a select, update, delete or soft-delete builder by a request, and returns the same builder. A select also
 * gets the request's order and page. Call it last: a later `orWhere` widens the query, and a later `where` replaces it.
 */
// biome-ignore lint/suspicious/noExplicitAny: a builder of one entity is no builder of ObjectLiteral
export function applyFilter<Builder extends QueryBuilder<any> & WhereExpressionBuilder>(
  builder: Builder,
  resource: Resource,
  input: QueryInput,
  options: ApplyOptions = {},
): Builder {
  const { queryType } = stateOf(builder);
  if (queryType === 'insert' || queryType === 'relation') {
    throw new TypeError(`applyFilter cannot narrow a TypeORM "${queryType}".`);
  }
  const target = targetOf(builder, resource, options);
  const isRead = queryType === 'select';
  // A limit may also stand in raw SQL, as in select('DISTINCT ON (…) …').
  const query = isRead ? readCallerQuery(builder.getQuery(), target.dialect.name) : undefined;
  if (isCut(builder) || (query !== undefined && !takesCondition(query))) {
    throw new TypeError(
      'A filter beside a limit, an offset or DISTINCT ON would let other rows in. Use the resource’s limits, or paginate.',
    );
  }
  const row =
    query === undefined ? writtenTable(builder, resource) : rootAlias(builder, query, resource);
  const { where, page } = fragmentsFor(
    target,
    planFor(target, resource, input, options),
    identifier(row),
    isRead && options.paging !== false,
  );

  bracketConditions(builder);
  if (!isRead) {
    const name = unusedName(stateOf(builder).parameters);
    setVerbatim(builder, name, toText(builder, target, where));
    return builder.andWhere(`:${name}`);
  }
  const { parameters } = stateOf(builder);
  const text = (fragment: Sql): string => toText(builder, target, fragment, parameters);
  const condition = text(where);
  builder.andWhere(condition + cacheTag(builder, target.dialect, condition));
  dropNamedCacheFromNowOn(builder as AnyBuilder as SelectBuilder);
  if (page !== undefined) {
    applyPage(builder as AnyBuilder as SelectBuilder, page, text);
  }
  Object.assign(builder, {
    update: refuseWrite,
    delete: refuseWrite,
    softDelete: refuseWrite,
    restore: refuseWrite,
  });
  // This also hands them to the builder around a subquery.
  return builder.setParameters(parameters);
}

/** A write has no alias, so its conditions name the table. */
function writtenTable(builder: AnyBuilder, resource: Resource): string {
  const { mainAlias } = stateOf(builder);
  return mainAlias.hasMetadata ? tableOf(mainAlias.metadata).table : resource.table;
}

function rootAlias(builder: AnyBuilder, query: CallerQuery, resource: Resource): string {
  const { mainAlias, aliases } = stateOf(builder);
  const root = rootOf(query, resource, mainAlias.name)?.alias?.text;
  return aliases.find(({ name }) => name.toLowerCase() === root)?.name ?? mainAlias.name;
}

function applyPage(
  builder: SelectBuilder,
  { order, limit, offset }: NonNullable<Fragments['page']>,
  text: (fragment: Sql) => string,
): void {
  const { mainAlias, selects } = stateOf(builder);
  clearOrder(builder);
  for (const { sql, descending, nulls } of order) {
    // With a join, TypeORM pages in an outer query, where only selected values are in reach.
    const alias = `filterspec_sort_${selects.length}_${Object.keys(stateOf(builder).orderBys).length}`;
    builder
      .addSelect(`(${text(sql)})`, alias)
      .addOrderBy(alias, descending ? 'DESC' : 'ASC', nulls);
  }
  // To some versions `take(0)` means no limit.
  if (limit === 0) {
    builder.limit(0);
  } else if (mainAlias.hasMetadata) {
    builder.take(limit).skip(offset);
  } else {
    builder.limit(limit).offset(offset);
  }
}

/** The condition names the select's alias, which a write does not have. */
function refuseWrite(): never {
  throw new TypeError(
    'This builder was filtered as a select. Call update() or delete() before applyFilter.',
  );
}
