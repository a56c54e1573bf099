import type { Hop } from '@filterspec/core/backend';
import type { Tie } from '../dialects/jobs/joins.js';
import { extended } from '../extended.js';
import { ALWAYS, allOf, list, type Sql, sql } from '../sql.js';
import { ELEMENTS_CACHE_BREAKER, textCacheBreaker } from './cache-breakers.js';
import { lowerGuard } from './guard.js';
import { farPairs, type Matched, nearPairs } from './joins/index.js';
import { isExactText } from './joins/stored.js';
import { linkRows } from './link-rows.js';
import { asDeclared } from './location.js';
import type { Scope } from './scope.js';
import { lowerField } from './subject.js';
import { visibleRows } from './table.js';

/** The visible rows at the far end of a hop. */
export interface Reached {
  /** For a FROM clause: the related table, joined to the link table if there is one. */
  readonly tables: Sql;
  /** The row whose columns are the right side of the hop's `on`. */
  readonly nearScope: Scope;
  readonly guard: Sql;
  readonly scope: Scope;
}

/** How the rows of a hop are used. */
export interface ReachOptions {
  /** Whether a row may come several times, as in a test of whether there is one. Default: false. */
  readonly mayRepeat?: boolean;
}

/** The rows at the far end of a hop, not yet tied to the scope's row. */
export function reach(
  { statement, locate = asDeclared }: Scope,
  hop: Hop,
  { mayRepeat = false }: ReachOptions = {},
): Reached {
  const { join, guard } = hop;
  const location = locate(hop);
  const row = statement.alias();
  const unguarded: Scope = {
    statement,
    resource: join.target,
    row,
    locate: location.locate,
    isRelated: true,
  };
  const scope = extended(unguarded, { guard });
  const related = sql`${visibleRows(statement, location.table)} AS ${row}`;
  if (join.link === undefined) {
    return { tables: related, nearScope: scope, guard: lowerGuard(unguarded, guard), scope };
  }

  const linkScope = { ...unguarded, row: statement.alias() };
  const links = linkRows(unguarded, hop, {
    table: visibleRows(statement, location.link ?? join.link.table),
    countsRows: !mayRepeat,
    exactText: [
      ...join.on.filter(isExactText).map(([, right]) => right),
      ...join.link.on.filter(isExactText).map(([left]) => left),
    ],
  });
  const link = sql`${links} AS ${linkScope.row}`;
  const tie = tieOf(farPairs(statement, join), linkScope, scope);
  const tables = sql`${link} JOIN ${afterTables(tie, related)} ON ${tie.test}`;
  return { tables, nearScope: linkScope, guard: lowerGuard(unguarded, guard), scope };
}

/** The rows that a hop reaches from the scope's row, and the condition that ties them to it. */
export function follow(
  owner: Scope,
  hop: Hop,
  options?: ReachOptions,
): Reached & { readonly on: Sql } {
  const reached = reach(owner, hop, options);
  const pairs = nearPairs(owner.statement, owner.resource, hop.join);
  const tie = tieOf(pairs, owner, reached.nearScope);
  const on = allOf([tie.test, cacheBreaker(owner, pairs), reached.guard]);
  return Object.assign(reached, { tables: afterTables(tie, reached.tables), on });
}

/** All the ties as one. */
export function allTies(ties: readonly Tie[]): Tie {
  return {
    test: allOf(ties.map(({ test }) => test)),
    tables: ties.flatMap(({ tables = [] }) => tables),
  };
}

/** For a FROM clause: the tables that a tie needs, and then these. */
export function afterTables({ tables = [] }: Tie, others: Sql): Sql {
  return list([...tables, others], ' CROSS JOIN ');
}

function tieOf(pairs: readonly Matched[], owner: Scope, other: Scope): Tie {
  return allTies(
    pairs.map(({ own, related, matcher }) => matcher.tie(own.in(owner), related.in(other))),
  );
}

/**
 * A condition that always holds, and stops an engine from reusing another row's subquery result.
 */
function cacheBreaker(owner: Scope, pairs: readonly Matched[]): Sql {
  const isAtRisk = pairs.some(({ matcher }) => matcher.isFinerThanCollation);
  if (!owner.statement.dialect.cachesSubqueries || !isAtRisk) {
    return ALWAYS;
  }
  if (owner.resource.key.length === 0) {
    return ELEMENTS_CACHE_BREAKER;
  }
  const joinColumns = pairs.map(({ own }) => own.declared.column);
  const restOfKey = owner.resource.key.filter(({ column }) => !joinColumns.includes(column));
  return textCacheBreaker(restOfKey.map((field) => lowerField(owner, field)));
}
