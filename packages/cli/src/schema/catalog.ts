// A database's schema, in one form for every engine.
import type { FieldDefinition } from '@filterspec/core';

export interface Column {
  readonly name: string;
  /** The type as the database names it. */
  readonly declared: string;
  readonly nullable: boolean;
  /** Undefined when no filterspec type can stand for it. */
  readonly field: FieldDefinition | undefined;
}

export interface ForeignKey {
  readonly columns: readonly string[];
  readonly table: string;
  readonly references: readonly string[];
}

export interface Table {
  readonly name: string;
  readonly columns: readonly Column[];
  /** The primary key, if any, and then each unique index. */
  readonly uniques: readonly (readonly string[])[];
  readonly foreignKeys: readonly ForeignKey[];
  /** An implicit column that can stand in for a missing key. */
  readonly rowId?: Column | undefined;
}

/** A column as a placeholder in a field's `sql`, which cannot name one that has braces. */
export function computed(
  column: string,
  type: FieldDefinition['type'],
  sql: string,
): FieldDefinition | undefined {
  return /[{}]/.test(column) ? undefined : { type, sql: sql.replace('{}', () => `{${column}}`) };
}
