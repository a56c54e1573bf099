import type { QueryInput, Resource } from '@filterspec/core';
import { type ApplyOptions, fragmentsFor, identifier, planFor } from '@filterspec/sql';
import type { Knex } from 'knex';
import { bracketConditions, shapeOf, wrapInPlace } from './internals.js';
import { toRaw } from './render.js';
import { targetOf } from './target.js';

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
  const { method, alias = resource.table, clauses, isCut, isDistinct } = shapeOf(builder);
  const isRead = READS.includes(method);
  if (!isRead && !WRITES.includes(method)) throw new TypeError(`applyFilter cannot narrow a Knex "${method}".`);
  const needsWrapping = clauses.has('union') || isCut;
  if (needsWrapping && method !== 'select')
    throw new TypeError(`applyFilter cannot narrow a "${method}" that has a limit, an offset or a union.`);

  const target = targetOf(builder);
  const { where, page } = fragmentsFor(
    target,
    planFor(target, resource, input, options),
    identifier(alias),
    isRead && options.paging !== false,
  );
  // A condition beside a limit would let other rows in, and one beside a union would miss its other branches.
  if (needsWrapping) wrapInPlace(builder, alias);
  bracketConditions(builder);
  builder.whereRaw(toRaw(builder, target, where));
  if (page === undefined) return builder;

  builder.clearOrder();
  // SELECT DISTINCT can be sorted only by what it selects.
  if (isDistinct && !needsWrapping && method === 'select') wrapInPlace(builder, alias);
  for (const { sql, descending, nulls = '' } of page.order) {
    builder.orderByRaw(`? ${descending ? 'DESC' : 'ASC'} ${nulls}`, [toRaw(builder, target, sql)]);
  }
  if (method !== 'first') builder.limit(page.limit);
  if (page.offset > 0) builder.offset(page.offset);
  return Object.assign(builder, {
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
