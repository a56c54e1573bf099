import type { Field, Resource } from '@filterspec/core';
import { identifier, list, type Sql, sql, tableName } from '../sql.js';

/** What a plan asks of a column that the column's ordinary index may not give. */
export interface IndexNeed {
  readonly kind: 'order' | 'prefix' | 'caseless-prefix' | 'infix' | 'caseless-infix';
  readonly resource: Resource;
  readonly field: Field;
}

export function isPortableText({ kind, field }: IndexNeed): boolean {
  return field.type === 'string' && (kind !== 'order' || field.collation === undefined);
}

/** Short enough that no engine cuts its suffix off. */
export function indexName({ resource, field }: IndexNeed, suffix: string): Sql {
  return identifier(`${`${resource.table}_${field.column}`.slice(0, 48)}_${suffix}`);
}

export function createIndex(need: IndexNeed, suffix: string, columns: readonly Sql[]): Sql {
  return sql`CREATE INDEX ${indexName(need, suffix)} ON ${tableName(need.resource)} (${list(columns)})`;
}

/** The key follows the expression, since it breaks the ties of every sort. */
export function createOrderedIndex(need: IndexNeed, expression: Sql): Sql {
  const keys = need.resource.key
    .filter((key) => key !== need.field)
    .map((key) => identifier(key.column));
  return createIndex(need, 'ordered', [expression, ...keys]);
}
