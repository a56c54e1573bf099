import type { FieldDefinition } from '@filterspec/core';
import { mysql } from '@filterspec/sql';
import { computed } from '../catalog.js';
import { timeField } from '../time-columns.js';

/** A row of `information_schema.COLUMNS`. */
export interface ColumnRow {
  /** The table. */
  readonly owner: string;
  readonly name: string;
  /** The bare type, such as `bigint`. */
  readonly base: string;
  /** The whole type, such as `bigint(20) unsigned`. */
  readonly declared: string;
  readonly nullable: 'YES' | 'NO';
  readonly length: number | null;
  readonly scale: number | null;
  readonly collation: string | null;
  /** Holds `auto_increment`, among other words. */
  readonly extra: string;
}

/** The collations of MariaDB and of MySQL that order by code point, and count trailing spaces. */
const CODE_POINT_COLLATIONS = ['utf8mb4_nopad_bin', 'utf8mb4_0900_bin'];

/**
 * A column's field, or undefined if its type is not supported. `isCounter` says whether it is
 * `AUTO_INCREMENT`, or refers to one that is.
 */
export function fieldOf(row: ColumnRow, isCounter: () => boolean): FieldDefinition | undefined {
  const { name, base, declared } = row;
  switch (base) {
    case 'char':
      return { type: 'string', length: Number(row.length) };
    case 'varchar':
      if (CODE_POINT_COLLATIONS.includes(row.collation ?? '')) {
        return { type: 'string', length: Number(row.length), collation: 'database' };
      }
      return { type: 'string', length: Number(row.length) };
    case 'tinytext':
    case 'text':
    case 'mediumtext':
    case 'longtext':
      return { type: 'string' };
    case 'enum':
      return { type: 'enum', values: mysql.labelledTypes?.parse(declared)?.labels };
    case 'set':
    case 'inet4':
    case 'inet6':
      return computed(name, 'string', 'CAST({} AS CHAR)');
    case 'time':
      return timeField(computed(name, 'string', 'CAST({} AS CHAR)'));
    case 'tinyint':
      return { type: declared.startsWith('tinyint(1)') ? 'boolean' : 'integer' };
    case 'bit':
      return declared === 'bit(1)' ? { type: 'boolean' } : undefined;
    case 'smallint':
    case 'mediumint':
    case 'int':
      return { type: 'integer' };
    case 'bigint':
      // `integer` ends at 2^63 - 1, half of the unsigned range. No counter gets that far.
      if (declared.includes('unsigned') && !isCounter()) {
        return { type: 'decimal', scale: 0 };
      }
      return { type: 'integer' };
    case 'year':
      // MySQL reads the 70 in `year_column = 70` as 1970. Adding 0 makes the column a plain number.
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
