import { isIdentifier, isSymbol, isWord, type Token } from './tokens.js';

/** One table of a FROM clause, first or joined. */
export interface TableReference {
  /** The table with its alias and hints, but without the words and the condition that join it. */
  readonly tokens: readonly Token[];
  /** `table` or `schema.table`, dots included. It is empty for a subquery or a function. */
  readonly path: readonly Token[];
  /** The subquery in parentheses, if it is one. */
  readonly subquery: Token | undefined;
  /** What the query's clauses call it: its alias, or else the last part of its path. */
  readonly alias: Token | undefined;
  /** Whether it follows a comma, and so has no condition of its own. */
  readonly followsComma: boolean;
}

const JOIN_KINDS = ['natural', 'inner', 'cross', 'left', 'right', 'full', 'outer'];

/** Words that can follow a table and are not its alias. */
const HINTS = [
  'use',
  'force',
  'ignore',
  'indexed',
  'not',
  'tablesample',
  'partition',
  'for',
  'with',
];

/** Reads the tokens after FROM. */
export function readFromClause(tokens: readonly Token[]): TableReference[] {
  const tables: TableReference[] = [];
  let current: Token[] = [];
  let followsComma = false;
  const finishTable = (): void => {
    while (isWord(current.at(-1), ...JOIN_KINDS)) {
      current.pop();
    }
    tables.push(...readTable(withoutCondition(current), followsComma));
    current = [];
  };

  for (const token of tokens) {
    // Not MySQL's USE INDEX FOR JOIN (…).
    const isJoin = isWord(token, 'join', 'straight_join') && !isWord(current.at(-1), 'for');
    if (isJoin || isSymbol(token, ',')) {
      finishTable();
      followsComma = !isJoin;
    } else {
      current.push(token);
    }
  }
  finishTable();
  return tables;
}

function withoutCondition(tokens: readonly Token[]): readonly Token[] {
  const start = tokens.findIndex((token) => isWord(token, 'on', 'using'));
  return start === -1 ? tokens : tokens.slice(0, start);
}

/** Gives several tables for joins in parentheses. */
function readTable(tokens: readonly Token[], followsComma: boolean): TableReference[] {
  const start = isWord(tokens[0], 'only', 'lateral') ? 1 : 0;
  const first = tokens[start];
  if (first === undefined) {
    return [];
  }
  if (first.kind === 'group') {
    const alias = aliasIn(tokens.slice(start + 1));
    if (alias === undefined && !isWord(first.children[0], 'select', 'with', 'values')) {
      return readFromClause(first.children);
    }
    return [{ tokens, path: [], subquery: first, alias, followsComma }];
  }

  let end = start + 1;
  while (isSymbol(tokens[end], '.')) {
    end += 2;
  }
  const path = tokens.slice(start, end);
  const isFunction = tokens[end]?.kind === 'group';
  if (isFunction) {
    const alias = aliasIn(tokens.slice(end + 1)) ?? path.at(-1);
    return [{ tokens, path: [], subquery: undefined, alias, followsComma }];
  }
  const alias = aliasIn(tokens.slice(end)) ?? path.at(-1);
  return [{ tokens, path, subquery: undefined, alias, followsComma }];
}

function aliasIn(rest: readonly Token[]): Token | undefined {
  // Not MariaDB's FOR SYSTEM_TIME AS OF.
  const keyword = rest.findIndex((token, i) => isWord(token, 'as') && !isWord(rest[i + 1], 'of'));
  if (keyword !== -1) {
    return rest[keyword + 1];
  }
  // In MySQL's `notes PARTITION (p0) n`, the alias follows the list of partitions.
  const candidate = isWord(rest[0], 'partition') ? rest[2] : rest[0];
  if (!isIdentifier(candidate) || isWord(candidate, ...HINTS)) {
    return undefined;
  }
  return candidate;
}
