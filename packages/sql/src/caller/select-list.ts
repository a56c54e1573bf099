import { isIdentifier, isSymbol, isWord, splitAtCommas, type Token } from './tokens.js';

/** One entry of a select list. */
export interface SelectItem {
  readonly tokens: readonly Token[];
  /** The entry without its alias. */
  readonly expression: readonly Token[];
  /** Set if the expression is only a column or a star. */
  readonly column: ColumnReference | undefined;
  /** What the result calls it, if that is known. */
  readonly name: string | undefined;
}

/** `name` or `table.name`. For a star, `name` is `*`. */
export interface ColumnReference {
  readonly table: string | undefined;
  readonly name: string;
}

/** All that is between SELECT and FROM. */
export interface SelectList {
  /** Whether it has a plain DISTINCT. */
  readonly isDistinct: boolean;
  /** The bracketed expressions of PostgreSQL's DISTINCT ON. */
  readonly distinctOn: Token | undefined;
  readonly items: readonly SelectItem[];
}

/** MySQL's words after SELECT that do not change the rows. */
const MODIFIER =
  /^(?:all|high_priority|straight_join|sql_(?:\w+_result|cache|no_cache|calc_found_rows))$/;

/** Reads a clause that starts with SELECT. */
export function readSelectList(clause: readonly Token[]): SelectList {
  let isDistinct = false;
  let distinctOn: Token | undefined;
  let start = 1;
  for (let token = clause[start]; token?.kind === 'word'; token = clause[start]) {
    if (token.text === 'distinct' && isWord(clause[start + 1], 'on')) {
      distinctOn = clause[start + 2];
      start += 3;
    } else if (isWord(token, 'distinct', 'distinctrow')) {
      isDistinct = true;
      start++;
    } else if (MODIFIER.test(token.text)) {
      start++;
    } else {
      break;
    }
  }
  return { isDistinct, distinctOn, items: splitAtCommas(clause.slice(start)).map(readItem) };
}

function readItem(tokens: readonly Token[]): SelectItem {
  const aliasLength = lengthOfAlias(tokens);
  const expression = tokens.slice(0, tokens.length - aliasLength);
  const column = readColumn(expression);
  if (aliasLength > 0) {
    return { tokens, expression, column, name: tokens.at(-1)?.text };
  }
  return { tokens, expression, column, name: column?.name ?? functionOf(expression) };
}

/** PostgreSQL names the result of `abs(x)` after the function. */
function functionOf([name, call, ...rest]: readonly Token[]): string | undefined {
  const isCall = name?.kind === 'word' && call?.kind === 'group' && rest.length === 0;
  return isCall ? name.text : undefined;
}

/** How many tokens at the end are an alias: two for `AS n`, and one for the `n` of `count(*) n`. */
function lengthOfAlias(tokens: readonly Token[]): number {
  const last = tokens.at(-1);
  const before = tokens.at(-2);
  if (isWord(before, 'as')) {
    return 2;
  }
  const followsValue = before !== undefined && before.kind !== 'symbol';
  const isName = isIdentifier(last) && !isWord(last, 'end', 'null', 'true', 'false');
  return followsValue && isName ? 1 : 0;
}

/** The column that these tokens are, if they are nothing more. */
export function readColumn(tokens: readonly Token[]): ColumnReference | undefined {
  const last = tokens.at(-1);
  // As in DISTINCT(notes.id).
  if (tokens.length === 1 && last?.kind === 'group') {
    return readColumn(last.children);
  }
  if (last === undefined || !isPath(tokens)) {
    return undefined;
  }
  return { table: tokens.at(-3)?.text, name: last.text };
}

/** Whether the tokens are names with dots between them. The last may be a star. */
function isPath(tokens: readonly Token[]): boolean {
  let start = 0;
  while (isIdentifier(tokens[start]) && isSymbol(tokens[start + 1], '.')) {
    start += 2;
  }
  const last = tokens[start];
  return start === tokens.length - 1 && (isSymbol(last, '*') || isIdentifier(last));
}

/** Whether the item is `*` or `table.*`. */
export function isStar({ column }: SelectItem): boolean {
  return column?.name === '*';
}
