import type { EngineName } from '../../../dist/esm/databases/index.js';
import { dayOf } from '../engine-sql.js';
import { pick } from '../measure.js';
import type { HandWritten } from './orm.js';
import { SIZES, trackingOf } from './shop.js';

/**
 * A request, and the best query that we could write by hand for the same rows. Each round has other
 * values.
 */
export type QueryPair = (
  round: number,
  engine: EngineName,
) => readonly [request: string, byHand: HandWritten];

/** A million orders, a minute apart, fill 694 days. */
const DAYS_WITH_ORDERS = 690;
const NEWEST_FIRST = 'placed_at DESC, id DESC';

function byId(where: string, ...values: unknown[]): HandWritten {
  return { where, values, order: 'id' };
}

/** The requests of an ordinary list endpoint, by their names in the table of results. */
export const TYPICAL: Readonly<Record<string, QueryPair>> = {
  'Number equality': (round) => {
    const customer = pick(round, SIZES.customers) + 1;
    return [`filter=customerId eq ${customer}`, byId('customer_id = ?', customer)];
  },
  'String equality': (round) => {
    const tracking = trackingOf(pick(round, SIZES.orders) + 1);
    return [`filter=tracking eq '${tracking}'`, byId('tracking = ?', tracking)];
  },
  '30 ids': (round) => {
    const ids = Array.from({ length: 30 }, (_, i) => pick(round * 30 + i, SIZES.orders) + 1);
    return [
      `filter=id in (${ids.join(',')})`,
      byId(`id IN (${ids.map(() => '?').join(', ')})`, ...ids),
    ];
  },
  'Number range, sorted': (round) => {
    const low = pick(round, 900);
    return [
      `filter=total between ${low} and ${low + 50}&sort=total`,
      { where: 'total BETWEEN ? AND ?', values: [low, low + 50], order: 'total, id' },
    ];
  },
  'One day, newest first': (round) => {
    const day = pick(round, DAYS_WITH_ORDERS);
    return [
      `filter=placedAt eq ${dayOf(day)}&sort=-placedAt`,
      {
        where: 'placed_at >= ? AND placed_at < ?',
        values: [dayOf(day), dayOf(day + 1)],
        order: NEWEST_FIRST,
      },
    ];
  },
  'Status, newest first': (round) => {
    const day = dayOf(pick(round, DAYS_WITH_ORDERS) + 2);
    return [
      `filter=status eq paid and placedAt lt ${day}&sort=-placedAt`,
      { where: 'status = ? AND placed_at < ?', values: ['paid', day], order: NEWEST_FIRST },
    ];
  },
  'To-one relation': (round) => {
    const email = `user${pick(round, SIZES.customers) + 1}@example.com`;
    return [
      `filter=customer.email eq '${email}'`,
      byId('customer_id IN (SELECT id FROM customers WHERE email = ?)', email),
    ];
  },
  'To-many relation': (round) => {
    const product = pick(round, SIZES.products);
    return [
      `filter=items any (productId eq ${product})`,
      byId('id IN (SELECT order_id FROM items WHERE product_id = ?)', product),
    ];
  },
  '`or` and `not` with nulls': (round) => {
    const from = pick(round, 900_000);
    return [
      `filter=id gt ${from} and (quantity ge 9 or note is null) and not (status eq new)`,
      byId('id > ? AND (quantity >= 9 OR note IS NULL) AND status <> ?', from, 'new'),
    ];
  },
  'Caseless substring': (round, engine) => {
    const words = `door ${pick(round, 1999)} or`;
    const operator = engine === 'postgres' ? 'ILIKE' : 'LIKE';
    return [`filter=note icontains '${words}'`, byId(`note ${operator} ?`, `%${words}%`)];
  },
  'Range with a total': (round) => {
    const low = pick(round, 900);
    return [
      `filter=total between ${low} and ${low + 20}&sort=-total&count=true`,
      {
        where: 'total BETWEEN ? AND ?',
        values: [low, low + 20],
        order: 'total DESC, id DESC',
        count: true,
      },
    ];
  },
  'Prefix, sorted by string': (round, engine) => {
    const prefix = `r${1000 + pick(round, 1000)}`;
    const column = engine === 'postgres' ? 'reference COLLATE "C"' : 'reference';
    // SQLite's LIKE ignores case, so it cannot use an ordinary index, and GLOB can.
    const operator = engine === 'sqlite' ? 'GLOB' : 'LIKE';
    const wildcard = engine === 'sqlite' ? '*' : '%';
    return [
      `filter=reference startswith ${prefix}&sort=reference`,
      { where: `${column} ${operator} ?`, values: [prefix + wildcard], order: `${column}, id` },
    ];
  },
};

/**
 * Requests that need a special index to give the same rows on every engine, run without it. Each is
 * beside the nearest query that an ordinary index serves.
 */
export const UNINDEXED: Readonly<Record<string, QueryPair>> = {
  'A sort by code point, against the native order': () => [
    'sort=tracking',
    { where: '1 = 1', values: [], order: 'tracking, id' },
  ],
  '`ieq`, against native `=`': (round) => {
    const tracking = trackingOf(pick(round, SIZES.orders) + 1);
    return [`filter=tracking ieq '${tracking.toUpperCase()}'`, byId('tracking = ?', tracking)];
  },
};
