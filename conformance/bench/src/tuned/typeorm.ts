import type { Resource } from '@filterspec/core';
import * as typeormAdapter from '@filterspec/typeorm';
import { EntitySchema, type ObjectLiteral, type Repository } from 'typeorm';
import type { Database, EngineName } from '../../../dist/esm/databases/index.js';
import { connectTypeOrm, numberPlaceholders } from '../connections.js';
import { type Answer, type HandWritten, type Orm, PAGE, RELATIONS } from './orm.js';
import { orderOptions } from './resources.js';

/** With the repository of the orders, which `nestjs-paginate` takes. */
export interface TypeOrm extends Orm {
  readonly repository: Repository<ObjectLiteral>;
}

function defineEntities(engine: EngineName): EntitySchema<ObjectLiteral>[] {
  const id = { type: 'integer', primary: true } as const;
  return [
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
}

async function runByHand(
  repository: Repository<ObjectLiteral>,
  { where, values, order, count }: HandWritten,
): Promise<Answer> {
  const parameters = Object.fromEntries(values.map((value, i) => [`v${i}`, value]));
  const matching = repository.createQueryBuilder('orders').where(
    numberPlaceholders(where, (index) => `:v${index}`),
    parameters,
  );
  const page = matching.clone().select('orders.*').limit(PAGE);
  for (const term of order.split(', ')) {
    const direction = term.endsWith(' DESC') ? 'DESC' : 'ASC';
    page.addOrderBy(term.replace(' DESC', ''), direction);
  }
  const data = await page.getRawMany();
  if (!count) {
    return { data, page: {} };
  }
  const { total } = await matching.select('COUNT(*)', 'total').getRawOne();
  return { data, page: { total: Number(total) } };
}

/** The shop through TypeORM. */
export async function openTypeOrm(database: Database): Promise<TypeOrm> {
  const { engine } = database;
  const dataSource = await connectTypeOrm(database, defineEntities(engine));
  const repository = dataSource.getRepository<ObjectLiteral>('orders');
  const orders: Resource = typeormAdapter.resourceFromEntity(repository, {
    fields: orderOptions(engine),
    relations: RELATIONS,
  });
  return {
    name: 'TypeORM',
    repository,
    paginate: (input) => typeormAdapter.paginate(repository, orders, input),
    byHand: (query) => runByHand(repository, query),
    close: () => dataSource.destroy(),
  };
}
