import type { QueryInput, Resource } from '@filterspec/core';
import type { TableDefinition } from '@filterspec/core/backend';
import {
  type ApplyOptions,
  allOf,
  amongOwnRows,
  type CallerQuery,
  checkDistinctOn,
  conditionOfWrite,
  cureForLostConditions,
  type Fragments,
  fragmentsFor,
  identifier,
  planFor,
  readCallerQuery,
  rootOf,
  type Sql,
  type Target,
  tableName,
  takesCondition,
} from '@filterspec/sql';
import type { QueryBuilder, WhereExpressionBuilder } from 'typeorm';
import { cacheTag, dropNamedCacheFromNowOn } from './cache.js';
import {
  type AnyBuilder,
  bracketConditions,
  clearOrder,
  hasLimit,
  type SelectBuilder,
  setVerbatim,
  stateOf,
} from './internals.js';
import { toText, unusedName } from './render.js';
import { tableOf } from './tables.js';
import { targetOf } from './target.js';

/**
 * Narrows a select, update, delete or soft-delete builder by a request, and returns the same
 * builder. A select also gets the request's order and page. Call it last: a later `orWhere` widens
 * the query, and a later `where` replaces the filter.
 *
 * @throws `FilterError` for a bad request, and `TypeError` for a builder that cannot be narrowed,
 * such as an insert or a select with a limit.
 *
 * @example
 * ```ts
 * import { applyFilter, resourceFromEntity } from '@filterspec/typeorm';
 * import { DataSource, EntitySchema } from 'typeorm';
 *
 * const Track = new EntitySchema<{ id: number; name: string }>({
 *   name: 'track',
 *   columns: { id: { type: Number, primary: true }, name: { type: String } },
 * });
 * const db = new DataSource({ type: 'better-sqlite3', database: ':memory:', entities: [Track] });
 * await db.initialize();
 * await db.synchronize();
 * const repository = db.getRepository(Track);
 * await repository.insert([{ id: 1, name: 'Intro' }, { id: 2, name: 'Rise' }]);
 *
 * const tracks = resourceFromEntity(repository, { fields: ['id', 'name'] });
 * const builder = applyFilter(repository.createQueryBuilder('track'), tracks, 'filter=id gt 1');
 * console.log(await builder.getMany()); // [ { id: 2, name: 'Rise' } ]
 * await db.destroy();
 * ```
 */
// biome-ignore lint/suspicious/noExplicitAny: ObjectLiteral would refuse a typed builder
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
  // A select's text is read too, since raw SQL can cut its rows: select('DISTINCT ON (…) …').
  let query: CallerQuery | undefined;
  if (isRead) {
    query = readCallerQuery(builder.getQuery(), target.dialect.name);
  }
  const isCutByText = query !== undefined && !takesCondition(query);
  const hasRawLimit = query !== undefined && (query.clauses.limit.length > 0 || query.isCompound);
  if (hasLimit(builder) || hasRawLimit) {
    throw new TypeError(
      'A filter beside a limit or an offset would let other rows in. Use the resource’s limits, or paginate.',
    );
  }
  const row = identifier(rowName(builder, query, resource));
  const plan = planFor(target, resource, input, options);
  const paging = isRead && options.paging !== false;
  let fragments = fragmentsFor(target, plan, row, paging);
  if (query !== undefined && isCutByText) {
    fragments = besideDistinctOn(builder, query, target, resource, fragments);
  }

  bracketConditions(builder);
  if (isRead) {
    narrowSelect(builder as AnyBuilder as SelectBuilder, target, fragments, query);
    return builder;
  }
  const table = writtenTable(builder, resource);
  const written = { resource, row, name: table.table, table: tableName(table) };
  const condition = conditionOfWrite(target, fragments.where, written);
  const name = unusedName(stateOf(builder).parameters);
  setVerbatim(builder, name, toText(builder, target, condition));
  return builder.andWhere(`:${name}`);
}

/** The fragments, with a condition that keeps to the rows which DISTINCT ON chooses without them. */
function besideDistinctOn(
  builder: AnyBuilder,
  query: CallerQuery,
  { dialect }: Target,
  resource: Resource,
  { where, page }: Fragments,
): Fragments {
  const { mainAlias } = stateOf(builder);
  const alias = stateOf(builder).aliases.find(
    ({ name }) => name === rootAlias(builder, query, resource),
  );
  if (!alias?.hasMetadata) {
    throw new TypeError('A filter beside DISTINCT ON needs an entity. Use paginate.');
  }
  const stored = alias.metadata.columns.filter((column) => !column.isVirtualProperty);
  const columns = stored.map((column) => column.databaseName);
  const table = { resource, columns, mainAlias: mainAlias.name };
  const byColumns = page && { ...page, order: page.order.flatMap((term) => term.standIns ?? term) };
  checkDistinctOn(query, table, byColumns?.order);
  return { where: allOf([where, amongOwnRows(query, dialect, table)]), page: byColumns };
}

function narrowSelect(
  builder: SelectBuilder,
  target: Target,
  { where, page }: Fragments,
  query: CallerQuery | undefined,
): void {
  const { parameters } = stateOf(builder);
  const text = (fragment: Sql): string =>
    toText(builder, target, fragment, parameters, query?.text);
  const cure = query && cureForLostConditions(query, target.dialect);
  if (cure === 'fence') {
    throw new TypeError(
      'SQLite would lose a filter on this union with a right join. Select "alias.*" in place of "*".',
    );
  }
  if (cure === 'table') {
    builder.innerJoin('(SELECT 1)', `filterspec_last_${stateOf(builder).aliases.length}`, '1 = 1');
  }
  const condition = text(where);
  builder.andWhere(condition + cacheTag(builder, target.dialect, condition));
  dropNamedCacheFromNowOn(builder);
  if (page !== undefined) {
    applyPage(builder, page, text, query?.list.distinctOn !== undefined);
  }
  Object.assign(builder, {
    update: refuseWrite,
    delete: refuseWrite,
    softDelete: refuseWrite,
    restore: refuseWrite,
  });
  // The builder has them already. If it is a subquery, this hands them to the builder around it.
  builder.setParameters(parameters);
}

/** What the builder's SQL calls the resource's table. Only a select has a `query`. */
function rowName(builder: AnyBuilder, query: CallerQuery | undefined, resource: Resource): string {
  if (query === undefined) {
    return writtenTable(builder, resource).table;
  }
  return rootAlias(builder, query, resource);
}

/** A write has no alias, so its conditions name the table. */
function writtenTable(builder: AnyBuilder, resource: Resource): TableDefinition {
  const { mainAlias } = stateOf(builder);
  if (mainAlias.hasMetadata) {
    return tableOf(mainAlias.metadata);
  }
  const [, schema] = /^(.+)\.[^.]+$/.exec(mainAlias.tablePath ?? '') ?? [];
  return { table: resource.table, schema };
}

function rootAlias(builder: AnyBuilder, query: CallerQuery, resource: Resource): string {
  const { mainAlias, aliases } = stateOf(builder);
  const root = rootOf(query, resource, mainAlias.name)?.alias?.text;
  // The query's names were read in lower case. The builder has them as they are written.
  const written = aliases.find(({ name }) => name.toLowerCase() === root);
  return written?.name ?? mainAlias.name;
}

function applyPage(
  builder: SelectBuilder,
  { order, limit, offset }: NonNullable<Fragments['page']>,
  text: (fragment: Sql) => string,
  hasDistinctOn: boolean,
): void {
  const { mainAlias, selects } = stateOf(builder);
  clearOrder(builder);
  for (const { sql, descending, nulls } of order) {
    const direction = descending ? 'DESC' : 'ASC';
    if (hasDistinctOn) {
      // PostgreSQL does not take a second copy of a selected column for the one in DISTINCT ON.
      builder.addOrderBy(text(sql), direction, nulls);
      continue;
    }
    // With a join, TypeORM pages in an outer query, where only selected values are in reach.
    const position = Object.keys(stateOf(builder).orderBys).length;
    const alias = `filterspec_sort_${selects.length}_${position}`;
    builder.addSelect(`(${text(sql)})`, alias).addOrderBy(alias, direction, nulls);
  }
  // To some versions of TypeORM, `take(0)` means no limit.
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
