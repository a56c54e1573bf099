import type { Resource } from '@filterspec/core';
import * as typeormAdapter from '@filterspec/typeorm';
import {
  DataSource,
  type DataSourceOptions,
  EntitySchema,
  type ObjectLiteral,
  type Repository,
} from 'typeorm';
import type { Database } from '../../dist/esm/databases/index.js';
import type { Orm } from './orm.js';
import { PAGE, RELATIONS } from './orm.js';
import { orderOptions } from './resources.js';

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
    new EntitySchema<ObjectLiteral>({
      name: 'customers',
      columns: { id, email: { type: 'varchar', length: 60 } },
    }),
    new EntitySchema<ObjectLiteral>({
      name: 'items',
      columns: { id, productId: { type: 'integer', name: 'product_id' } },
      relations: {
        order: { type: 'many-to-one', target: 'orders', joinColumn: { name: 'order_id' } },
      },
    }),
  ];
  const connection =
    engine === 'sqlite' ? { type: 'better-sqlite3', database: url } : { type: engine, url };
  const dataSource = await new DataSource({
    ...connection,
    entities,
  } as DataSourceOptions).initialize();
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
      for (const term of order.split(', ')) {
        page.addOrderBy(term.replace(' DESC', ''), term.endsWith(' DESC') ? 'DESC' : 'ASC');
      }
      const data = await page.getRawMany();
      return {
        data,
        page: {
          total: count
            ? Number((await matching.select('COUNT(*)', 'total').getRawOne()).total)
            : undefined,
        },
      };
    },
    close: () => dataSource.destroy(),
  };
}
