import type { Aggregate, Leaf, Subject } from './plan.js';

/** Why no engine but PostgreSQL can run this, if that is so. */
export function needsPostgres({ kind }: Leaf | Subject | Aggregate): string | undefined {
  if (kind === 'jsonpath') {
    return 'SQL/JSON paths need PostgreSQL.';
  }
  return kind === 'fulltext' ? 'Full-text search needs PostgreSQL.' : undefined;
}
