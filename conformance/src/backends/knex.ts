import { applyFilter, explain, paginate } from '@filterspec/knex';
import knexFactory, { type Knex } from 'knex';
import { type Database, type EngineName, knexConfig } from '../databases/index.js';
import { type Backend, CALLER_RANGE, type Request } from '../property/backend.js';
import { defineResources, type Resources } from '../property/resources.js';
import { type Column, DECIMAL, STATUSES, TABLE_NAMES, TABLES } from '../property/tables.js';
import { entityOf, finerTimes, gapsOf, isNativeArray } from './shared.js';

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

export async function knexBackend(
  database: Database,
): Promise<Backend & { readonly knex: Knex; resources: Resources }> {
  const { engine } = database;
  const knex = knexFactory(knexConfig(database));
  for (const name of TABLE_NAMES) {
    await knex.schema.createTable(name, (table) => {
      for (const column of TABLES[name]) {
        addColumn(table, column, engine)[column.nullable ? 'nullable' : 'notNullable']();
      }
      table.primary(TABLES[name].filter(({ primary }) => primary).map((column) => column.name));
      for (const column of TABLES[name]) {
        if (/_id$|_at$|title|signed/.test(column.name)) {
          table.index(column.name);
        }
      }
    });
  }

  const sourceOf = ({ resource, narrowed }: Request): Knex.QueryBuilder => {
    const key = (TABLES[resource][0] as Column).name;
    return narrowed
      ? knex(resource).where(key, '<', CALLER_RANGE.below).orWhere(key, '>', CALLER_RANGE.above)
      : knex(resource);
  };
  const run = <T>(method: (...args: Parameters<typeof explain>) => T, request: Request): T =>
    method(sourceOf(request), backend.resources[request.resource], request.input, {
      context: request.context,
      now: request.now,
    });

  const backend: Backend & { readonly knex: Knex; resources: Resources } = {
    name: `knex/${engine}`,
    gaps: gapsOf(engine, true),
    knex,
    resources: defineResources(engine),
    load: (world) =>
      knex.transaction(async (transaction) => {
        for (const name of TABLE_NAMES) {
          const rows = world[name].map((row) => {
            const entity = entityOf(name, row);
            const cells = TABLES[name].map((column) => {
              const value = entity[column.attribute];
              const isJson =
                ['strings', 'ints', 'json'].includes(column.kind) && !isNativeArray(column, engine);
              return [column.name, isJson && value !== null ? JSON.stringify(value) : value];
            });
            return Object.fromEntries(cells);
          });
          await transaction(name).del();
          // On SQLite, Knex inserts with a compound SELECT, which has at most 500 parts.
          for (let i = 0; i < rows.length; i += 500) {
            await transaction(name).insert(rows.slice(i, i + 500));
          }
        }
        for (const statement of finerTimes(world, engine)) {
          await transaction.raw(statement);
        }
      }),
    paginate: (request) =>
      paginate(sourceOf(request), backend.resources[request.resource], request.input, request),
    async attach(request) {
      const key = backend.resources[request.resource].key.map(({ column }) => column);
      const rows: Record<string, unknown>[] = await run(applyFilter, request).select(key);
      return rows.map((row) => key.map((column) => row[column]));
    },
    sql: async (request) =>
      (await run(explain, request)).statements.map(
        ({ sql, params }) => `${sql} ${JSON.stringify(params)}`,
      ),
    async close() {
      await knex.destroy();
      await database.drop();
    },
  };
  return backend;
}
