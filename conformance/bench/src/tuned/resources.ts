import { defineResource, type FieldDefinition, type Resource } from '@filterspec/core';

/** The values of an order's `status`. */
export const STATUSES = ['new', 'paid', 'packed', 'shipped', 'returned'] as const;

/**
 * The fields of an order, with what no ORM's model says: that `placedAt` is always text on SQLite,
 * and that `reference` has a binary collation on MariaDB.
 */
export function orderOptions(engine: string): Record<string, Partial<FieldDefinition>> {
  return {
    id: {},
    customerId: {},
    status: { type: 'enum', values: STATUSES },
    total: {},
    quantity: {},
    placedAt: engine === 'sqlite' ? { storage: 'text' } : {},
    reference: engine === 'mysql' ? { collation: 'database' } : {},
    tracking: {},
    note: {},
  };
}

/** The orders, declared without a model. `options` adds to the definitions of their fields. */
export function defineOrders(options: Record<string, Partial<FieldDefinition>> = {}): Resource {
  const customers = defineResource({
    table: 'customers',
    fields: { id: 'integer', email: { type: 'string', nullable: false, length: 60 } },
  });
  const items = defineResource({
    table: 'items',
    fields: { id: 'integer', productId: { type: 'integer', column: 'product_id' } },
  });
  const required = { nullable: false } as const;
  const fields: Record<string, FieldDefinition> = {
    id: { type: 'integer' },
    customerId: { ...required, type: 'integer', column: 'customer_id' },
    status: { ...required, type: 'string' },
    total: { ...required, type: 'decimal', scale: 2 },
    quantity: { ...required, type: 'integer' },
    placedAt: { ...required, type: 'datetime', column: 'placed_at' },
    reference: { ...required, type: 'string', length: 20 },
    tracking: { ...required, type: 'string', length: 20 },
    note: { type: 'string', length: 60 },
  };
  return defineResource({
    table: 'orders',
    fields: Object.fromEntries(
      Object.entries(fields).map(([name, field]) => [name, { ...field, ...options[name] }]),
    ),
    relations: {
      customer: { one: customers, on: { customer_id: 'id' } },
      items: { many: items, on: { id: 'order_id' } },
    },
  });
}
