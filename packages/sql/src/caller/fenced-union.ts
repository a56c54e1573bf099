// SQLite 3.53 merges `A UNION ALL B` into the query around it. If B has a right or a full join, the
// conditions on A are put off until after that join, which A lacks, and so are lost:
// `WHERE deleted_at IS NULL` gives every row of A. Any table after A takes them up again.
import type { Dialect } from '../dialects/dialect.js';
import { syntaxOf } from '../dialects/statements.js';
import type { Sql } from '../sql.js';
import type { CallerQuery } from './outline.js';
import { piece } from './pieces.js';
import { isStar } from './select-list.js';
import { allTokens, isIdentifier, isSameName, isWord, type Token } from './tokens.js';

/** Whether the tokens have such a union, or name one of the views that have one. */
export function hasRiskyUnion(tokens: readonly Token[], views: readonly string[] = []): boolean {
  let isAfterUnion = false;
  for (const token of allTokens(tokens)) {
    isAfterUnion ||= isWord(token, 'union');
    if (isAfterUnion && isWord(token, 'right', 'full')) {
      return true;
    }
    if (isIdentifier(token) && views.some((view) => isSameName(token.text, view))) {
      return true;
    }
  }
  return false;
}

/** Whether the engine could lose a condition that is put on the rows of this query. */
export function mayLoseConditions(
  { tokens }: CallerQuery,
  dialect: Dialect,
  views?: readonly string[],
): boolean {
  return syntaxOf(dialect.name).riskyUnions !== undefined && hasRiskyUnion(tokens, views);
}

/** A query for the same rows as `query`, on which no condition is lost. */
export function fenced(query: Sql, dialect: Dialect): Sql {
  return syntaxOf(dialect.name).riskyUnions?.fence(query) ?? query;
}

/**
 * A query for the rows of one that would lose a condition as a plain subquery, or undefined if it
 * would not. It has the query's text as a `source` part.
 */
export function fencedUnion(query: CallerQuery, dialect: Dialect): Sql | undefined {
  return mayLoseConditions(query, dialect) ? fenced(piece(query.tokens), dialect) : undefined;
}

/**
 * What a query needs before a condition is added to its own WHERE. With `'table'`, join a table of
 * one row last. A bare `*` would show that table's column, so such a query needs `fencedUnion`.
 */
export function cureForLostConditions(
  query: CallerQuery,
  dialect: Dialect,
): 'table' | 'fence' | undefined {
  const { clauses, list } = query;
  const sources = { ...query, tokens: [...clauses.with, ...clauses.from] };
  if (!mayLoseConditions(sources, dialect)) {
    return undefined;
  }
  const selectsAll = list.items.some((item) => isStar(item) && item.column?.table === undefined);
  return selectsAll ? 'fence' : 'table';
}
