import { groupBy } from '@filterspec/core/backend';
import type { Knex } from 'knex';
import type { Column, ForeignKey, Table } from './catalog.js';
import { fieldOf } from './sqlite-types.js';

interface ColumnRow {
  readonly name: string;
  readonly type: string;
  readonly notnull: number;
  /** The position in the primary key, from 1. */
  readonly pk: number;
}

interface ForeignKeyRow {
  readonly id: number;
  readonly table: string;
  readonly from: string;
  readonly to: string | null;
}

// Shadow tables hold the insides of virtual ones, which can need an extension that is not loaded.
const TABLES = `SELECT name, type = 'table' AND NOT wr AS hasRowId FROM pragma_table_list
  WHERE schema = 'main' AND type IN ('table', 'view') AND name NOT LIKE 'sqlite\\_%' ESCAPE '\\'`;

const UNIQUES = `SELECT list.name AS id, info.name FROM pragma_index_list(?) list, pragma_index_info(list.name) info
  WHERE list."unique" AND NOT list.partial ORDER BY list.name, info.seqno`;

const ROW_ID: Column = {
  name: 'rowid',
  declared: 'INTEGER',
  nullable: false,
  field: { type: 'integer' },
};

export async function readSqlite(db: Knex): Promise<Table[]> {
  const tables: Table[] = [];
  for (const { name, hasRowId } of await db.raw<{ name: string; hasRowId: number }[]>(TABLES)) {
    const table = await readTable(db, name);
    const isShadowed = table.columns.some((column) => column.name.toLowerCase() === ROW_ID.name);
    tables.push({ ...table, rowId: hasRowId && !isShadowed ? ROW_ID : undefined });
  }
  return tables.map((table) => ({
    ...table,
    foreignKeys: table.foreignKeys.flatMap((key) => respell(key, tables)),
  }));
}

async function readTable(db: Knex, name: string): Promise<Table> {
  const columns = await db
    .raw<ColumnRow[]>('SELECT * FROM pragma_table_xinfo(?)', [name])
    .catch((error) => {
      // A view outlives the tables that it reads.
      if (error.code === 'SQLITE_ERROR') {
        return [];
      }
      throw error;
    });
  const indexed = await db.raw<{ id: string; name: string }[]>(UNIQUES, [name]);
  const keys = await db.raw<ForeignKeyRow[]>(
    'SELECT * FROM pragma_foreign_key_list(?) ORDER BY id, seq',
    [name],
  );
  const primary = columns.filter(({ pk }) => pk > 0).sort((a, b) => a.pk - b.pk);
  return {
    name,
    columns: columns.map(toColumn),
    uniques: [primary, ...groupBy(indexed, ({ id }) => id).values()]
      .filter((parts) => parts.length > 0)
      .map((parts) => parts.map((part) => part.name)),
    foreignKeys: [...groupBy(keys, ({ id }) => String(id)).values()].map((parts) => ({
      columns: parts.map((part) => part.from),
      table: (parts[0] as ForeignKeyRow).table,
      references: parts.flatMap((part) => part.to ?? []),
    })),
  };
}

/** A foreign key keeps names in the case that was typed, may omit a primary key, and may lead nowhere. */
function respell(key: ForeignKey, tables: readonly Table[]): ForeignKey[] {
  const fold = (name: string): string => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  const table = tables.find(({ name }) => fold(name) === fold(key.table));
  if (table === undefined) {
    return [];
  }
  const references = (
    key.references.length > 0 ? key.references : (table.uniques[0] ?? [])
  ).flatMap((typed) => table.columns.find(({ name }) => fold(name) === fold(typed))?.name ?? []);
  return references.length === key.columns.length
    ? [{ ...key, table: table.name, references }]
    : [];
}

function toColumn({ name, type, notnull, pk }: ColumnRow): Column {
  return {
    name,
    declared: type,
    nullable: !notnull && pk === 0,
    field: fieldOf(type.toLowerCase()),
  };
}
