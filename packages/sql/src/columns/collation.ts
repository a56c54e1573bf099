import type { Collation, FieldDefinition } from '@filterspec/core';
import type { ColumnType } from './column-kind.js';

/**
 * The options that keep a resource's default collation from a string whose column is not text.
 * PostgreSQL would fail the statement for `eq 'x'` on an enum, a uuid or a date.
 */
export function collationOptions(
  field: FieldDefinition,
  column: ColumnType | undefined,
  ofResource: Collation | undefined,
): Pick<FieldDefinition, 'collation'> {
  const isOpen = field.type === 'string' && field.collation === undefined;
  const hasNoCollation = column !== undefined && column.kind !== 'text';
  return isOpen && hasNoCollation && ofResource === 'database' ? { collation: 'code-point' } : {};
}
