import { isSubquery, outlineOf } from './outline.js';
import { isIdentifier, isSymbol, isWord, type Token } from './tokens.js';

/** The columns of one table that some SQL may read. It can list too many, but never too few. */
export interface Mentions {
  /** The name in each `alias.name`, by that name. */
  readonly qualified: Map<string, Token>;
  /** Names without a table. Only the database knows whether the table has them. */
  readonly bare: Set<string>;
  /**
   * Whether it may read columns that it does not name, as NATURAL JOIN and `to_jsonb(alias)` do.
   */
  wholeRow: boolean;
}

/**
 * Words that no engine takes for a column. A word that is missing here only costs a look at the
 * table's columns.
 */
const RESERVED = new Set(
  `all and as asc between by case cross desc distinct else exists false from group having in inner is join left like
  limit not null on or order outer right select then true union using when where`.split(/\s+/),
);

/**
 * What the tokens may read of the table that is called `alias`. `tableTokens` are those that only
 * name tables.
 */
export function mentionsIn(
  tokens: readonly Token[],
  alias: string,
  tableTokens: ReadonlySet<Token>,
): Mentions {
  const mentions: Mentions = { qualified: new Map(), bare: new Set(), wholeRow: false };

  const visit = (level: readonly Token[], isShadowed: boolean): void => {
    for (const [i, token] of level.entries()) {
      if (token.kind === 'group') {
        visit(token.children, isShadowed || definesAlias(token, alias));
      } else if (!tableTokens.has(token)) {
        note(level, i, isShadowed);
      }
    }
  };

  const note = (level: readonly Token[], index: number, isShadowed: boolean): void => {
    const token = level[index] as Token;
    const next = level[index + 1];
    if (isSymbol(next, '.')) {
      return;
    }
    if (isSymbol(level[index - 1], '.')) {
      if (level[index - 2]?.text !== alias) {
        return;
      }
      if (!isIdentifier(token)) {
        mentions.wholeRow ||= !isShadowed;
      } else if (isShadowed) {
        mentions.bare.add(token.text);
      } else {
        mentions.qualified.set(token.text, token);
      }
    } else if (isWord(token, 'natural')) {
      mentions.wholeRow = true;
    } else if (isIdentifier(token) && !isKeywordOrFunction(token, next)) {
      mentions.wholeRow ||= token.text === alias && !isShadowed;
      mentions.bare.add(token.text);
    }
  };

  visit(tokens, false);
  return mentions;
}

function isKeywordOrFunction(token: Token, next: Token | undefined): boolean {
  return (
    token.kind === 'word' &&
    (RESERVED.has(token.text) || (next?.kind === 'group' && next.text === '('))
  );
}

/** Whether the token is a subquery with a table of its own under this alias. */
function definesAlias(group: Token, alias: string): boolean {
  return (
    isSubquery(group) &&
    outlineOf(group.children).tables.some((table) => table.alias?.text === alias)
  );
}
