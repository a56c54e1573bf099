import { type Aggregate, type Leaf, needsPostgres, type Subject } from '@filterspec/core/backend';

/** Why SQLite and MySQL both cannot do this, or undefined if they can. */
export function lacksOutsidePostgres(item: Leaf | Subject | Aggregate): string | undefined {
  const isBuiltInTest = item.kind !== 'custom' && item.kind !== 'aggregate' && 'subject' in item;
  if (isBuiltInTest && item.subject.type.type === 'inet') {
    return 'Comparing networks needs PostgreSQL.';
  }
  return needsPostgres(item);
}
