// What a model tells of its relations and its uuids.
import * as forSequelize from '@filterspec/sequelize';
import * as forTypeOrm from '@filterspec/typeorm';
import { DataTypes } from 'sequelize';
import { expect, test } from 'vitest';
import { connectSequelize } from '../../src/backends/sequelize.js';
import { createTable, eachEngine, idsOf, type Seed } from '../support/databases.js';
import { typeOrmsFor } from './support/typeorm.js';

const UUID = 'a1111111-2222-4333-8444-5555555555ee';
const CASELESS = { sqlite: 'text COLLATE NOCASE', postgres: 'citext', mysql: 'varchar(2)' };
const BYTES = { sqlite: 'blob', postgres: 'bytea', mysql: 'binary' } as const;

const seed: Seed = async (knex, engine) => {
  if (engine === 'postgres') {
    await knex.raw('CREATE EXTENSION IF NOT EXISTS citext');
  }
  const token = engine === 'mysql' ? 'binary(16)' : BYTES[engine];
  const bytes = Buffer.from(UUID.replaceAll('-', ''), 'hex');
  await createTable(knex, 'lands', { code: CASELESS[engine], token }, [['US', bytes]]);
  await createTable(knex, 'towns', { land_code: CASELESS[engine] }, [['us'], ['US']]);
};

const options = {
  fields: { id: true, token: { type: 'uuid' } },
  relations: { towns: { fields: ['id'] } },
} as const;
const request = `filter=token eq '${UUID}'&include=towns`;

eachEngine(seed, (store) => {
  const CASES = [
    [true, [1, 2]],
    [false, [2]],
  ] as const;

  test.each(CASES)('Sequelize with constraints: %s', async (constraints, ids) => {
    const sequelize = connectSequelize(store.database);
    const settings = { timestamps: false };
    const Land = sequelize.define(
      'land',
      { code: DataTypes.STRING, token: DataTypes.BLOB },
      settings,
    );
    const Town = sequelize.define('town', {}, settings);
    Land.hasMany(Town, { sourceKey: 'code', foreignKey: 'land_code', constraints });
    const lands = forSequelize.resourceFromModel(Land, options);
    const { data } = await forSequelize
      .paginate(Land, lands, request)
      .finally(() => sequelize.close());
    expect(data[0].token).toBe(UUID);
    expect(idsOf(data[0].towns)).toEqual(ids);
  });

  test('check passes over an unlisted association whose columns have no type', async () => {
    const sequelize = connectSequelize(store.database);
    const Land = sequelize.define('land', { token: DataTypes.BLOB }, { timestamps: false });
    Land.hasMany(Land, { as: 'twins', sourceKey: 'token', foreignKey: 'token' });
    const lands = forSequelize.resourceFromModel(Land, { fields: ['id'] });
    const { errors } = await forSequelize.check(Land, lands).finally(() => sequelize.close());
    expect(errors).toEqual([]);
  });

  for (const { name, module, connect } of typeOrmsFor(store.engine)) {
    test.runIf(store.engine === 'postgres')(
      `${name} sorts by a uuid key beside DISTINCT ON`,
      async () => {
        await store.knex.raw(
          `CREATE TABLE IF NOT EXISTS parts AS SELECT CAST('${UUID}' AS uuid) AS id`,
        );
        const Part = new module.EntitySchema({
          name: 'parts',
          columns: { id: { type: 'uuid', primary: true } },
        });
        const source = await connect(store.database, { entities: [Part] });
        const repository = source.getRepository(Part);
        const parts = forTypeOrm.resourceFromEntity(repository, { fields: ['id'] });
        const builder = repository.createQueryBuilder('p').distinctOn(['p.id']);
        const rows = await forTypeOrm
          .applyFilter(builder, parts, 'sort=-id')
          .getMany()
          .finally(() => source.destroy());
        expect(idsOf(rows)).toEqual([UUID]);
      },
    );

    test.each(CASES)(`${name} with constraints: %s`, async (createForeignKeyConstraints, ids) => {
      const id = { type: Number, primary: true };
      const Land = new module.EntitySchema({
        name: 'lands',
        columns: { id, code: { type: String }, token: { type: BYTES[store.engine] } },
        relations: { towns: { type: 'one-to-many', target: 'towns', inverseSide: 'land' } },
      });
      const joinColumn = { name: 'land_code', referencedColumnName: 'code' };
      const Town = new module.EntitySchema({
        name: 'towns',
        columns: { id },
        relations: {
          land: { type: 'many-to-one', target: 'lands', joinColumn, createForeignKeyConstraints },
        },
      });
      const source = await connect(store.database, { entities: [Land, Town] });
      const repository = source.getRepository(Land);
      const lands = forTypeOrm.resourceFromEntity(repository, options);
      const { data } = await forTypeOrm
        .paginate(repository, lands, request)
        .finally(() => source.destroy());
      expect(data[0].token).toBe(UUID);
      expect(idsOf(data[0].towns)).toEqual(ids);
    });
  }
});
