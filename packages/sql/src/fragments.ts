import type { QueryOptions } from '@filterspec/core';
import { filterError, type Param, type Plan, type SortKey, TRUE } from '@filterspec/core/backend';
import { lowerWhere } from './lower/guard.js';
import { lastOrderTerms } from './lower/keyless-order.js';
import { type OrderTerm, orderTerms } from './lower/order.js';
import { Statement, type Target } from './lower/scope.js';
import { afterPosition, excludesNulls } from './lower/seek.js';
import { lowerSubject } from './lower/subject.js';
import type { SourceOptions } from './options.js';
import { type Sql, sql } from './sql.js';

/** The options of `applyFilter`. */
export interface ApplyOptions extends QueryOptions<unknown>, SourceOptions {
  /**
   * With `false`, only conditions are applied: no order and no limit. The request may then give no
   * `sort`, `limit`, `offset` or cursor. It is always so for an update or a delete.
   */
  readonly paging?: boolean;
}

/** A request as parts that an adapter attaches to the caller's own query. */
export interface Fragments {
  /** The guard, the filter and the cursor as one condition, in parentheses. */
  readonly where: Sql;
  /** Undefined without paging. */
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

/**
 * The parts to attach to a query that the caller will run. `row` names the resource's table in that
 * query.
 */
export function fragmentsFor(target: Target, plan: Plan, row: Sql, paging: boolean): Fragments {
  const refused = paging ? RESPONSE_PARAMS : [...RESPONSE_PARAMS, ...PAGING_PARAMS];
  for (const param of refused) {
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
  // One statement cannot look for values without a reading, so it believes `nullable: false`.
  const isNeverNull = ({ subject }: SortKey): boolean =>
    !subject.type.nullable || excludesNulls(plan.where, subject);
  const mayHaveStrays = target.dialect.bytes === undefined;
  const keys = mayHaveStrays ? plan.order.map(believingText) : plan.order;
  const seek = plan.cursor && afterPosition(keys, plan.cursor.position, isNeverNull);
  const where = sql`(${lowerWhere(scope, plan, seek ?? TRUE)})`;
  if (!paging) {
    return { where, page: undefined };
  }
  // SQLite: numerals in a column of text sort as text, which one statement cannot rule out.
  const needsProof = ({ subject }: SortKey): boolean =>
    lowerSubject(scope, subject).source?.reading.ordinary?.provesOrder !== undefined;
  const { limit, offset } = plan;
  const order = [
    ...orderTerms(scope, keys, {
      sortsAsStored: (key) => !key.subject.type.nullable || (isNeverNull(key) && !needsProof(key)),
      hasNoNulls: ({ subject }) => excludesNulls(plan.where, subject),
    }),
    ...lastOrderTerms(scope, plan.projection),
  ];
  return { where, page: { order, limit, offset } };
}

/** One statement cannot look for numbers and blobs, so it expects none unless `storage` says so. */
function believingText(key: SortKey): SortKey {
  const { subject } = key;
  if (subject.kind !== 'field' || subject.type.type !== 'string' || subject.type.storage) {
    return key;
  }
  return { ...key, subject: { ...subject, type: { ...subject.type, storage: 'text' } } };
}

/**
 * A name such as `fs0` or `"fs_0"`, which could be one of our aliases once the ORM has mapped it.
 */
const LIKE_OUR_ALIASES = /^\W?fs_?\d/i;

/** A subquery with the same alias as the caller's table would compare its rows with themselves. */
function aliasPrefixBeside(row: Sql): string {
  if (row.kind === 'identifier' && LIKE_OUR_ALIASES.test(row.name)) {
    return 'fsx';
  }
  if (row.kind === 'text' && LIKE_OUR_ALIASES.test(row.text)) {
    return 'fsx';
  }
  return 'fs';
}
