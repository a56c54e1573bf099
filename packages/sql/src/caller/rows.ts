// Turns the caller's query into one for all the columns of its rows.
import { EMPTY, type Sql, sql } from '../sql.js';
import type { TableReference } from './from-clause.js';
import { keptItems, returnsRows } from './kept-items.js';
import { type CallerQuery, isSubquery, type Outline, outlineOf } from './outline.js';
import { clausesOf, selectKeyword } from './pieces.js';
import { isStar, readColumn } from './select-list.js';
import { allTokens, isWord, splitAtCommas, type Token } from './tokens.js';

/**
 * The query with `*` for its select list, or undefined if that would not give each of its rows
 * once.
 */
export function plainRows(query: CallerQuery, root: TableReference): Sql | undefined {
  const needsList = keptItems(query, root.alias?.text ?? '').some((item) => !isStar(item));
  if (query.tables.length > 1 || query.isGrouped || needsList) {
    return undefined;
  }
  const choosing = clausesOf(query, 'from', 'where', 'window');
  const cutting = query.isCut ? clausesOf(query, 'order', 'limit') : EMPTY;
  const select = sql`${clausesOf(query, 'with')} ${selectKeyword(query)} *`;
  return sql`${select}${choosing}${cutting}${clausesOf(query, 'lock')}`;
}

/**
 * Whether the root is a subquery or a CTE that may give a row twice, because of a join or a UNION
 * inside it.
 */
export function rootMayRepeat({ clauses }: Outline, root: TableReference): boolean {
  const name = root.path.length === 1 ? root.path[0]?.text : undefined;
  const isCte = clauses.with.some((token) => token.text === name);
  if (root.subquery === undefined) {
    return isCte && mayRepeat(clauses.with);
  }
  return mayRepeat([...clauses.with, root.subquery]);
}

/** Whether the tokens have a UNION, a function that gives rows, or a subquery with a join. */
export function mayRepeat(tokens: readonly Token[]): boolean {
  const hasJoin = (token: Token): boolean =>
    isSubquery(token) && outlineOf(token.children).tables.length > 1;
  return allTokens(tokens).some(
    (token) => isWord(token, 'union', 'all') || returnsRows(token) || hasJoin(token),
  );
}

/**
 * Whether the query itself may give a row of its root twice. Groups of the root's own columns
 * cannot.
 */
export function joinMayRepeat({ clauses, tables }: Outline, root: TableReference): boolean {
  const groups = splitAtCommas(clauses.group.slice(2)).map(readColumn);
  const isGroupedByRoot =
    groups.length > 0 && groups.every((column) => column?.table === root.alias?.text);
  return (tables.length > 1 && !isGroupedByRoot) || mayRepeat(clauses.select);
}
