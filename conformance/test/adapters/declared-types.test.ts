// A model knows its columns' types, so a field that is given another needs no storage hint.
import * as forSequelize from '@filterspec/sequelize';
import * as forTypeOrm from '@filterspec/typeorm';
import { DataTypes } from 'sequelize';
import { expect, onTestFinished, test } from 'vitest';
import { connectSequelize } from '../../src/backends/sequelize.js';
import { createTable, eachEngine, idsOf, type Seed } from '../support/databases.js';
import { eachTypeOrm } from './support/typeorm.js';

const seed: Seed = async (knex, engine) => {
  const columns = {
    code: 'varchar(9)',
    seen: 'integer',
    born: 'date',
    tags: 'text',
    meta: 'text',
    sizes: engine === 'mysql' ? "set('s', 'm')" : 'text',
    price: engine === 'postgres' ? 'money' : 'decimal(8, 2)',
  };
  await createTable(knex, 'things', columns, [
    ['10', 1710064800, '2024-03-10', '1,2', '{"a": 1}', 's,m', '1234.5'],
    ['x', null, null, '', '{"a"', '', '5'],
  ]);
};

const FIELDS = {
  id: true,
  code: { type: 'integer' },
  seen: { type: 'datetime', storage: 'epoch-s' },
  meta: { type: 'json' },
} as const;

const ROWS = [
  { id: 1, code: 10, seen: '2024-03-10T10:00:00.000Z', meta: { a: 1 } },
  { id: 2, code: null, seen: null, meta: null },
];

const FILTER = 'filter=code gt 9 and seen eq 2024-03-10 and meta.a eq 1';
const MISFIT = /^The column "born" of "things" has the type date, which cannot be read as float/i;

eachEngine(seed, (store) => {
  test('Sequelize reads a column as the type that it is given, or refuses', async () => {
    const sequelize = connectSequelize(store.database);
    onTestFinished(() => sequelize.close());
    const { STRING, INTEGER, DATEONLY, TEXT } = DataTypes;
    const attributes = { code: STRING, seen: INTEGER, born: DATEONLY, meta: TEXT, price: 'MONEY' };
    const Thing = sequelize.define('Thing', attributes, { tableName: 'things', timestamps: false });
    const page = (fields, input = '') =>
      forSequelize.paginate(Thing, forSequelize.resourceFromModel(Thing, { fields }), input);
    expect((await page(FIELDS)).data).toEqual(ROWS);
    expect(idsOf((await page(FIELDS, FILTER)).data)).toEqual([1]);
    expect((await page(['price'], 'filter=price gt 10')).data).toEqual([{ price: '1234.5' }]);
    if (store.engine !== 'sqlite') {
      expect(() => page({ born: { type: 'float' } })).toThrow(MISFIT);
    }
  });
});

const columnsFor = (engine: string) => ({
  id: { type: Number, primary: true },
  code: { type: String },
  seen: { type: Number, nullable: true },
  born: { type: 'date', nullable: true },
  tags: { type: 'simple-array' },
  meta: { type: 'simple-json' },
  ...(engine === 'mysql' ? { sizes: { type: 'set', enum: ['s', 'm'] } } : {}),
  ...(engine === 'postgres' ? { price: { type: 'money' } } : {}),
});

eachTypeOrm(
  seed,
  ({ EntitySchema }, engine) => ({
    entities: [new EntitySchema({ name: 'things', columns: columnsFor(engine) as never })],
  }),
  (connected, engine) => {
    const resourceOf = (fields) =>
      forTypeOrm.resourceFromEntity(connected.dataSource.getRepository('things'), { fields });
    const rows = async (fields, input = '') => {
      const repository = connected.dataSource.getRepository('things');
      return (await forTypeOrm.paginate(repository, resourceOf(fields), input)).data;
    };

    test('a column is read as the type that it is given', async () => {
      expect(await rows(FIELDS)).toEqual(ROWS);
      expect(idsOf(await rows(FIELDS, FILTER))).toEqual([1]);
    });

    test.runIf(engine !== 'sqlite')('a type that it cannot serve is refused', () => {
      expect(() => resourceOf({ born: { type: 'float' } })).toThrow(MISFIT);
    });

    test('a simple-array is an array, unless it is declared a string', async () => {
      expect(await rows(['tags'])).toEqual([{ tags: ['1', '2'] }, { tags: [] }]);
      const integers = { tags: { type: 'array', items: 'integer' } };
      expect(await rows(integers, 'filter=tags has 2')).toEqual([{ tags: [1, 2] }]);
      expect(await rows({ tags: { type: 'string' } })).toEqual([{ tags: '1,2' }, { tags: '' }]);
    });

    test.runIf(engine === 'mysql')('a guard reads a list only if it is asked to', async () => {
      const repository = connected.dataSource.getRepository('things');
      const visible = async (sizes) => {
        const options = { fields: { id: true, sizes }, guard: "sizes has 'm'" } as const;
        const resource = forTypeOrm.resourceFromEntity(repository, options);
        return idsOf((await forTypeOrm.paginate(repository, resource, '')).data);
      };
      expect(await visible({ type: 'array', items: 'string' })).toEqual([]);
      expect(await visible({ type: 'array', items: 'string', storage: 'csv' })).toEqual([1]);
      expect(await visible(true)).toEqual([1]);
    });

    test.runIf(engine === 'mysql')('a set is an array of its members', async () => {
      expect(await rows(['sizes'], 'filter=sizes has m')).toEqual([{ sizes: ['s', 'm'] }]);
    });

    test.runIf(engine === 'postgres')('money is a decimal', async () => {
      expect(await rows(['price'], 'sort=price')).toEqual([{ price: '5' }, { price: '1234.5' }]);
    });
  },
);
