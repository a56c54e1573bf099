// For engines that sort a string by its start alone. The dialect's `longText` says how to make up
// for it.
import type { Dialect } from '../dialects/dialect.js';
import type { SqlType } from '../dialects/expression.js';
import type { Sql } from '../sql.js';

/** Whether the engine may sort a value of this type by its start alone. */
export function mayBeCut({ longText, sortBytes }: Dialect, type: SqlType): boolean {
  return longText !== undefined && sortBytes !== undefined && longText.mayBeCut(type, sortBytes);
}

/** What to sort by: `ordered` itself, or its first `count` pieces if it may be cut. */
export function sortPieces(dialect: Dialect, type: SqlType, ordered: Sql, count: number): Sql[] {
  if (dialect.longText === undefined || !mayBeCut(dialect, type)) {
    return [ordered];
  }
  return dialect.longText.pieces(ordered, count, dialect.sortBytes as number);
}

/** What to group by before `key` itself, so that strings with the same start stay apart. */
export function groupDigests(dialect: Dialect, type: SqlType, key: Sql): Sql[] {
  if (dialect.longText === undefined || !mayBeCut(dialect, type)) {
    return [];
  }
  return [dialect.longText.digest(key)];
}
