import type { Aggregate, Leaf, Subject } from './plan.js';

/**
 * Why no engine but PostgreSQL can run this, or undefined if others can. Any other engine's `lacks`
 * should end by asking it.
 */
export function needsPostgres({ kind }: Leaf | Subject | Aggregate): string | undefined {
  switch (kind) {
    case 'jsonpath':
      return 'SQL/JSON paths need PostgreSQL.';
    case 'fulltext':
      return 'Full-text search needs PostgreSQL.';
    default:
      return undefined;
  }
}
