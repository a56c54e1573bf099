import type { TableReference } from './from-clause.js';
import { isSubquery, type Outline, outlineOf } from './outline.js';
import { allTokens, type Token } from './tokens.js';

const VOLATILE = /^(?:rand|random\w*|uuid\w*|gen_random_uuid|clock_timestamp|sysdate|timeofday)$/;

/**
 * The columns that a root subquery or CTE works out anew each time that it is read, such as
 * `random() AS dice`.
 */
export function volatileColumnsOf({ clauses }: Outline, root: TableReference): string[] {
  const subqueries = allTokens([...clauses.with, ...root.tokens]).filter(isSubquery);
  const items = subqueries.flatMap(({ children }) => outlineOf(children).list.items);
  return items
    .filter(({ expression }) => callsVolatile(expression))
    .flatMap(({ name }) => name ?? []);
}

function callsVolatile(expression: readonly Token[]): boolean {
  const tokens = allTokens(expression);
  return tokens.some(
    ({ kind, text }, i) =>
      kind === 'word' && VOLATILE.test(text) && tokens[i + 1]?.kind === 'group',
  );
}
