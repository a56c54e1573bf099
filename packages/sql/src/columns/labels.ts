// What a field must know about a column whose type has labels: an enum, or MariaDB's SET.
import type { FieldDefinition } from '@filterspec/core';
import { membersOf } from '@filterspec/core/backend';
import { isCommon } from '../dialects/postgres/encodings.js';
import type { ColumnType } from './column-kind.js';

type Typed = Pick<FieldDefinition, 'type' | 'values' | 'storage'>;

function labelsOf({ values }: Partial<Typed>): string[] {
  return [...membersOf(values ?? []).values()].map(String);
}

/** On PostgreSQL, a label beyond Latin letters keeps the index only if its type is known. */
function needsEnumStorage(field: Typed): boolean {
  return field.type === 'enum' && !labelsOf(field).every(isCommon);
}

/** PostgreSQL fails a statement that has a label which the column's type lacks. */
function hasOtherLabels(field: Typed, own: Partial<Typed>): boolean {
  const known = labelsOf(own);
  return field.type === 'enum' && labelsOf(field).some((label) => !known.includes(label));
}

/** PostgreSQL's types whose text is compared, since they have no order that suits a string. */
const UNORDERED = /^(?:jsonb?|xml|point|line|lseg|box|path|polygon|circle)$/i;

/** For a string with `collation: 'database'` on PostgreSQL. */
function collatedOptions({ kind, name }: ColumnType): Partial<FieldDefinition> {
  if (UNORDERED.test(name)) {
    return { storage: 'cast' };
  }
  // This spares each statement the SQL that finds out the column's type.
  return kind === 'text' ? { storage: 'text' } : {};
}

/**
 * The options to add to a field for its column's labels. `own` is the field that the column gives
 * if it is left to itself.
 */
export function labelOptions(
  field: FieldDefinition,
  own: Partial<FieldDefinition> | undefined,
  column: ColumnType | undefined,
): Partial<FieldDefinition> {
  const isPlain = field.storage === undefined && field.sql === undefined;
  if (own === undefined || column === undefined || column.dialect === 'sqlite' || !isPlain) {
    return {};
  }
  if (field.type === 'string' && field.collation === 'database') {
    const values = labelsOf(typeof own.items === 'object' ? own.items : own);
    if (values.length > 0 && (column.kind === 'enum' || column.kind === 'list')) {
      return { storage: column.kind === 'enum' ? 'enum' : 'set', values };
    }
  }
  if (column.dialect !== 'postgres') {
    return {};
  }
  if (field.type === 'string' && field.collation === 'database') {
    return collatedOptions(column);
  }
  if (column.kind === 'enum' && hasOtherLabels(field, own)) {
    return { storage: 'cast' };
  }
  if (column.kind === 'enum' && needsEnumStorage(field)) {
    return { storage: 'enum' };
  }
  const { items } = field;
  if (column.items !== 'enum' || typeof items !== 'object') {
    return {};
  }
  if (typeof own.items === 'object' && hasOtherLabels(items, own.items)) {
    return { items: { ...items, storage: 'cast' } };
  }
  return needsEnumStorage(items) ? { items: { ...items, storage: 'enum' } } : {};
}
