// Parts of the CREATE INDEX statements that `explain` advises.
import { identifier, list, type Sql, sql, tableName } from '../../sql.js';
import type { IndexNeed } from '../jobs/indexes.js';

/** PostgreSQL cuts a name at 63 bytes, which must leave room for the suffix. */
const MAX_STEM_LENGTH = 48;

/** Whether the need is for code-point behaviour, which a string's ordinary index does not have. */
export function isPortableText({ kind, field }: IndexNeed): boolean {
  return field.type === 'string' && (kind !== 'order' || field.collation === undefined);
}

/** A name such as `tracks_title_ordered`. */
export function indexName({ resource, field }: IndexNeed, suffix: string): Sql {
  const stem = `${resource.table}_${field.column}`.slice(0, MAX_STEM_LENGTH);
  return identifier(`${stem}_${suffix}`);
}

/** An index on these columns or expressions. */
export function createIndex(need: IndexNeed, suffix: string, columns: readonly Sql[]): Sql {
  return sql`CREATE INDEX ${indexName(need, suffix)} ON ${tableName(need.resource)} (${list(columns)})`;
}

/** An index for a sort. The key follows the expression, since it breaks the ties of every sort. */
export function createOrderedIndex(need: IndexNeed, expression: Sql): Sql {
  const tieBreakers = need.resource.key.filter((key) => key !== need.field);
  const columns = tieBreakers.map((key) => identifier(key.column));
  return createIndex(need, 'ordered', [expression, ...columns]);
}
