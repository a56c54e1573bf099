import type { Knex } from 'knex';
import type { EngineName } from '../databases/index.js';
import type { Column, Dataset } from './dataset.js';

type Typed = Exclude<Column, string>;

const typed = (column: Column): Typed => (typeof column === 'string' ? { type: column } : column);

function sqlType(column: Typed, engine: EngineName): string {
  const pick = (sqlite: string, postgres: string, mysql: string): string =>
    ({ sqlite, postgres, mysql })[engine];
  switch (column.type) {
    case 'string':
    case 'enum':
      return 'varchar(255)';
    case 'integer':
      return 'bigint';
    case 'decimal':
      return `decimal(30, ${column.scale ?? 0})`;
    case 'float':
      return 'double precision';
    case 'boolean':
    case 'date':
      return column.type;
    case 'datetime':
      return pick('text', 'timestamptz', 'datetime(6)');
    case 'uuid':
      return pick('text', 'uuid', 'char(36)');
    case 'inet':
      return pick('text', 'inet', 'varchar(49)');
    case 'array':
      return pick('text', `${sqlType(typed(column.items ?? 'string'), engine)}[]`, 'json');
    case 'json':
      return pick('text', 'jsonb', 'json');
  }
}

function sqlValue(value: unknown, column: Typed, engine: EngineName): unknown {
  if (value === null) {
    return null;
  }
  if (column.type === 'json') {
    return JSON.stringify(value);
  }
  if (column.type === 'datetime' && engine === 'mysql') {
    return String(value).replace('T', ' ').replace('Z', '');
  }
  if (column.type !== 'array' || engine === 'postgres') {
    return value;
  }
  // A data set holds a large integer as a string, but a JSON array holds its digits.
  const text = JSON.stringify(value);
  return typed(column.items ?? 'string').type === 'integer' ? text.replaceAll('"', '') : text;
}

/** Creates and fills the tables of a data set. A datetime column without a zone holds UTC. */
export async function createTables(
  knex: Knex,
  engine: EngineName,
  dataset: Dataset,
): Promise<void> {
  for (const [name, table] of Object.entries(dataset.tables)) {
    const columns = Object.entries(table.columns).map(
      ([column, type]) => [column, typed(type)] as const,
    );
    await knex.schema.createTable(name, (builder) => {
      for (const [column, type] of columns) {
        builder.specificType(column, sqlType(type, engine));
      }
    });
    const rows = table.rows.map((row) =>
      Object.fromEntries(
        columns.map(([column, type]) => [column, sqlValue(row[column], type, engine)]),
      ),
    );
    await knex.batchInsert(name, rows, 100);
  }
}
