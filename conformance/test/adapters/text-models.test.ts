// What a model says about a string's column is enough for `applyFilter` and `toFindOptions`.
import * as forSequelize from '@filterspec/sequelize';
import * as forTypeOrm from '@filterspec/typeorm';
import { DataTypes } from 'sequelize';
import { expect, onTestFinished, test } from 'vitest';
import { connectSequelize } from '../../src/backends/sequelize.js';
import type { EngineName } from '../../src/databases/index.js';
import { eachEngine, idsOf, type Seed } from '../support/databases.js';
import { eachTypeOrm } from './support/typeorm.js';

const LEVELS = ['low', 'medium', 'high'];

const seed: Seed = async (knex, engine) => {
  await knex.schema.createTable('pages', (table) => {
    table.integer('id').primary();
    table.binary('title');
    table.enu('level', LEVELS, { useNative: true, enumName: 'level' });
    table.specificType('words', engine === 'postgres' ? 'tsvector' : 'text');
  });
  await knex('pages').insert([
    { id: 1, title: Buffer.from('Émile'), level: 'high', words: 'red:1 fox:2' },
    { id: 2, title: Buffer.from([0xff]), level: 'low', words: 'dog:1' },
    { id: 3, title: Buffer.from('Zoe'), level: 'medium', words: 'fox:1' },
  ]);
};

function fieldsFor(engine: EngineName) {
  return {
    id: true,
    title: { type: 'string', ...(engine === 'postgres' && { storage: 'binary' }) },
    level: { type: 'string', collation: 'database' },
    ...(engine === 'postgres' && { words: { capabilities: ['fulltext'] } }),
  } as const;
}

async function expectRows(engine: EngineName, ids: (input: object) => Promise<unknown[]>) {
  expect(await ids({ sort: 'title' })).toEqual([3, 1, 2]);
  expect(await ids({ filter: "title startswith 'É' or title is null" })).toEqual([1, 2]);
  if (engine !== 'sqlite') {
    expect(await ids({ filter: "level > 'low' and level != 'none'", sort: 'level' })).toEqual([
      3, 1,
    ]);
  }
  if (engine === 'postgres') {
    expect(await ids({ filter: `words search '"red fox"'` })).toEqual([1]);
  }
}

/** The column of `level` is an enum, which PostgreSQL cannot compare with `none`. */
const WITH_DEFAULT = {
  fields: { id: true, level: { type: 'string' } },
  collation: 'database',
} as const;
const BY_LEVEL = { filter: "level != 'none'", sort: 'level' };

eachEngine(seed, (store) => {
  test('a Sequelize model', async () => {
    const sequelize = connectSequelize(store.database);
    onTestFinished(() => sequelize.close());
    const attributes = {
      title: DataTypes.BLOB,
      level: DataTypes.ENUM(...LEVELS),
      words: store.engine === 'postgres' ? DataTypes.TSVECTOR : DataTypes.TEXT,
    };
    const Page = sequelize.define('Page', attributes, { tableName: 'pages', timestamps: false });
    const pages = forSequelize.resourceFromModel(Page, { fields: fieldsFor(store.engine) });
    await expectRows(store.engine, async (input) =>
      idsOf(await Page.findAll(forSequelize.toFindOptions(Page, pages, input))),
    );
    const collated = forSequelize.resourceFromModel(Page, WITH_DEFAULT);
    const found = await Page.findAll(forSequelize.toFindOptions(Page, collated, BY_LEVEL));
    expect(idsOf(found)).toEqual([1, 2, 3]);
  });
});

eachTypeOrm(
  seed,
  ({ EntitySchema }, engine) => {
    const columns = {
      id: { type: Number, primary: true },
      title: { type: engine === 'postgres' ? 'bytea' : 'blob', nullable: true },
      level: { type: 'simple-enum', enum: LEVELS },
      words: { type: engine === 'postgres' ? 'tsvector' : 'text' },
    } as const;
    return { entities: [new EntitySchema({ name: 'pages', columns })] };
  },
  (connected, engine) => {
    test('a TypeORM entity', async () => {
      const repository = connected.dataSource.getRepository('pages');
      const pages = forTypeOrm.resourceFromEntity(repository, { fields: fieldsFor(engine) });
      await expectRows(engine, async (input) =>
        idsOf(
          await forTypeOrm.applyFilter(repository.createQueryBuilder(), pages, input).getMany(),
        ),
      );
      const collated = forTypeOrm.resourceFromEntity(repository, WITH_DEFAULT);
      const query = forTypeOrm.applyFilter(repository.createQueryBuilder(), collated, BY_LEVEL);
      expect(idsOf(await query.getMany())).toEqual([1, 2, 3]);
    });
  },
);
