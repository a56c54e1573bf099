import type { Resource } from '@filterspec/core';
import * as sequelizeAdapter from '@filterspec/sequelize';
import { DataTypes, Sequelize } from 'sequelize';
import type { Database } from '../../dist/esm/databases/index.js';
import type { Orm } from './orm.js';
import { PAGE, RELATIONS } from './orm.js';
import { orderOptions } from './resources.js';

export function openSequelize({ engine, url }: Database): Orm {
  const settings = { logging: false, define: { timestamps: false, underscored: true } } as const;
  const sequelize =
    engine === 'sqlite'
      ? new Sequelize({ ...settings, dialect: 'sqlite', storage: url })
      : new Sequelize(url, settings);
  const required = (type: DataTypes.DataType): { type: DataTypes.DataType; allowNull: false } => ({
    type,
    allowNull: false,
  });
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
  Order.belongsTo(sequelize.define('customers', { email: required(DataTypes.STRING(60)) }), {
    as: 'customer',
    foreignKey: 'customerId',
  });
  Order.hasMany(sequelize.define('items', { productId: required(DataTypes.INTEGER) }), {
    as: 'items',
    foreignKey: 'orderId',
  });
  const orders: Resource = sequelizeAdapter.resourceFromModel(Order, {
    fields: orderOptions(engine),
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
      return { data, page: { total: count ? await Order.count(matching) : undefined } };
    },
    close: () => sequelize.close(),
  };
}
