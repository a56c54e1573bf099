import { applyFilter, explain, paginate } from '@filterspec/knex';
import knexFactory, { type Knex } from 'knex';
import { type Database, type EngineName, knexConfig } from '../databases/index.js';
import { type Backend, CALLER_RANGE, type Request } from '../property/backend.js';
import { defineResources, type Resources } from '../property/resources.js';
import {
  type Column,
  DECIMAL,
  STATUSES,
  TABLE_NAMES,
  TABLES,
  type TableName,
} from '../property/tables.js';
import type { DataRow, World } from '../property/world.js';
import { finerTimes } from './finer-times.js';
import { entityOf, firstKeyColumn, gapsOf, isNativeArray, showStatement } from './shared.js';

/** A backend that exposes its insides, so that a test can put a fault into them. */
export interface KnexBackend extends Backend {
  readonly knex: Knex;
  /** Read again for each request, so it can be replaced. */
  resources: Resources;
}

/** An index can change an engine's answer, so joined columns, times and titles have one. */
const INDEXED_COLUMNS = [
  'deleted_at',
  'mentor_id',
  'author_id',
  'signed_as',
  'title',
  'added_at',
  'sold_at',
  'book_id',
  'label_id',
];

/** Counts by one value take plans of their own where an index has that value after the tenant. */
const COUNTED_COLUMNS = [
  'author_id',
  'status',
  'signed_as',
  'title',
  'in_print',
  'book_id',
  'comment',
  'name',
  'pen_name',
  'standing',
];

/** On SQLite, Knex inserts with a compound SELECT, which has at most 500 parts. */
const ROWS_PER_INSERT = 500;

function addColumn(
  table: Knex.CreateTableBuilder,
  column: Column,
  engine: EngineName,
): Knex.ColumnBuilder {
  const { name, kind } = column;
  if (isNativeArray(column, engine)) {
    return table.specificType(name, kind === 'ints' ? 'integer[]' : 'text[]');
  }
  switch (kind) {
    case 'int':
      return table.integer(name);
    case 'bigint':
      return table.bigInteger(name);
    case 'decimal':
      return table.decimal(name, DECIMAL.precision, DECIMAL.scale);
    case 'double':
      return table.specificType(name, 'double precision');
    case 'float4':
      return table.specificType(name, engine === 'mysql' ? 'float' : 'real');
    case 'enum':
      return table.enu(name, STATUSES);
    case 'datetime':
      return table.datetime(name, { precision: 6 });
    case 'time':
      return table.specificType(name, 'time(6)');
    case 'inet':
      return engine === 'postgres' ? table.specificType(name, 'inet') : table.string(name);
    case 'strings':
    case 'ints':
    case 'json':
      return table.jsonb(name);
    default:
      return table[kind](name);
  }
}

async function createTable(knex: Knex, name: TableName, engine: EngineName): Promise<void> {
  const columns = TABLES[name];
  await knex.schema.createTable(name, (table) => {
    for (const column of columns) {
      const builder = addColumn(table, column, engine);
      if (column.nullable) {
        builder.nullable();
      } else {
        builder.notNullable();
      }
    }
    table.primary(columns.filter(({ primary }) => primary).map((column) => column.name));
    for (const column of columns) {
      if (INDEXED_COLUMNS.includes(column.name)) {
        table.index(column.name);
      }
      if (COUNTED_COLUMNS.includes(column.name) && name !== 'book_labels') {
        const guarded = columns.filter((each) => ['tenant', 'deleted_at'].includes(each.name));
        table.index([...guarded.map((each) => each.name), column.name]);
      }
    }
  });
}

/** Knex has no models, so it needs the names of the columns, and JSON as text. */
function storedRow(table: TableName, row: DataRow, engine: EngineName): Record<string, unknown> {
  const entity = entityOf(table, row);
  const stored: Record<string, unknown> = {};
  for (const column of TABLES[table]) {
    const value = entity[column.attribute];
    const isJson =
      ['strings', 'ints', 'json'].includes(column.kind) && !isNativeArray(column, engine);
    stored[column.name] = isJson && value !== null ? JSON.stringify(value) : value;
  }
  return stored;
}

async function replaceRows(transaction: Knex, world: World, engine: EngineName): Promise<void> {
  for (const name of TABLE_NAMES) {
    const rows = world[name].map((row) => storedRow(name, row, engine));
    await transaction(name).del();
    for (let start = 0; start < rows.length; start += ROWS_PER_INSERT) {
      await transaction(name).insert(rows.slice(start, start + ROWS_PER_INSERT));
    }
  }
  for (const statement of finerTimes(world, engine)) {
    await transaction.raw(statement);
  }
}

function callerQuery(knex: Knex, { resource, narrowed }: Request): Knex.QueryBuilder {
  if (!narrowed) {
    return knex(resource);
  }
  const key = firstKeyColumn(resource).name;
  return knex(resource).where(key, '<', CALLER_RANGE.below).orWhere(key, '>', CALLER_RANGE.above);
}

/** Creates the suite's tables with Knex, and answers through `@filterspec/knex`. */
export async function knexBackend(database: Database): Promise<KnexBackend> {
  const { engine } = database;
  const knex = knexFactory(knexConfig(database));
  for (const name of TABLE_NAMES) {
    await createTable(knex, name, engine);
  }

  const backend: KnexBackend = {
    name: `knex/${engine}`,
    gaps: gapsOf(engine, { canRegisterFunctions: true }),
    knex,
    resources: defineResources(engine),
    load: (world) => knex.transaction((transaction) => replaceRows(transaction, world, engine)),
    paginate(request) {
      const resource = backend.resources[request.resource];
      return paginate(callerQuery(knex, request), resource, request.input, request);
    },
    async attach(request) {
      const { input, context, now } = request;
      const resource = backend.resources[request.resource];
      const key = resource.key.map(({ column }) => column);
      const query = applyFilter(callerQuery(knex, request), resource, input, { context, now });
      const rows: Record<string, unknown>[] = await query.select(key);
      return rows.map((row) => key.map((column) => row[column]));
    },
    async sql(request) {
      const { input, context, now } = request;
      const resource = backend.resources[request.resource];
      const query = callerQuery(knex, request);
      const { statements } = await explain(query, resource, input, { context, now });
      return statements.map(showStatement);
    },
    async close() {
      await knex.destroy();
      await database.drop();
    },
  };
  return backend;
}
