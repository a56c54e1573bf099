import type { Page, Resource } from '@filterspec/core';
import * as knexAdapter from '@filterspec/knex';
import * as sequelizeAdapter from '@filterspec/sequelize';
import * as typeormAdapter from '@filterspec/typeorm';
import knexFactory from 'knex';
import { DataTypes, Sequelize } from 'sequelize';
import { DataSource, type DataSourceOptions, EntitySchema, type ObjectLiteral, type Repository } from 'typeorm';
import { type Database, knexConfig } from '../../dist/esm/databases/index.js';
import { defineOrders, orderOptions } from './resources.js';

/** A query as a person would write it, over the table `orders`. `?` is a placeholder. */
export interface HandWritten {
  readonly where: string;
  readonly values: readonly unknown[];
  readonly order: string;
  readonly count?: boolean;
}

export interface Answer {
  readonly data: readonly ObjectLiteral[];
  readonly page: { readonly total?: number };
}

export interface Orm {
  readonly name: string;
  paginate(input: string, resource?: Resource): Promise<Page>;
  /** Plain rows, the quickest way that the ORM's builder has. */
  byHand(query: HandWritten): Promise<Answer>;
  close(): Promise<void>;
}

const PAGE = 50;
const RELATIONS = { customer: { fields: ['email'] }, items: { fields: ['productId'] } };

export function openKnex(database: Database): Orm {
  const knex = knexFactory(knexConfig(database));
  const orders = defineOrders(orderOptions(database.engine));
  return {
    name: 'Knex',
    paginate: (input, resource = orders) => knexAdapter.paginate(knex('orders'), resource, input),
    async byHand({ where, values, order, count }) {
      const matching = (): ReturnType<typeof knex> => knex('orders').whereRaw(where, values as string[]);
      const data = (await matching().orderByRaw(order).limit(PAGE)) as ObjectLiteral[];
      const [counted] = count ? ((await matching().count({ total: '*' })) as ObjectLiteral[]) : [];
      return { data, page: { total: counted && Number(counted.total) } };
    },
    close: () => knex.destroy(),
  };
}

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
      const data = await Order.findAll({ ...matching, order: Sequelize.literal(order), limit: PAGE, raw: true });
      return { data, page: { total: count ? await Order.count(matching) : undefined } };
    },
    close: () => sequelize.close(),
  };
}

export async function openTypeOrm({
  engine,
  url,
}: Database): Promise<Orm & { readonly repository: Repository<ObjectLiteral> }> {
  const id = { type: 'integer', primary: true } as const;
  const entities = [
    new EntitySchema<ObjectLiteral>({
      name: 'orders',
      columns: {
        id,
        customerId: { type: 'integer', name: 'customer_id' },
        status: { type: 'varchar', length: 10 },
        total: { type: 'decimal', precision: 10, scale: 2 },
        quantity: { type: 'integer' },
        placedAt: { type: engine === 'postgres' ? 'timestamptz' : 'datetime', name: 'placed_at' },
        reference: { type: 'varchar', length: 20 },
        tracking: { type: 'varchar', length: 20 },
        note: { type: 'varchar', length: 60, nullable: true },
      },
      relations: {
        customer: { type: 'many-to-one', target: 'customers', joinColumn: { name: 'customer_id' } },
        items: { type: 'one-to-many', target: 'items', inverseSide: 'order' },
      },
    }),
    new EntitySchema<ObjectLiteral>({ name: 'customers', columns: { id, email: { type: 'varchar', length: 60 } } }),
    new EntitySchema<ObjectLiteral>({
      name: 'items',
      columns: { id, productId: { type: 'integer', name: 'product_id' } },
      relations: { order: { type: 'many-to-one', target: 'orders', joinColumn: { name: 'order_id' } } },
    }),
  ];
  const connection = engine === 'sqlite' ? { type: 'better-sqlite3', database: url } : { type: engine, url };
  const dataSource = await new DataSource({ ...connection, entities } as DataSourceOptions).initialize();
  const repository = dataSource.getRepository<ObjectLiteral>('orders');
  const orders: Resource = typeormAdapter.resourceFromEntity(repository, {
    fields: orderOptions(engine),
    relations: RELATIONS,
  });
  return {
    name: 'TypeORM',
    repository,
    paginate: (input) => typeormAdapter.paginate(repository, orders, input),
    async byHand({ where, values, order, count }) {
      let next = 0;
      const condition = where.replaceAll('?', () => `:v${next++}`);
      const matching = repository
        .createQueryBuilder('orders')
        .where(condition, Object.fromEntries(values.map((value, i) => [`v${i}`, value])));
      const page = matching.clone().select('orders.*').limit(PAGE);
      for (const term of order.split(', '))
        page.addOrderBy(term.replace(' DESC', ''), term.endsWith(' DESC') ? 'DESC' : 'ASC');
      const data = await page.getRawMany();
      return {
        data,
        page: { total: count ? Number((await matching.select('COUNT(*)', 'total').getRawOne()).total) : undefined },
      };
    },
    close: () => dataSource.destroy(),
  };
}
