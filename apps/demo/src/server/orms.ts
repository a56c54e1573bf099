// Three ORMs on one database, so that the demo can compare them. An application needs one.
import connectKnex, { type Knex } from 'knex';
import { type Model, type ModelStatic, Sequelize } from 'sequelize';
import { DataSource, EntitySchema, type Repository } from 'typeorm';
import { albums } from './resources.js';

/** Where a query of the albums starts, in each ORM. */
export interface Orms {
  /** The engine's name. */
  readonly database: string;
  readonly knex: Knex;
  readonly model: ModelStatic<Model>;
  readonly repository: Repository<{ id: number }>;
  close(): Promise<unknown>;
}

/** The resource names every column and join, so the models need only their table. */
const entity = new EntitySchema<{ id: number }>({
  name: 'Album',
  tableName: albums.table,
  columns: { id: { type: Number, primary: true } },
});

/**
 * Connects each ORM. `url` starts with `postgres://` or `mysql://`, or is the path of a SQLite
 * file. It throws for any other scheme.
 */
export async function connect(url: string): Promise<Orms> {
  const { database, knex, sequelize, typeorm } = createClients(url);
  await typeorm.initialize();
  return {
    database,
    knex,
    model: sequelize.define('Album', {}, { tableName: albums.table, timestamps: false }),
    repository: typeorm.getRepository(entity),
    close: () => Promise.all([knex.destroy(), sequelize.close(), typeorm.destroy()]),
  };
}

type Clients = Pick<Orms, 'database' | 'knex'> & {
  readonly sequelize: Sequelize;
  readonly typeorm: DataSource;
};

const SERVERS = {
  postgres: { database: 'PostgreSQL', knexClient: 'pg' },
  mysql: { database: 'MariaDB or MySQL', knexClient: 'mysql2' },
};

function createClients(url: string): Clients {
  const hasScheme = /^\w+:\/\//.test(url);
  if (hasScheme) {
    return forServer(url);
  }
  return forFile(url);
}

function forFile(filename: string): Clients {
  return {
    database: 'SQLite',
    knex: connectKnex({
      client: 'better-sqlite3',
      connection: { filename },
      useNullAsDefault: true,
    }),
    sequelize: new Sequelize({ dialect: 'sqlite', storage: filename, logging: false }),
    typeorm: new DataSource({ type: 'better-sqlite3', database: filename, entities: [entity] }),
  };
}

function forServer(given: string): Clients {
  const url = given.replace(/^postgresql:/, 'postgres:').replace(/^mariadb:/, 'mysql:');
  const type = url.slice(0, url.indexOf(':'));
  if (type !== 'postgres' && type !== 'mysql') {
    throw new Error('A database URL starts with postgres:// or mysql://.');
  }
  const { database, knexClient } = SERVERS[type];
  return {
    database,
    knex: connectKnex({ client: knexClient, connection: url }),
    sequelize: new Sequelize(url, { logging: false }),
    typeorm: new DataSource({ type, url, entities: [entity] }),
  };
}
