import type { QueryInput, Resource } from '@filterspec/core';
import {
  type ApplyOptions,
  type CallerQuery,
  checkSelects,
  conditionOfWrite,
  cureForLostConditions,
  explainDuplicateColumn,
  type Fragments,
  fencedUnion,
  fragmentsFor,
  identifier,
  needsRootFirst,
  planFor,
  raw,
  readCallerQuery,
  rootOf,
  type Sql,
  sql,
  statementHintsOf,
  type Target,
  type TextRange,
  tableName,
  takesCondition,
} from '@filterspec/sql';
import type { Knex } from 'knex';
import {
  asSelect,
  bracketConditions,
  forgetStatementName,
  hasClause,
  methodOf,
  selectFirst,
  wrapInPlace,
} from './internals.js';
import { toRaw } from './render.js';
import { sourceOf } from './source.js';
import { awaitsSettings, targetOf } from './target.js';

const READS = ['select', 'first', 'pluck'];
const WRITES = ['update', 'del'];

/**
 * Narrows a select, update or delete builder by a request, and returns the same builder. A select
 * also gets the request's order and page. Call it last: a later `orWhere` or `union` widens the
 * query again.
 *
 * @throws `FilterError` for a bad request, and `TypeError` for a builder that cannot be narrowed,
 * such as an insert or an update with a limit.
 *
 * @example
 * ```ts
 * import { defineResource } from '@filterspec/core';
 * import { applyFilter } from '@filterspec/knex';
 * import knex from 'knex';
 *
 * const db = knex({ client: 'better-sqlite3', connection: ':memory:', useNullAsDefault: true });
 * await db.raw('CREATE TABLE tracks (id integer PRIMARY KEY, name text)');
 * await db('tracks').insert([{ name: 'Intro' }, { name: 'Rise' }, { name: 'Fall' }]);
 *
 * const tracks = defineResource({ table: 'tracks', fields: { id: 'integer', name: 'string' } });
 * const names = await applyFilter(db('tracks').pluck('name'), tracks, 'filter=id gt 1&sort=name');
 * console.log(names); // [ 'Fall', 'Rise' ]
 * await db.destroy();
 * ```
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
  const cure = isRead ? cureForLostConditions(query, target.dialect) : undefined;
  const needsWrapping =
    !takesCondition(query) || hidesClause(builder, query) || isNameless || cure === 'fence';
  if (needsWrapping && method !== 'select') {
    throw new TypeError(
      `applyFilter cannot narrow a "${method}" that has a limit, an offset or a union.`,
    );
  }

  const row = rowName(query, root?.alias, resource);
  const plan = planFor(target, resource, input, options);
  const fragmentsOn = (connected: Target): Fragments => {
    const fragments = fragmentsFor(connected, plan, row, paging);
    if (isRead) {
      return fragments;
    }
    const written = { resource, row, ...writtenTable(query, resource) };
    return { ...fragments, where: conditionOfWrite(connected, fragments.where, written) };
  };
  const { where, page } = fragmentsOn(target);
  // SELECT DISTINCT can be sorted only by what it selects.
  const sortsOutside = page !== undefined && query.list.isDistinct && method === 'select';
  const sorted = page?.order.map((term) => term.sql) ?? [];
  const subquery = { query, alias: root?.alias?.text, row };

  forgetStatementName(builder);
  if (needsWrapping) {
    wrap(builder, target, subquery, [where, ...sorted]);
  } else if (cure === 'table') {
    builder.joinRaw('CROSS JOIN (SELECT 1)');
  }
  bracketConditions(builder);
  if (awaitsSettings(builder)) {
    // Knex calls this once it has connected, and so knows the zone in which times are compared.
    builder.where((inner) => {
      const connected = targetOf(inner, resource, options);
      inner.whereRaw(toRaw(inner, connected, fragmentsOn(connected).where));
    });
  } else {
    builder.whereRaw(toRaw(builder, target, where));
  }
  if (page !== undefined) {
    builder.clearOrder();
    if (sortsOutside && !needsWrapping) {
      wrap(builder, target, subquery, sorted);
    }
    applyPage(builder, target, page);
    forbidWrites(builder);
  }
  return builder;
}

/** The builder's query, and the name of the resource's table in it as text and as SQL. */
interface Subquery {
  readonly query: CallerQuery;
  readonly alias: string | undefined;
  readonly row: Sql;
}

/** Makes the builder's query a subquery, from which the fragments `outside` will read. */
function wrap(
  builder: Knex.QueryBuilder,
  target: Target,
  { query, alias, row }: Subquery,
  outside: readonly Sql[],
): void {
  checkSelects(query, row, outside);
  if (needsRootFirst(query, target.dialect, alias, row, outside)) {
    selectFirst(builder, toRaw(builder, target, sql`${row}.*`));
  }
  const fenced = fencedUnion(query, target.dialect);
  const rewritten =
    fenced && toRaw(builder, target, sql`(${fenced})`, sourceOf(builder, target.dialect));
  wrapInPlace(builder, toRaw(builder, target, row), rewritten);
  const hints = statementHintsOf(query, target.dialect.name);
  if (hints.length > 0) {
    builder.hintComment(hints);
  }
  // Only the database knows the names that a `*` stands for.
  const run = builder.then.bind(builder);
  const explain = (error: unknown): never => explainDuplicateColumn(target.dialect, error);
  const then: Knex.QueryBuilder['then'] = (...handlers) => run(null, explain).then(...handlers);
  Object.assign(builder, { then });
}

/** The builder's query, read from the SQL of a select of the same rows. */
function queryOf(builder: Knex.QueryBuilder, { dialect }: Target, paging: boolean): CallerQuery {
  const query = readCallerQuery(asSelect(builder).toSQL().sql, dialect.name);
  // A line comment would swallow what we add. One at the end of `orderByRaw` does no harm, since
  // the request's order replaces the builder's.
  if (query.endsInComment && paging && !query.isCut) {
    return readCallerQuery(asSelect(builder).clearOrder().toSQL().sql, dialect.name);
  }
  return query;
}

/** What the query calls the resource's table: its alias as written, or else the table's name. */
function rowName(query: CallerQuery, alias: TextRange | undefined, resource: Resource): Sql {
  if (alias === undefined) {
    return identifier(resource.table);
  }
  return raw(query.text.slice(alias.start, alias.end));
}

/** The first table of a write, by its own name and as it is written. */
function writtenTable(query: CallerQuery, resource: Resource): { name: string; table: Sql } {
  const path = query.tables[0]?.path ?? [];
  const [first] = path;
  const last = path.at(-1);
  if (first === undefined || last === undefined) {
    return { name: resource.table, table: tableName(resource) };
  }
  return { name: last.text, table: raw(query.text.slice(first.start, last.end)) };
}

/**
 * Whether raw SQL holds a clause of its own, as `whereRaw('a = 1 group by id')` does. A condition
 * added to that builder would land after the GROUP BY.
 */
function hidesClause(builder: Knex.QueryBuilder, { clauses }: CallerQuery): boolean {
  const names = ['where', 'group', 'having', 'order', 'lock'] as const;
  return names.some((name) => clauses[name].length > 0 && !hasClause(builder, name));
}

function applyPage(
  builder: Knex.QueryBuilder,
  target: Target,
  page: NonNullable<Fragments['page']>,
): void {
  for (const { sql: term, descending, nulls = '' } of page.order) {
    const direction = descending ? 'DESC' : 'ASC';
    builder.orderByRaw(`? ${direction} ${nulls}`, [toRaw(builder, target, term)]);
  }
  if (methodOf(builder) !== 'first') {
    builder.limit(page.limit);
  }
  if (page.offset > 0) {
    builder.offset(page.offset);
  }
}

/** Given an update with a limit, MySQL would write one page of rows, and other engines all rows. */
function forbidWrites(builder: Knex.QueryBuilder): void {
  Object.assign(builder, {
    update: refuseWrite,
    del: refuseWrite,
    delete: refuseWrite,
    increment: refuseWrite,
    decrement: refuseWrite,
  });
}

function refuseWrite(): never {
  throw new TypeError(
    'This builder has a page of rows. Call update() or del() before applyFilter, or pass { paging: false }.',
  );
}
