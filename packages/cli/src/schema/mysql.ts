import type { FieldDefinition } from '@filterspec/core';
import type { Knex } from 'knex';
import { computed, groupBy, type Table } from './catalog.js';

interface ColumnRow {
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

interface KeyRow {
  readonly owner: string;
  readonly id: string;
  readonly name: string;
}

interface ForeignKeyRow extends KeyRow {
  readonly target: string;
  readonly referenced: string;
}

// information_schema compares names without case, so its tables are joined here and not in SQL.
const COLUMNS = `SELECT TABLE_NAME AS owner, COLUMN_NAME AS name, DATA_TYPE AS base, COLUMN_TYPE AS declared,
    IS_NULLABLE AS nullable, CHARACTER_MAXIMUM_LENGTH AS length, NUMERIC_SCALE AS scale,
    COLLATION_NAME AS \`collation\`, EXTRA AS extra
  FROM information_schema.COLUMNS WHERE TABLE_SCHEMA = DATABASE() AND PRIVILEGES LIKE '%select%'
  ORDER BY ORDINAL_POSITION`;

const UNIQUES = `SELECT TABLE_NAME AS owner, INDEX_NAME AS id, COLUMN_NAME AS name FROM information_schema.STATISTICS
  WHERE TABLE_SCHEMA = DATABASE() AND NON_UNIQUE = 0 ORDER BY INDEX_NAME <> 'PRIMARY', INDEX_NAME, SEQ_IN_INDEX`;

const FOREIGN_KEYS = `SELECT TABLE_NAME AS owner, CONSTRAINT_NAME AS id, COLUMN_NAME AS name,
    REFERENCED_TABLE_NAME AS target, REFERENCED_COLUMN_NAME AS referenced
  FROM information_schema.KEY_COLUMN_USAGE WHERE TABLE_SCHEMA = DATABASE() AND REFERENCED_TABLE_SCHEMA = DATABASE()
  ORDER BY ORDINAL_POSITION`;

const CHECKS = `SELECT TABLE_NAME AS owner, CHECK_CLAUSE AS clause FROM information_schema.CHECK_CONSTRAINTS
  WHERE CONSTRAINT_SCHEMA = DATABASE()`;

export async function readMysql(db: Knex): Promise<Table[]> {
  const read = async <Row>(sql: string): Promise<Row[]> => (await db.raw(sql))[0];
  const byTable = async <Row extends { owner: string }>(sql: string): Promise<Map<string, Row[]>> =>
    groupBy(await read<Row>(sql), (row) => row.owner);
  const [server] = await read<{ version: string }>('SELECT VERSION() AS version');
  const columns = await byTable<ColumnRow>(COLUMNS);
  const uniques = await byTable<KeyRow>(UNIQUES);
  const foreignKeys = await byTable<ForeignKeyRow>(FOREIGN_KEYS);
  const checks = server?.version.includes('MariaDB')
    ? await byTable<{ owner: string; clause: string }>(CHECKS)
    : undefined;

  // MariaDB's JSON is LONGTEXT with this check.
  const isJson = ({ owner, name }: ColumnRow): boolean =>
    checks?.get(owner)?.some(({ clause }) => clause === `json_valid(\`${name.replaceAll('`', '``')}\`)`) ?? false;
  const counts = (table: string, column: string): boolean =>
    columns.get(table)?.some(({ name, extra }) => name === column && extra.includes('auto_increment')) ?? false;
  const isCounter = ({ owner, name }: ColumnRow): boolean =>
    counts(owner, name) ||
    (foreignKeys.get(owner) ?? []).some((key) => key.name === name && counts(key.target, key.referenced));

  return [...columns].map(([name, rows]) => ({
    name,
    columns: rows.map((row) => ({
      name: row.name,
      declared: row.declared,
      nullable: row.nullable === 'YES',
      field: isJson(row) ? { type: 'json' } : fieldOf(row, isCounter),
    })),
    uniques: keysOf(uniques.get(name)).map((parts) => parts.map((part) => part.name)),
    foreignKeys: keysOf(foreignKeys.get(name)).map((parts) => ({
      columns: parts.map((part) => part.name),
      table: (parts[0] as ForeignKeyRow).target,
      references: parts.map((part) => part.referenced),
    })),
  }));
}

function keysOf<Row extends KeyRow>(rows: readonly Row[] = []): Row[][] {
  return [...groupBy(rows, (row) => row.id).values()];
}

const BY_CODE_POINT = ['utf8mb4_nopad_bin', 'utf8mb4_0900_bin'];

function fieldOf(row: ColumnRow, isCounter: (row: ColumnRow) => boolean): FieldDefinition | undefined {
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
        ...(base === 'varchar' && BY_CODE_POINT.includes(row.collation ?? '') && { collation: 'database' }),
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
      return declared.includes('unsigned') && !isCounter(row) ? { type: 'decimal', scale: 0 } : { type: 'integer' };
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
    label.replace(/''|\\(.)/gs, (_, char: string | undefined) => (char === undefined ? "'" : (ESCAPES[char] ?? char))),
  );
}
