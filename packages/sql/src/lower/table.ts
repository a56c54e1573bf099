import type { TableDefinition } from '@filterspec/core/backend';
import { fenced } from '../caller/fenced-union.js';
import { isSameName } from '../caller/tokens.js';
import { raw, type Sql, sql, tableName } from '../sql.js';
import type { Target } from './scope.js';

/** A table for a FROM clause, less the rows that its model hides, such as soft-deleted ones. */
export function visibleRows({ dialect, riskyViews }: Target, table: TableDefinition): Sql {
  const query = table.baseQuery?.();
  const rows = query === undefined ? tableName(table) : sql`(${raw(query)})`;
  if (riskyViews?.some((view) => isSameName(view, table.table))) {
    return sql`(${fenced(sql`SELECT * FROM ${rows}`, dialect)})`;
  }
  return rows;
}
