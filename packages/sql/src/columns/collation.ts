import type { Collation, FieldDefinition } from '@filterspec/core';
import type { ColumnType } from './column-kind.js';

/**
 * The options for a string under its resource's default collation, which is only for a column of
 * text: PostgreSQL would fail the statement for `eq 'x'` on a date.
 */
export function collationOptions(
  field: FieldDefinition,
  column: ColumnType | undefined,
  ofResource: Collation | undefined,
): Pick<FieldDefinition, 'collation' | 'storage'> {
  const isOpen = field.type === 'string' && field.collation === undefined;
  if (!isOpen || column === undefined || ofResource !== 'database') {
    return {};
  }
  if (column.kind !== 'text') {
    return { collation: 'code-point' };
  }
  // This spares each statement the SQL that finds out the column's type.
  const isPlain = field.storage === undefined && field.sql === undefined;
  return isPlain && column.dialect === 'postgres' ? { storage: 'text' } : {};
}
