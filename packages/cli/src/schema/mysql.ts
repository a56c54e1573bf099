import { groupBy } from '@filterspec/core/backend';
import type { Knex } from 'knex';
import type { Table } from './catalog.js';
import type { ColumnRow } from './mysql-types.js';
import { fieldOf } from './mysql-types.js';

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
    checks
      ?.get(owner)
      ?.some(({ clause }) => clause === `json_valid(\`${name.replaceAll('`', '``')}\`)`) ?? false;
  const counts = (table: string, column: string): boolean =>
    columns
      .get(table)
      ?.some(({ name, extra }) => name === column && extra.includes('auto_increment')) ?? false;
  const isCounter = ({ owner, name }: ColumnRow): boolean =>
    counts(owner, name) ||
    (foreignKeys.get(owner) ?? []).some(
      (key) => key.name === name && counts(key.target, key.referenced),
    );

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
