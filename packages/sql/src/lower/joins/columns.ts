// What a join takes a field's column for, where that is not simply a column of the field's type.
import type { Field, FieldType } from '@filterspec/core';
import type { Expression } from '../../dialects/expression.js';
import { isBytes } from '../../field-types/text-in-bytes.js';
import { readColumn } from '../reading.js';
import type { Scope, Statement } from '../scope.js';
import { lowerField } from '../subject.js';
import { valueOnVisible } from '../visible.js';

/** One side of a pair. */
export interface JoinColumn {
  /** The field that the relation names. */
  readonly declared: Field;
  /** The type in which it is joined. */
  readonly field: Field;
  /** Its SQL in the scope's row. */
  in(scope: Scope): Expression;
}

/** Whether the field's `storage` says that its column has another type. */
export function isConverted({ dialect }: Statement, field: Field): boolean {
  const { type, storage } = field;
  if (type === 'string' && isBytes(field)) {
    return true;
  }
  return storage !== undefined && dialect.conversions?.[type]?.[storage] !== undefined;
}

/** The column as it is stored, taken for `field`. */
export function storedColumn(declared: Field, field = declared): JoinColumn {
  return {
    declared,
    field,
    in(scope) {
      const subject = { kind: 'field', type: declared } as const;
      const column = valueOnVisible(scope, subject, lowerField(scope, declared));
      return { sql: column, type: field, field };
    },
  };
}

/** Whether a field has been given another type, and its column still has that of the other side. */
function isRetyped({ type, storage }: Field, other: Field): boolean {
  const isOther = (...types: readonly FieldType[]): boolean => types.includes(other.type);
  switch (storage) {
    case 'unix-s':
    case 'unix-ms':
      return isOther('integer', 'decimal', 'float');
    case 'varchar':
      return (type === 'date' || type === 'datetime' || type === 'inet') && isOther('string');
    case 'timestamp':
      return isOther('datetime');
    case 'money':
      return type === 'string' && isOther('decimal') && other.storage === 'money';
    default:
      return false;
  }
}

/** The column in a form that has its field's type, or a type that is as good for a join to `other`. */
export function comparableColumn(statement: Statement, declared: Field, other: Field): JoinColumn {
  if (isRetyped(declared, other)) {
    const { type, zone } = other;
    const storage = declared.storage === 'money' ? 'money' : undefined;
    const field: Field = { ...declared, type, zone, storage };
    return { ...comparableColumn(statement, field, field), declared };
  }
  if (declared.type === 'string' && declared.storage === 'integer') {
    return storedColumn(declared, { ...declared, type: 'integer', storage: undefined });
  }
  const stored = storedColumn(declared);
  if (!isConverted(statement, declared)) {
    return stored;
  }
  const field = { ...declared, storage: undefined };
  return {
    declared,
    field,
    in(scope) {
      const { sql: reading, type } = readColumn(statement, stored.in(scope));
      return { sql: reading, type: { ...type, storage: undefined }, field };
    },
  };
}
