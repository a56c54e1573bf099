import type { Field } from '@filterspec/core';
import type { Hop, JoinPair, TableDefinition } from '@filterspec/core/backend';
import { ALWAYS, allOf, identifier, raw, type Sql, sql, tableName } from '../sql.js';
import { lowerCondition } from './condition.js';
import { asDeclared } from './location.js';
import type { Scope } from './scope.js';
import { lowerField } from './subject.js';
import { valueOnVisible } from './visible.js';

/** The visible rows at the far end of a hop. */
export interface Reached {
  /** For a FROM clause: the related table, joined to the link table if there is one. */
  readonly tables: Sql;
  /** The row whose columns are the right side of the hop's `on`. */
  readonly nearScope: Scope;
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

export function reach({ statement, locate = asDeclared }: Scope, hop: Hop): Reached {
  const { join, guard } = hop;
  const location = locate(hop);
  const row = statement.alias();
  const unguarded: Scope = { statement, resource: join.target, row, locate: location.locate };
  const scope = { ...unguarded, guard };
  let tables = sql`${visibleRows(location.table)} AS ${row}`;
  let nearScope: Scope = scope;
  if (join.link !== undefined) {
    nearScope = { ...unguarded, row: statement.alias() };
    const link = visibleRows(location.link ?? join.link.table);
    tables = sql`${link} AS ${nearScope.row} JOIN ${tables} ON ${equalColumns(nearScope, scope, join.link.on)}`;
  }
  return { tables, nearScope, guard: lowerCondition(unguarded, guard), scope };
}

/** The rows that a hop reaches from the scope's row, and the condition that ties them to it. */
export function follow(owner: Scope, hop: Hop): Reached & { readonly on: Sql } {
  const reached = reach(owner, hop);
  const on = allOf([
    equalColumns(owner, reached.nearScope, hop.join.on),
    cacheBreaker(owner, hop),
    reached.guard,
  ]);
  return { ...reached, on };
}

function isExactText([left, right]: JoinPair): boolean {
  return left.type === 'string' && left.collation === undefined && right.collation === undefined;
}

/** A field as one side of a join. */
export function joinValue(scope: Scope, field: Field): Sql {
  return valueOnVisible(scope, { kind: 'field', type: field }, lowerField(scope, field));
}

function equalColumns(leftScope: Scope, rightScope: Scope, pairs: readonly JoinPair[]): Sql {
  const { statement } = leftScope;
  return allOf(
    pairs.flatMap((pair) => {
      const [left, right] = [joinValue(leftScope, pair[0]), joinValue(rightScope, pair[1])];
      return [
        sql`${right} = ${left}`,
        isExactText(pair) ? statement.dialect.sameText(right, left) : ALWAYS,
      ];
    }),
  );
}

/**
 * MariaDB caches a subquery's result by the outer columns that it uses, under their collation, so it would
 * answer for "A" what it found for "a". Using the row's key as well keeps rows apart.
 */
function cacheBreaker(owner: Scope, { join }: Hop): Sql {
  const { statement, resource } = owner;
  if (!statement.dialect.cachesSubqueries || !join.on.some(isExactText)) {
    return ALWAYS;
  }
  const unused = resource.key.filter(
    (key) => !join.on.some(([left]) => left.column === key.column),
  );
  return allOf(unused.map((key) => sql`${lowerField(owner, key)} IS NOT NULL`));
}
