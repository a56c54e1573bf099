import * as knexAdapter from '@filterspec/knex';
import knexFactory from 'knex';
import type { ObjectLiteral } from 'typeorm';
import { type Database, knexConfig } from '../../../dist/esm/databases/index.js';
import { type Orm, PAGE } from './orm.js';
import { defineOrders, orderOptions } from './resources.js';

/** The shop through Knex. */
export function openKnex(database: Database): Orm {
  const knex = knexFactory(knexConfig(database));
  const orders = defineOrders(orderOptions(database.engine));
  return {
    name: 'Knex',
    paginate: (input) => knexAdapter.paginate(knex('orders'), orders, input),
    async byHand({ where, values, order, count }) {
      const matching = (): ReturnType<typeof knex> =>
        knex('orders').whereRaw(where, values as string[]);
      const data = (await matching().orderByRaw(order).limit(PAGE)) as ObjectLiteral[];
      if (!count) {
        return { data, page: {} };
      }
      const [counted] = (await matching().count({ total: '*' })) as ObjectLiteral[];
      return { data, page: { total: Number(counted?.total) } };
    },
    close: () => knex.destroy(),
  };
}
