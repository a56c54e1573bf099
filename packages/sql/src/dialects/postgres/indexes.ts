import { identifier, type Sql, sql, tableName } from '../../sql.js';
import { createIndex, createOrderedIndex, indexName, isPortableText } from '../common/index-ddl.js';
import type { IndexDialect, IndexNeed } from '../jobs/indexes.js';
import { exactText, lowerAscii } from './text.js';

function createTrigramIndex(need: IndexNeed, suffix: string, text: Sql): Sql {
  const index = sql`CREATE INDEX ${indexName(need, suffix)} ON ${tableName(need.resource)}`;
  return sql`CREATE EXTENSION IF NOT EXISTS pg_trgm; ${index} USING gin ((${text}) gin_trgm_ops)`;
}

/** Each index is on the very expression that text.ts writes, or the planner would not use it. */
function indexFor(need: IndexNeed): Sql | undefined {
  if (!isPortableText(need)) {
    return undefined;
  }
  const column = identifier(need.field.column);
  switch (need.kind) {
    case 'order':
    case 'prefix':
      return createOrderedIndex(need, sql`(${exactText(column)})`);
    case 'caseless-prefix':
      return createIndex(need, 'caseless', [lowerAscii(column)]);
    case 'infix':
      return createTrigramIndex(need, 'trgm', exactText(column));
    case 'caseless-infix':
      return createTrigramIndex(need, 'itrgm', lowerAscii(column));
  }
}

/** Index advice for PostgreSQL. */
export const indexes: IndexDialect = { explain: 'EXPLAIN', indexFor };
