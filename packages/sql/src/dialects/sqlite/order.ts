import type { OrderDialect } from '../jobs/order.js';
import { orderedTime } from './time.js';

/** A uuid is text, which sorts as it is. A time's order depends on how it is stored. */
export const order: OrderDialect = {
  ordered(expression) {
    if (expression.type.type === 'uuid') {
      return expression.sql;
    }
    return orderedTime(expression);
  },
  nulls: { greatest: false, clause: true },
};
