import type { FieldDefinition } from '@filterspec/core';
import { computed } from './catalog.js';

export interface ColumnRow {
  readonly table: string;
  readonly name: string;
  readonly declared: string;
  readonly nullable: boolean;
  /** Under any domains, and inside an array. */
  readonly base: string;
  readonly modifier: number;
  readonly dimensions: number;
  readonly labels: string[] | null;
  readonly byCodePoint: boolean | null;
}

const ITEM_TYPES = new Map<string, FieldDefinition['items']>([
  ['text', 'string'],
  ['varchar', 'string'],
  ['citext', 'string'],
  ['int2', 'integer'],
  ['int4', { type: 'integer', storage: 'int4' }],
  ['int8', 'integer'],
  ['float4', { type: 'float', storage: 'float4' }],
  ['float8', 'float'],
  ['bool', 'boolean'],
  ['date', 'date'],
  ['uuid', 'uuid'],
]);

/** A type modifier starts counting after the four bytes of a value's header. */
const HEADER = 4;

export function fieldOf(row: ColumnRow): FieldDefinition | undefined {
  const enumType =
    row.labels === null ? undefined : ({ type: 'enum', values: row.labels } as const);
  if (row.dimensions === 0) {
    return enumType ?? scalarOf(row);
  }
  const items = enumType ?? ITEM_TYPES.get(row.base);
  return items === undefined || row.dimensions > 1 ? undefined : { type: 'array', items };
}

function scalarOf({ name, base, modifier, byCodePoint }: ColumnRow): FieldDefinition | undefined {
  const length = modifier >= HEADER ? { length: modifier - HEADER } : {};
  switch (base) {
    case 'text':
    case 'varchar':
      return { type: 'string', ...length, ...(byCodePoint && { collation: 'database' }) };
    case 'bpchar':
    case 'citext':
    case 'name':
      return { type: 'string', ...length };
    case 'time':
      return computed(name, 'string', 'CAST({} AS text)');
    case 'int2':
    case 'int4':
    case 'int8':
      return { type: 'integer' };
    case 'numeric': {
      // The low 11 bits are the scale, with a sign.
      const scale = (((modifier - HEADER) & 0x7ff) ^ 0x400) - 0x400;
      return modifier < HEADER
        ? { type: 'decimal' }
        : { type: 'decimal', scale: Math.max(scale, 0) };
    }
    case 'float4':
      return { type: 'float', storage: 'float4' };
    case 'float8':
      return { type: 'float' };
    case 'bool':
      return { type: 'boolean' };
    case 'timestamp':
      return { type: 'datetime', zone: 'UTC' };
    case 'timestamptz':
      return { type: 'datetime' };
    case 'cidr':
      return { type: 'inet' };
    case 'jsonb':
      return { type: 'json' };
    case 'date':
    case 'uuid':
    case 'inet':
    case 'json':
      return { type: base };
    default:
      return undefined;
  }
}
