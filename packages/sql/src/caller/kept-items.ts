// The resource chooses the columns, so most of the caller's select list is dropped. This finds the
// rest.
import type { Outline } from './outline.js';
import { isStar, type SelectItem } from './select-list.js';
import { allTokens, isIdentifier, isSymbol, isWord, splitAtCommas, type Token } from './tokens.js';

/** PostgreSQL: `SELECT id, unnest(tags)` gives no row for an empty array. */
const RETURNS_ROWS =
  /^(?:unnest|generate_s\w+|regexp_matches|\w+_to_table|jsonb_path_query|jsonb?_(?:array_elements|each|object_keys)\w*)$/;

/** Whether the rows depend on every entry of the select list, or on where each stands. */
export function needsWholeList(query: Outline): boolean {
  return (query.isCut && query.list.isDistinct) || usesPositions(query);
}

/** The entries of the select list that can change which rows the query gives. */
export function keptItems(query: Outline, rootAlias: string): readonly SelectItem[] {
  const { list, isCut, isGrouped, tables } = query;
  if (needsWholeList(query)) {
    return list.items;
  }
  const used = bareNamesIn(choosingTokens(query));
  // With one table, a name means the same column whether or not it is selected. MySQL's HAVING is
  // the exception.
  const needsColumns = isGrouped || (isCut && tables.length > 1);
  const stars = list.items.filter(isStar);
  const havingNames = new Set(allTokens(query.clauses.having).map(({ text }) => text));

  return list.items.filter((item) => {
    const { column, name = '' } = item;
    if (isStar(item)) {
      return needsColumns && (stars.length === 1 || column?.table === rootAlias);
    }
    if (column === undefined) {
      // SQLite: in a group, `max(price)` decides which row the other columns come from.
      return isGrouped || used.has(name) || allTokens(item.expression).some(returnsRows);
    }
    const isUsed = used.has(name) || havingNames.has(column.name);
    return isUsed && (needsColumns || name !== column.name);
  });
}

/** Whether the token names a function that gives any number of rows. */
export function returnsRows({ kind, text }: Token): boolean {
  return kind === 'word' && RETURNS_ROWS.test(text);
}

/** The clauses that choose rows and may refer to the select list. On SQLite, WHERE may too. */
export function choosingTokens({ clauses, list, isCut }: Outline): Token[] {
  const { from, where, group, having, window, order } = clauses;
  const tokens = [...from, ...where, ...group, ...having, ...window];
  if (isCut) {
    return [...tokens, ...order, ...(list.distinctOn?.children ?? [])];
  }
  return tokens;
}

function bareNamesIn(tokens: readonly Token[]): Set<string> {
  const all = allTokens(tokens);
  const isBare = (token: Token, i: number): boolean =>
    isIdentifier(token) &&
    !isSymbol(all[i - 1], '.') &&
    !isSymbol(all[i + 1], '.') &&
    !isWord(all[i - 1], 'as');
  return new Set(all.filter(isBare).map(({ text }) => text));
}

/** Whether a clause refers to the select list by number, as in `ORDER BY 2 DESC`. */
function usesPositions({ clauses, list, isCut }: Outline): boolean {
  const lists = [
    clauses.group.slice(2),
    isCut ? clauses.order.slice(2) : [],
    list.distinctOn?.children ?? [],
  ];
  return lists
    .flatMap(splitAtCommas)
    .some(([first, second]) => first?.kind === 'number' && second?.kind !== 'symbol');
}
