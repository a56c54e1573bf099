import type { Resource } from '@filterspec/core';
import * as sequelizeAdapter from '@filterspec/sequelize';
import { DataTypes, Sequelize } from 'sequelize';
import type { Database } from '../../../dist/esm/databases/index.js';
import { connectSequelize, required } from '../connections.js';
import { type Orm, PAGE, RELATIONS } from './orm.js';
import { orderOptions } from './resources.js';

/** The shop through Sequelize. */
export function openSequelize(database: Database): Orm {
  const sequelize = connectSequelize(database);
  const Order = sequelize.define('orders', {
    customerId: required(DataTypes.INTEGER),
    status: required(DataTypes.STRING(10)),
    total: required(DataTypes.DECIMAL(10, 2)),
    quantity: required(DataTypes.INTEGER),
    placedAt: required(DataTypes.DATE(3)),
    reference: required(DataTypes.STRING(20)),
    tracking: required(DataTypes.STRING(20)),
    note: DataTypes.STRING(60),
  });
  const Customer = sequelize.define('customers', { email: required(DataTypes.STRING(60)) });
  const Item = sequelize.define('items', { productId: required(DataTypes.INTEGER) });
  Order.belongsTo(Customer, { as: 'customer', foreignKey: 'customerId' });
  Order.hasMany(Item, { as: 'items', foreignKey: 'orderId' });
  const orders: Resource = sequelizeAdapter.resourceFromModel(Order, {
    fields: orderOptions(database.engine),
    relations: RELATIONS,
  });
  return {
    name: 'Sequelize',
    paginate: (input) => sequelizeAdapter.paginate(Order, orders, input),
    async byHand({ where, values, order, count }) {
      const matching = { where: Sequelize.literal(where), replacements: [...values] };
      const data = await Order.findAll({
        ...matching,
        order: Sequelize.literal(order),
        limit: PAGE,
        raw: true,
      });
      if (!count) {
        return { data, page: {} };
      }
      return { data, page: { total: await Order.count(matching) } };
    },
    close: () => sequelize.close(),
  };
}
