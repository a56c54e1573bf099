import type { QueryOptions } from '@filterspec/core';
import { and, filterError, type Param, type Plan, TRUE } from '@filterspec/core/backend';
import { type OrderTerm, orderTerms } from './lower/order.js';
import { Statement, type Target } from './lower/scope.js';
import { afterPosition } from './lower/seek.js';
import { lowerOnVisible } from './lower/visible.js';
import type { SourceOptions } from './options.js';
import { type Sql, sql } from './sql.js';

export interface ApplyOptions extends QueryOptions<unknown>, SourceOptions {
  /**
   * With `false`, only conditions are applied: no order and no limit. The request may then give no `sort`,
   * `limit`, `offset` or cursor. It is always so for an update or a delete.
   */
  readonly paging?: boolean;
}

export interface Fragments {
  /** In parentheses. */
  readonly where: Sql;
  readonly page:
    | { readonly order: readonly OrderTerm[]; readonly limit: number; readonly offset: number }
    | undefined;
}

/** These shape the response or reverse the rows, which only `paginate` can do. */
const RESPONSE_PARAMS: readonly Param[] = [
  'before',
  'select',
  'include',
  'group',
  'aggregate',
  'facets',
  'distinct',
];
const PAGING_PARAMS: readonly Param[] = ['sort', 'limit', 'offset', 'after'];

/** The parts to attach to a query that the caller will run. `row` names the resource's table in that query. */
export function fragmentsFor(target: Target, plan: Plan, row: Sql, paging: boolean): Fragments {
  for (const param of paging ? RESPONSE_PARAMS : [...RESPONSE_PARAMS, ...PAGING_PARAMS]) {
    if (plan.query[param] !== undefined) {
      throw filterError('unsupported', `"${param}" cannot be used here.`, plan.placeOf(param));
    }
  }
  const statement = new Statement(target, aliasPrefixBeside(row));
  const scope = {
    statement,
    resource: plan.resource,
    row,
    guard: plan.guard,
    locate: target.locate,
  };
  const seek = plan.cursor === undefined ? TRUE : afterPosition(plan.order, plan.cursor.position);
  return {
    where: sql`(${lowerOnVisible(scope, and([plan.where, seek]))})`,
    page: paging
      ? { order: orderTerms(scope, plan.order), limit: plan.limit, offset: plan.offset }
      : undefined,
  };
}

/** A subquery with the same alias as the caller's table would compare its rows with themselves. */
function aliasPrefixBeside(row: Sql): string {
  const written =
    (row.kind === 'identifier' && row.name) || (row.kind === 'text' && row.text) || '';
  return /^\W?fs_?\d/i.test(written) ? 'fsx' : 'fs';
}
