// A query with a limit or a group is worked out whole in any case, so its own rows can be used as
// they are.
import type { Resource } from '@filterspec/core';
import type { Dialect } from '../dialects/dialect.js';
import { ALWAYS, EMPTY, identifier, list, type Sql, sql, whereClause } from '../sql.js';
import type { TableReference } from './from-clause.js';
import { keptItems, needsWholeList } from './kept-items.js';
import { knownColumnsOf } from './known-columns.js';
import type { CallerQuery } from './outline.js';
import { clausesOf, piece, selectKeyword } from './pieces.js';
import { isStar, type SelectItem } from './select-list.js';
import { isSameName, isWord } from './tokens.js';

/**
 * The query with all the root's columns in its select list, or undefined if that is not possible or
 * would be slow. A join can leave a row in it several times.
 */
export function directRows(
  query: CallerQuery,
  root: TableReference,
  resource: Resource,
  dialect: Dialect,
): Sql | undefined {
  if (root.alias === undefined || !(query.isCut || query.isGrouped)) {
    return undefined;
  }
  const others = otherItems(query, root.alias.text);
  if (others === undefined) {
    return undefined;
  }
  const known = knownColumnsOf(resource);
  const shadowsColumn = others.some(({ name }) => known.some((column) => isSameName(name, column)));
  if (shadowsColumn) {
    return undefined;
  }
  const rootColumns = sql`${piece([root.alias])}.*`;
  const selected = list([rootColumns, ...others.map((item) => piece(item.tokens))]);
  const start = sql`${clausesOf(query, 'with')} ${selectKeyword(query)} ${selected}`;
  const choosing = clausesOf(query, 'from', 'where', 'group', 'having', 'window');
  const rows = sql`${start}${choosing}${orderAndLimit(query, dialect)}${clausesOf(query, 'lock')}`;
  return sql`SELECT * FROM (${rows}) AS fsdirect${whereClause(rootIsPresent(query, resource))}`;
}

function orderAndLimit(query: CallerQuery, dialect: Dialect): Sql {
  if (query.isCut) {
    return clausesOf(query, 'order', 'limit');
  }
  return dialect.groupFence ?? EMPTY;
}

/** An outer join gives rows in which the root is all nulls, and those are no rows of the root. */
function rootIsPresent(query: CallerQuery, resource: Resource): Sql {
  const stored = resource.key.find((field) => field.sql === undefined);
  if (query.tables.length <= 1 || stored === undefined) {
    return ALWAYS;
  }
  return sql`fsdirect.${identifier(stored.column)} IS NOT NULL`;
}

/**
 * What must follow `root.*` in the select list, or undefined if the list cannot start with that.
 */
function otherItems(query: CallerQuery, alias: string): readonly SelectItem[] | undefined {
  const { items } = query.list;
  const isOfRoot = ({ column }: SelectItem): boolean =>
    column !== undefined &&
    (column.table === alias || (column.table === undefined && query.tables.length === 1));
  if (needsWholeList(query)) {
    const [first, ...rest] = items;
    const startsWithRootStar = first !== undefined && isStar(first) && isOfRoot(first);
    if (!startsWithRootStar || rest.some(isStar)) {
      return undefined;
    }
    return rest;
  }

  const isRootStar = (item: SelectItem): boolean =>
    isStar(item) && (item.column?.table ?? alias) === alias;
  const isCovered = (item: SelectItem): boolean =>
    isRootStar(item) || (isOfRoot(item) && item.name === item.column?.name);
  const others = keptItems(query, alias).filter((item) => !isCovered(item));
  if (others.some(isStar)) {
    return undefined;
  }
  // Unless the caller has the star already, it may be invalid in a group, or may double the name of
  // another value. SQLite also finds it ambiguous where a right join follows a NATURAL join or
  // USING.
  const sharesColumns = query.clauses.from.some((token) => isWord(token, 'natural', 'using'));
  const canAddStar = !query.isGrouped && others.length === 0 && !sharesColumns;
  if (items.some(isRootStar) || canAddStar) {
    return others;
  }
  return undefined;
}
