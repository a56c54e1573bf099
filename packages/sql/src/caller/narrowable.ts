// For adapters that add a request to the caller's own query, and do not make that query a subquery.
import type { Sql } from '../sql.js';
import type { CallerQuery } from './outline.js';
import { isStar } from './select-list.js';
import { isSameName, unreadable } from './tokens.js';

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

function columnsOf(row: Sql, fragment: Sql): string[] {
  if (!('parts' in fragment)) {
    return [];
  }
  const [first, second] = fragment.parts;
  if (first === row && second?.kind === 'identifier') {
    return [second.name];
  }
  return fragment.parts.flatMap((part) => columnsOf(row, part));
}
