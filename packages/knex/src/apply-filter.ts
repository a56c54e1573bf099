import type { QueryInput, Resource } from '@filterspec/core';
import {
  type ApplyOptions,
  type CallerQuery,
  checkSelects,
  type Fragments,
  fragmentsFor,
  identifier,
  planFor,
  raw,
  readCallerQuery,
  rootOf,
  type Sql,
  type Target,
  takesCondition,
} from '@filterspec/sql';
import type { Knex } from 'knex';
import {
  asSelect,
  bracketConditions,
  forgetStatementName,
  hasClause,
  methodOf,
  wrapInPlace,
} from './internals.js';
import { toRaw } from './render.js';
import { awaitsSettings, targetOf } from './target.js';

const READS = ['select', 'first', 'pluck'];
const WRITES = ['update', 'del'];

/**
 * Narrows a select, update or delete builder by a request, and returns the same builder. A select also gets
 * the request's order and page. Call it last: a later `orWhere` or `union` widens the query again.
 */
export function applyFilter<Builder extends Knex.QueryBuilder>(
  builder: Builder,
  resource: Resource,
  input: QueryInput,
  options: ApplyOptions = {},
): Builder {
  const method = methodOf(builder);
  const isRead = READS.includes(method);
  if (!isRead && !WRITES.includes(method)) {
    throw new TypeError(`applyFilter cannot narrow a Knex "${method}".`);
  }
  const target = targetOf(builder, resource, options);
  const paging = isRead && options.paging !== false;
  const query = queryOf(builder, target, paging);
  // A write changes its first table, whatever else it joins.
  const root = isRead ? rootOf(query, resource) : query.tables[0];
  const isNameless = root !== undefined && root.alias === undefined;
  const needsWrapping = !takesCondition(query) || hidesClause(builder, query) || isNameless;
  if (needsWrapping && method !== 'select') {
    throw new TypeError(
      `applyFilter cannot narrow a "${method}" that has a limit, an offset or a union.`,
    );
  }

  const row = root?.alias
    ? raw(query.text.slice(root.alias.start, root.alias.end))
    : identifier(resource.table);
  const plan = planFor(target, resource, input, options);
  const { where, page } = fragmentsFor(target, plan, row, paging);
  // SELECT DISTINCT can be sorted only by what it selects.
  const sortsOutside = page !== undefined && query.list.isDistinct && method === 'select';
  if (needsWrapping || sortsOutside) {
    const sorted = page?.order.map(({ sql }) => sql) ?? [];
    checkSelects(query, row, needsWrapping ? [where, ...sorted] : sorted);
  }

  forgetStatementName(builder);
  if (needsWrapping) {
    wrapInPlace(builder, toRaw(builder, target, row));
  }
  bracketConditions(builder);
  if (awaitsSettings(builder)) {
    // Knex calls this once it has connected, and so knows the zone in which times are compared.
    builder.where((inner) => {
      const connected = targetOf(inner, resource, options);
      inner.whereRaw(toRaw(inner, connected, fragmentsFor(connected, plan, row, paging).where));
    });
  } else {
    builder.whereRaw(toRaw(builder, target, where));
  }
  if (page !== undefined) {
    applyPage(builder, target, page, sortsOutside && !needsWrapping ? row : undefined);
  }
  return builder;
}

function queryOf(builder: Knex.QueryBuilder, { dialect }: Target, paging: boolean): CallerQuery {
  const query = readCallerQuery(asSelect(builder).toSQL().sql, dialect.name);
  // The request's order replaces the builder's, and with it a comment at the end of that.
  if (query.endsInComment && paging && !query.isCut) {
    return readCallerQuery(asSelect(builder).clearOrder().toSQL().sql, dialect.name);
  }
  return query;
}

/** Whether raw SQL holds a clause of its own, as `whereRaw('a = 1 group by id')` does. Nothing can be added beside it. */
function hidesClause(builder: Knex.QueryBuilder, { clauses }: CallerQuery): boolean {
  const names = ['where', 'group', 'having', 'order', 'lock'] as const;
  return names.some((name) => clauses[name].length > 0 && !hasClause(builder, name));
}

/** With `subqueryAlias`, the builder first becomes a subquery of that name. */
function applyPage(
  builder: Knex.QueryBuilder,
  target: Target,
  page: NonNullable<Fragments['page']>,
  subqueryAlias: Sql | undefined,
): void {
  builder.clearOrder();
  if (subqueryAlias !== undefined) {
    wrapInPlace(builder, toRaw(builder, target, subqueryAlias));
  }
  for (const { sql, descending, nulls = '' } of page.order) {
    builder.orderByRaw(`? ${descending ? 'DESC' : 'ASC'} ${nulls}`, [toRaw(builder, target, sql)]);
  }
  if (methodOf(builder) !== 'first') {
    builder.limit(page.limit);
  }
  if (page.offset > 0) {
    builder.offset(page.offset);
  }
  Object.assign(builder, {
    update: refuseWrite,
    del: refuseWrite,
    delete: refuseWrite,
    increment: refuseWrite,
    decrement: refuseWrite,
  });
}

/** MySQL would write one page of rows, and the other databases all of them. */
function refuseWrite(): never {
  throw new TypeError(
    'This builder has a page of rows. Call update() or del() before applyFilter, or pass { paging: false }.',
  );
}
