import type { Field } from '@filterspec/core';
import type { Hop, JoinPair, TableDefinition } from '@filterspec/core/backend';
import { ALWAYS, allOf, identifier, raw, type Sql, sql, tableName } from '../sql.js';
import { lowerCondition } from './condition.js';
import type { Scope } from './scope.js';

/** The visible rows at the far end of a hop. */
export interface Reached {
  /** For a FROM clause: the related table, joined to the link table if there is one. */
  readonly tables: Sql;
  /** The alias whose columns are the right side of the hop's `on`. */
  readonly near: Sql;
  readonly guard: Sql;
  readonly scope: Scope;
}

function visibleRows(table: TableDefinition): Sql {
  const query = table.baseQuery?.();
  return query === undefined ? tableName(table) : sql`(${raw(query)})`;
}

export function columnOf(alias: Sql, { column }: Pick<Field, 'column'>): Sql {
  return sql`${alias}.${identifier(column)}`;
}

export function reach({ statement }: Pick<Scope, 'statement'>, { join, guard }: Hop): Reached {
  const row = statement.alias();
  const scope: Scope = { statement, resource: join.target, row };
  let tables = sql`${visibleRows(join.table)} AS ${row}`;
  let near = row;
  if (join.link !== undefined) {
    near = statement.alias();
    tables = sql`${visibleRows(join.link.table)} AS ${near} JOIN ${tables} ON ${equalColumns(scope, near, row, join.link.on)}`;
  }
  return { tables, near, guard: lowerCondition(scope, guard), scope };
}

/** The rows that a hop reaches from the scope's row, and the condition that ties them to it. */
export function follow(owner: Scope, hop: Hop): Reached & { readonly on: Sql } {
  const reached = reach(owner, hop);
  const on = allOf([
    equalColumns(owner, owner.row, reached.near, hop.join.on),
    cacheBreaker(owner, hop),
    reached.guard,
  ]);
  return { ...reached, on };
}

function isExactText([left, right]: JoinPair): boolean {
  return left.type === 'string' && left.collation === undefined && right.collation === undefined;
}

function equalColumns({ statement }: Scope, leftRow: Sql, rightRow: Sql, pairs: readonly JoinPair[]): Sql {
  return allOf(
    pairs.flatMap((pair) => {
      const [left, right] = [columnOf(leftRow, pair[0]), columnOf(rightRow, pair[1])];
      return [sql`${right} = ${left}`, isExactText(pair) ? statement.dialect.sameText(right, left) : ALWAYS];
    }),
  );
}

/**
 * MariaDB caches a subquery's result by the outer columns that it uses, under their collation, so it would
 * answer for "A" what it found for "a". Using the row's key as well keeps rows apart.
 */
function cacheBreaker({ statement, resource, row }: Scope, { join }: Hop): Sql {
  if (!statement.dialect.cachesSubqueries || !join.on.some(isExactText)) return ALWAYS;
  const unused = resource.key.filter((key) => !join.on.some(([left]) => left.column === key.column));
  return allOf(unused.map((key) => sql`${columnOf(row, key)} IS NOT NULL`));
}
