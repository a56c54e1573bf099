import type { FieldDefinition } from '@filterspec/core';
import { computed } from './catalog.js';

export interface ColumnRow {
  readonly owner: string;
  readonly name: string;
  readonly base: string;
  readonly declared: string;
  readonly nullable: 'YES' | 'NO';
  readonly length: number | null;
  readonly scale: number | null;
  readonly collation: string | null;
  readonly extra: string;
}

const BY_CODE_POINT = ['utf8mb4_nopad_bin', 'utf8mb4_0900_bin'];

export function fieldOf(
  row: ColumnRow,
  isCounter: (row: ColumnRow) => boolean,
): FieldDefinition | undefined {
  const { name, base, declared } = row;
  switch (base) {
    case 'char':
    case 'varchar':
    case 'tinytext':
    case 'text':
    case 'mediumtext':
    case 'longtext':
      return {
        type: 'string',
        ...(base.endsWith('char') && { length: Number(row.length) }),
        ...(base === 'varchar' &&
          BY_CODE_POINT.includes(row.collation ?? '') && { collation: 'database' }),
      };
    case 'enum':
      return { type: 'enum', values: labelsOf(declared) };
    case 'set':
    case 'time':
    case 'inet4':
    case 'inet6':
      return computed(name, 'string', 'CAST({} AS CHAR)');
    case 'tinyint':
      return { type: declared.startsWith('tinyint(1)') ? 'boolean' : 'integer' };
    case 'bit':
      return declared === 'bit(1)' ? { type: 'boolean' } : undefined;
    case 'smallint':
    case 'mediumint':
    case 'int':
      return { type: 'integer' };
    case 'bigint':
      // Half of the unsigned range is beyond the integer type, but no counter gets that far.
      return declared.includes('unsigned') && !isCounter(row)
        ? { type: 'decimal', scale: 0 }
        : { type: 'integer' };
    case 'year':
      // Compared with the bare column, 70 would mean 1970.
      return computed(name, 'integer', '{} + 0');
    case 'decimal':
      return { type: 'decimal', scale: Number(row.scale) };
    case 'float':
      return { type: 'float', storage: 'float4' };
    case 'double':
      return { type: 'float' };
    case 'datetime':
    case 'timestamp':
      return { type: 'datetime', zone: 'UTC' };
    case 'date':
    case 'uuid':
    case 'json':
      return { type: base };
    default:
      return undefined;
  }
}

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', 0: '\0' };

function labelsOf(declared: string): string[] {
  return [...declared.matchAll(/'((?:[^'\\]|''|\\.)*)'/gs)].map(([, label = '']) =>
    label.replace(/''|\\(.)/gs, (_, char: string | undefined) =>
      char === undefined ? "'" : (ESCAPES[char] ?? char),
    ),
  );
}
