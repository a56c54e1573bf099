import knexFactory, { type Knex } from 'knex';
import { gapsOf } from '../backends/shared.js';
import {
  createDatabase,
  type Database,
  ENGINES,
  type EngineName,
  isAvailable,
  knexConfig,
} from '../databases/index.js';
import type { Backend } from '../property/backend.js';
import { defineResources, type Resources } from '../property/resources.js';
import { type Column, TABLE_NAMES, TABLES } from '../property/tables.js';
import type { World } from '../property/world.js';
import { Random } from '../random.js';
import { CLIENTS, type Client } from './clients.js';
import { type Form, type Forms, formOf, storedCell } from './form.js';
import { MYSQL_FORMS } from './mysql-forms.js';
import { POSTGRES_FORMS } from './postgres-forms.js';
import { SQLITE_FORMS } from './sqlite-forms.js';
import { canHold, hasRequiredNulls, isNarrow } from './worlds.js';

const FORMS: Readonly<Record<EngineName, Forms>> = {
  sqlite: SQLITE_FORMS,
  postgres: POSTGRES_FORMS,
  mysql: MYSQL_FORMS,
};

/** An index can change an engine's answer, so every column of these kinds has one. */
const INDEXED_KINDS = [
  'int',
  'bigint',
  'decimal',
  'double',
  'boolean',
  'uuid',
  'date',
  'datetime',
  'time',
  'enum',
];

/** The options of a database in Windows-1252. */
const NARROW_DATABASES: Readonly<Partial<Record<EngineName, string>>> = {
  postgres: "TEMPLATE template0 ENCODING 'WIN1252' LOCALE 'C'",
  mysql: 'CHARACTER SET latin1',
};

type FormOf = (column: Column) => Form;

async function createTables(knex: Knex, formFor: FormOf): Promise<void> {
  for (const name of TABLE_NAMES) {
    const columns = TABLES[name];
    await knex.schema.createTable(name, (table) => {
      for (const column of columns) {
        const constraint = column.nullable ? '' : ' NOT NULL';
        table.specificType(column.name, formFor(column).type + constraint);
        if (INDEXED_KINDS.includes(column.kind)) {
          table.index(column.name);
        }
      }
      table.primary(columns.filter(({ primary }) => primary).map((column) => column.name));
    });
  }
}

async function replaceRows(knex: Knex, world: World, formFor: FormOf): Promise<void> {
  for (const name of TABLE_NAMES) {
    await knex(name).del();
    for (const row of world[name]) {
      // A row draws its spellings by its key, and so keeps them while a failure is shrunk.
      const random = new Random(Number(row.id ?? row.bookId) * 31 + JSON.stringify(row).length);
      const cells = TABLES[name].map((column) => [
        column.name,
        storedCell(formFor(column), row[column.attribute], column.nullable, random),
      ]);
      await knex(name).insert(Object.fromEntries(cells));
    }
  }
}

async function oldBackend(
  name: string,
  database: Database,
  client: Client,
  variant: number,
): Promise<Backend> {
  const { engine } = database;
  const formFor: FormOf = (column) => formOf(FORMS[engine], column, variant);
  const knex = knexFactory(knexConfig(database));
  await createTables(knex, formFor);
  const newResources = (): Resources => defineResources(engine, (column) => formFor(column).field);
  let resources = newResources();
  let keepsClaims = true;
  return {
    name,
    gaps: gapsOf(engine, { canRegisterFunctions: !name.startsWith('sequelize') }),
    holds: (world) => canHold(engine, world),
    async load(world) {
      // New fields have no hints from earlier pages, so each round also takes a first request's plans.
      resources = newResources();
      keepsClaims = !hasRequiredNulls(world);
      await knex.transaction(async (transaction) => {
        if (engine === 'mysql') {
          await transaction.raw("SET sql_mode = 'ALLOW_INVALID_DATES'");
        }
        await replaceRows(transaction, world, formFor);
      });
    },
    paginate: (request) => client.paginate(resources[request.resource], request),
    // An attached order believes `nullable: false`.
    get attach() {
      if (!keepsClaims) {
        return undefined;
      }
      return async (request: Parameters<Backend['paginate']>[0]): Promise<unknown[][]> => {
        const resource = resources[request.resource];
        const rows = await client.attach(resource, request);
        return rows.map((row) => resource.key.map(({ column }) => row[column]));
      };
    },
    sql: (request) => client.sql(resources[request.resource], request),
    async close() {
      await client.close();
      await knex.destroy();
      await database.drop();
    },
  };
}

/**
 * Each ORM on each engine that is available, over tables with odd forms and values that have no
 * reading, and on the servers also in Windows-1252. `isWanted` is given names such as `knex/sqlite`, and by default takes all.
 */
export async function openOldBackends(
  isWanted: (name: string) => boolean = () => true,
): Promise<Backend[]> {
  const backends: Backend[] = [];
  for (const engine of ENGINES.filter(isAvailable)) {
    for (const [variant, [orm, connect]] of Object.entries(CLIENTS).entries()) {
      const name = `${orm}/${engine}`;
      if (!isWanted(name)) {
        continue;
      }
      const database = await createDatabase(engine);
      backends.push(await oldBackend(name, database, await connect(database), variant));
      if (NARROW_DATABASES[engine] !== undefined) {
        const narrow = await createDatabase(engine, NARROW_DATABASES[engine]);
        const backend = await oldBackend(`${name} in 1252`, narrow, await connect(narrow), variant);
        backends.push(Object.assign(backend, { holds: isNarrow }));
      }
    }
  }
  return backends;
}
