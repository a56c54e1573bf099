import type { OrderDialect } from '../jobs/order.js';

/** Uuids, dates and times have types of their own, which sort by their meaning. */
export const order: OrderDialect = {
  ordered: (expression) => expression.sql,
  nulls: { greatest: true, clause: true },
};
