// Parts of the caller's query as SQL. Only its adapter can render them, since they hold its
// placeholders.
import { list, type Sql, sql } from '../sql.js';
import type { CallerQuery, Clauses, Outline } from './outline.js';
import { rangeOf, type TextRange } from './tokens.js';

/** The text from the first of these tokens to the last. */
export function piece(tokens: readonly TextRange[]): Sql {
  return { kind: 'source', range: rangeOf(tokens) };
}

/** Those of the named clauses that the query has, each after a space. */
export function clausesOf({ clauses }: Outline, ...names: readonly (keyof Clauses)[]): Sql {
  const present = names.filter((name) => clauses[name].length > 0);
  return list(
    present.map((name) => sql` ${piece(clauses[name])}`),
    '',
  );
}

/**
 * SELECT with the comments and hints around it, and with DISTINCT where that decides which rows are
 * left.
 */
export function selectKeyword({
  clauses,
  list: { isDistinct, distinctOn },
  isCut,
  start,
}: CallerQuery): Sql {
  const [, next] = clauses.select;
  const withHints = piece([{ start: clauses.with.at(-1)?.end ?? start, end: next?.start ?? 0 }]);
  if (distinctOn !== undefined) {
    return sql`${withHints} DISTINCT ON ${piece([distinctOn])}`;
  }
  if (isDistinct && isCut) {
    return sql`${withHints} DISTINCT`;
  }
  return withHints;
}
