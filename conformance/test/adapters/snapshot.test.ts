// Another connection writes before each statement of a request.
import { defineResource } from '@filterspec/core';
import * as forKnex from '@filterspec/knex';
import * as forSequelize from '@filterspec/sequelize';
import * as forTypeOrm from '@filterspec/typeorm';
import knexFactory from 'knex';
import { DataTypes, Sequelize } from 'sequelize';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connectSequelize } from '../../src/backends/sequelize.js';
import { createDatabase, type Database, knexConfig } from '../../src/databases/index.js';
import { createTable, eachEngine, type Seed } from '../support/databases.js';
import { typeOrmsFor } from './support/typeorm.js';

const seed: Seed = async (knex, engine) => {
  if (engine === 'sqlite') {
    await knex.raw('PRAGMA journal_mode = WAL');
  }
  await createTable(knex, 'counters', { n: 'integer' }, [[0], [0]]);
};

const counters = defineResource({
  table: 'counters',
  fields: { id: 'integer', n: 'integer' },
  relations: { self: { one: () => counters, on: { id: 'id' } } },
  facets: true,
});

const broken = defineResource({ table: 'counters', fields: { id: 'integer', missing: 'integer' } });

const REQUEST = 'limit=1&count=true&include=self&facets=n';

/** The different values of `n` that one response has seen. */
const momentsIn = ({ data: [row], facets }) => new Set([row.n, row.self.n, facets.n[0].value]).size;

const isRead = (text: unknown) => /^\s*SELECT/i.test(String(text));

interface Reader {
  paginate(resource: object, options: object): Promise<never>;
  /** Writes through the connection that the requests use. */
  write(): Promise<unknown>;
  /** Runs a request in the caller's transaction, after that has set `n` to -1. */
  inTransaction(): Promise<{ data: object[] }>;
}

type Connect = (database: Database, beforeRead: () => Promise<unknown>) => Promise<Reader>;

const knexReader: Connect = async (database, beforeRead) => {
  const knex = knexFactory({ ...knexConfig(database), pool: { min: 0, max: 1 } });
  onTestFinished(() => knex.destroy());
  const { query } = knex.client;
  knex.client.query = async function (connection, statement) {
    await (isRead(statement.sql) && beforeRead());
    return query.call(this, connection, statement);
  };
  return {
    paginate: (resource, options) =>
      forKnex.paginate(knex('counters'), resource, resource === broken ? '' : REQUEST, options),
    write: () => knex('counters').update({ n: 0 }),
    async inTransaction() {
      const transaction = await knex.transaction();
      await transaction('counters').update({ n: -1 });
      return forKnex
        .paginate(transaction('counters'), counters, 'limit=1', { snapshot: true })
        .finally(() => transaction.rollback());
    },
  };
};

const sequelizeReader: Connect = async (database, beforeRead) => {
  const sequelize = connectSequelize(database);
  onTestFinished(() => sequelize.close());
  sequelize.addHook(
    'beforeQuery',
    async ({ type }) => void (await (type === 'SELECT' && beforeRead())),
  );
  const model = sequelize.define('counter', { n: DataTypes.INTEGER }, { timestamps: false });
  return {
    paginate: (resource, options) =>
      forSequelize.paginate(model, resource, resource === broken ? '' : REQUEST, options),
    write: () => model.update({ n: 0 }, { where: {} }),
    async inTransaction() {
      const transaction = await sequelize.transaction();
      await model.update({ n: -1 }, { where: {}, transaction });
      return forSequelize
        .paginate(model, counters, 'limit=1', { snapshot: true, transaction })
        .finally(() => transaction.rollback());
    },
  };
};

function typeOrmReader({ connect }): Connect {
  return async (database, beforeRead) => {
    const dataSource = await connect(database, { poolSize: 1 });
    onTestFinished(() => dataSource.destroy());
    // TypeORM 0.3 does not wait for a subscriber's `beforeQuery` on SQLite.
    const { createQueryRunner } = dataSource;
    dataSource.createQueryRunner = (mode) => {
      const runner = createQueryRunner.call(dataSource, mode);
      const { query } = Object.getPrototypeOf(runner);
      runner.query = async (text, ...rest) => {
        await (isRead(text) && beforeRead());
        return query.call(runner, text, ...rest);
      };
      return runner;
    };
    const source = (from) => from.createQueryBuilder().from('counters', 'c');
    return {
      paginate: (resource, options) =>
        forTypeOrm.paginate(
          source(dataSource),
          resource,
          resource === broken ? '' : REQUEST,
          options,
        ),
      write: () => dataSource.query('UPDATE counters SET n = 0'),
      async inTransaction() {
        const runner = dataSource.createQueryRunner();
        await runner.startTransaction();
        await runner.query('UPDATE counters SET n = -1');
        const page = await forTypeOrm.paginate(source(runner.manager), counters, 'limit=1', {
          snapshot: true,
        });
        await runner.rollbackTransaction().finally(() => runner.release());
        return page;
      },
    };
  };
}

eachEngine(seed, (store) => {
  const readers: [string, Connect][] = [
    ['knex', knexReader],
    ['sequelize', sequelizeReader],
    ...typeOrmsFor(store.engine).map((typeOrm): [string, Connect] => [
      typeOrm.name,
      typeOrmReader(typeOrm),
    ]),
  ];

  describe.each(readers)('%s', (name, connect) => {
    /**
     * A database with a writer. Two copies of SQLite in one process would break each other's locks.
     */
    async function open(writesBeforeReads: boolean) {
      const database = await createDatabase(store.engine);
      const driver =
        store.engine === 'sqlite' && /sequelize|sqlite3/.test(name) ? { client: 'sqlite3' } : {};
      const writer = knexFactory({ ...knexConfig(database), ...driver });
      onTestFinished(() => writer.destroy().then(database.drop));
      await seed(writer, store.engine);
      const reader = await connect(
        database,
        async () => writesBeforeReads && writer('counters').increment('n'),
      );
      return { writer, reader };
    }

    test('the page, its includes and its facets agree only in a snapshot', async () => {
      const { reader } = await open(true);
      expect(momentsIn(await reader.paginate(counters, {}))).toBe(3);
      expect(momentsIn(await reader.paginate(counters, { snapshot: true }))).toBe(1);
    });

    test('the connection can write again afterwards, also after an error', async () => {
      const { writer, reader } = await open(false);
      await expect(reader.paginate(broken, { snapshot: true })).rejects.toThrow('missing');
      await Promise.all([1, 2, 3].map(() => reader.paginate(counters, { snapshot: true })));
      await writer('counters').increment('n');
      await reader.write();
      expect(await writer('counters').pluck('n')).toEqual([0, 0]);
    });

    test('the caller’s transaction is kept', async () => {
      const { writer, reader } = await open(false);
      expect((await reader.inTransaction()).data).toEqual([{ id: 1, n: -1 }]);
      expect(await writer('counters').where('n', -1)).toEqual([]);
    });
  });

  test.runIf(store.engine === 'postgres')('a snapshot is read-only', async () => {
    const source = store
      .knex('counters')
      .whereRaw("current_setting('transaction_read_only') = 'on'");
    expect((await forKnex.paginate(source, counters, '', { snapshot: true })).data).toHaveLength(2);
    expect((await forKnex.paginate(source, counters, '')).data).toHaveLength(0);
  });

  test.runIf(store.engine !== 'sqlite')('a lock and a bare connection are refused', async () => {
    const page = (source) => forKnex.paginate(source, counters, '', { snapshot: true });
    await expect(page(store.knex('counters').forUpdate())).rejects.toThrow('cannot take a lock');
    const connection = await store.knex.client.acquireConnection();
    onTestFinished(() => store.knex.client.releaseConnection(connection));
    await expect(page(store.knex('counters').connection(connection))).rejects.toThrow(
      'its own connection()',
    );
  });
});

test('on a connection that all requests share, a write through it starts the request again', async () => {
  const sequelize = new Sequelize({ dialect: 'sqlite', logging: false });
  onTestFinished(() => sequelize.close());
  const model = sequelize.define('counter', { n: DataTypes.INTEGER }, { timestamps: false });
  await sequelize.sync();
  await model.bulkCreate([{ n: 0 }, { n: 0 }]);
  let writes = 4;
  sequelize.addHook('beforeQuery', async ({ type }) => {
    await (type === 'SELECT' && writes-- > 0 && sequelize.query('UPDATE counters SET n = n + 1'));
  });
  expect(momentsIn(await forSequelize.paginate(model, counters, REQUEST, { snapshot: true }))).toBe(
    1,
  );
  writes = Number.POSITIVE_INFINITY;
  await expect(forSequelize.paginate(model, counters, REQUEST, { snapshot: true })).rejects.toThrow(
    'No snapshot',
  );
});

test.each(typeOrmsFor('sqlite'))(
  '$name still undoes a failed save that runs beside a snapshot',
  async ({ module, connect }) => {
    const id = { type: Number, primary: true };
    const entities = [
      {
        name: 'counters',
        columns: { id, n: { type: Number } },
        relations: {
          parts: { type: 'one-to-many', target: 'parts', inverseSide: 'of', cascade: true },
        },
      },
      {
        name: 'parts',
        columns: { id, n: { type: Number } },
        relations: { of: { type: 'many-to-one', target: 'counters' } },
      },
    ].map((entity) => new module.EntitySchema(entity));
    const dataSource = await connect(
      { engine: 'sqlite', url: ':memory:' },
      { entities, synchronize: true },
    );
    onTestFinished(() => dataSource.destroy());
    const repository = dataSource.getRepository('counters');
    for (let delay = 0; delay < 60; delay++) {
      const saving = repository
        .save({ id: 1, n: 0, parts: [{ id: 1, n: null }] })
        .catch(() => 'failed');
      for (let tick = 0; tick < delay; tick++) {
        await Promise.resolve();
      }
      await forTypeOrm.paginate(repository, counters, REQUEST, { snapshot: true });
      expect([await saving, await repository.count()]).toEqual(['failed', 0]);
    }
  },
);
