import { arrayOf, type Described } from '@filterspec/sql';
import type { ModelAttributeColumnOptions } from 'sequelize';

interface DataType {
  readonly key?: string;
  readonly values?: readonly string[];
  readonly type?: DataType;
  readonly options?: {
    readonly length?: number | string;
    readonly scale?: number;
    readonly binary?: boolean;
  };
}

/** Sequelize's names for the SQL types that it calls otherwise. */
const KEYS: Readonly<Record<string, string>> = {
  VARCHAR: 'STRING',
  INT: 'INTEGER',
  NUMERIC: 'DECIMAL',
  DOUBLE: 'DOUBLE PRECISION',
  DATE: 'DATEONLY',
  DATETIME: 'DATE',
  TIMESTAMP: 'DATE',
  TIMESTAMPTZ: 'DATE',
};

/** A type given as a string is SQL that the application wrote, such as `NUMERIC(10, 2)`. */
function readSqlType(text: string): DataType {
  const [, name = '', length, scale] =
    /^([A-Z ]+)(?:\((\d+)(?:, *(\d+))?\))?$/.exec(text.toUpperCase()) ?? [];
  const options = {
    length: Number(length) || undefined,
    scale: scale === undefined ? undefined : Number(scale),
  };
  return { key: KEYS[name.trim()] ?? name.trim(), options };
}

export function describeAttribute(
  attribute: ModelAttributeColumnOptions,
  dialect: string,
): Described {
  const type =
    typeof attribute.type === 'string' ? readSqlType(attribute.type) : (attribute.type as DataType);
  return {
    ...describeType({ ...type, key: type.key, values: attribute.values ?? type.values }, dialect),
    column: attribute.field,
    nullable: attribute.allowNull !== false && !attribute.primaryKey,
  };
}

function describeType({ key, values, type: item, options }: DataType, dialect: string): Described {
  const length = typeof options?.length === 'number' ? options.length : undefined;
  switch (key) {
    case 'STRING':
    case 'CHAR':
      return options?.binary && dialect === 'postgres'
        ? {}
        : { type: 'string', length: length ?? 255 };
    case 'TEXT':
    case 'CITEXT':
      return { type: 'string' };
    case 'TINYINT':
    case 'SMALLINT':
    case 'MEDIUMINT':
    case 'BIGINT':
      return { type: 'integer' };
    case 'INTEGER':
      return { type: 'integer', storage: 'int4' };
    case 'DECIMAL':
      return { type: 'decimal', scale: options?.scale };
    case 'FLOAT':
      return isFloat4(dialect, length) ? { type: 'float', storage: 'float4' } : { type: 'float' };
    case 'REAL':
      return dialect === 'postgres' ? { type: 'float', storage: 'float4' } : { type: 'float' };
    case 'DOUBLE PRECISION':
      return { type: 'float' };
    case 'BOOLEAN':
      return { type: 'boolean' };
    case 'DATEONLY':
      return { type: 'date' };
    case 'DATE':
      return { type: 'datetime' };
    case 'ENUM':
      return { type: 'enum', values };
    case 'UUID':
      return { type: 'uuid', storage: 'text' };
    case 'INET':
    case 'CIDR':
      return { type: 'inet' };
    case 'JSON':
    case 'JSONB':
      return { type: 'json' };
    case 'ARRAY':
      return arrayOf(describeType({ ...item, key: item?.key }, dialect));
    default:
      return {};
  }
}

/** FLOAT(p) has four bytes up to p = 24. Without p it has four on MySQL and eight on PostgreSQL. */
function isFloat4(dialect: string, precision: number | undefined): boolean {
  return precision === undefined ? dialect !== 'postgres' : precision <= 24;
}
