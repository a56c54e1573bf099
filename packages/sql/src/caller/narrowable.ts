// For adapters that add a request to the caller's own query, and do not make that query a subquery.
import type { Dialect } from '../dialects/dialect.js';
import { syntaxOf } from '../dialects/statements.js';
import type { Sql } from '../sql.js';
import { needsWholeList } from './kept-items.js';
import { mentionsIn } from './mentions.js';
import { type CallerQuery, isSubquery } from './outline.js';
import { isStar, type SelectItem } from './select-list.js';
import { isSameName, type Token, unreadable } from './tokens.js';

/**
 * Whether one more condition in WHERE leaves exactly those of the query's rows that pass it. Beside
 * a limit it would let other rows in, and beside a union it would miss the other branches.
 */
export function takesCondition(query: CallerQuery): boolean {
  if (query.endsInComment) {
    throw unreadable(
      'ends in a line comment, which would swallow the filter. Write the comment as /* … */',
    );
  }
  return !query.isCut && !query.isCompound;
}

/**
 * Throws a `TypeError` if `fragments` read a column of `row` that the query, as a subquery, would
 * not have.
 */
export function checkSelects({ list }: CallerQuery, row: Sql, fragments: readonly Sql[]): void {
  if (list.items.length === 0 || list.items.some(isStar)) {
    return;
  }
  for (const column of fragments.flatMap((fragment) => columnsOf(row, fragment))) {
    if (!list.items.some(({ name }) => isSameName(name, column))) {
      throw unreadable(
        `must become a subquery, and does not select "${column}". Select every column of its table`,
      );
    }
  }
}

/**
 * Whether the query, as a subquery, must select `alias.*` first for `fragments` to read the right
 * columns. Where two have one name, SQLite takes the first without a word. Throws a `TypeError` if
 * one more entry would change the query's rows.
 */
export function needsRootFirst(
  query: CallerQuery,
  dialect: Dialect,
  alias: string | undefined,
  row: Sql,
  fragments: readonly Sql[],
): boolean {
  if (!syntaxOf(dialect.name).takesFirstNamesake) {
    return false;
  }
  const { items } = query.list;
  const isRootStar = (item: SelectItem): boolean =>
    isStar(item) && (item.column?.table ?? query.tables[0]?.alias?.text) === alias;
  const hasRootStar = items.some((item) => isStar(item) && (item.column?.table ?? alias) === alias);
  const first = items.findIndex(isRootStar);
  const read = fragments.flatMap((fragment) => columnsOf(row, fragment));
  const shadows = (item: SelectItem): boolean =>
    isStar(item) || read.some((column) => isSameName(item.name, column));
  const earlier = first === -1 ? items : items.slice(0, first);
  if (!hasRootStar || !earlier.some(shadows)) {
    return false;
  }
  if (query.isCompound || needsWholeList(query)) {
    throw unreadable(`must become a subquery, and selects other columns before "${alias}.*"`);
  }
  return true;
}

/**
 * Whether the query's WHERE reads the table that is called `alias`. `ownColumns` are those that no
 * other table of the query has, and that it can therefore name without the alias.
 */
export function filtersBy(
  { clauses }: CallerQuery,
  alias: string,
  ownColumns: readonly string[],
): boolean {
  const mentionsOf = (tokens: readonly Token[]): ReturnType<typeof mentionsIn> =>
    mentionsIn(tokens, alias.toLowerCase(), new Set());
  const { bare } = mentionsOf(withoutSubqueries(clauses.where));
  const isNamedAlone = ownColumns.some((column) => bare.has(column.toLowerCase()));
  return isNamedAlone || mentionsOf(clauses.where).qualified.size > 0;
}

function withoutSubqueries(tokens: readonly Token[]): Token[] {
  const outside = tokens.filter((token) => !isSubquery(token));
  return outside.map((token) => ({ ...token, children: withoutSubqueries(token.children) }));
}

/** The names of the columns of `row` that a fragment reads. */
export function columnsOf(row: Sql, fragment: Sql): string[] {
  if (!('parts' in fragment)) {
    return [];
  }
  const [first, second] = fragment.parts;
  if (first === row && second?.kind === 'identifier') {
    return [second.name];
  }
  return fragment.parts.flatMap((part) => columnsOf(row, part));
}
