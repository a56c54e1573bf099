// A million orders, with their customers and items. Each engine computes the same rows in SQL.
import type { Database, EngineName } from '../../dist/esm/databases/index.js';
import { STATUSES } from './resources.js';

/** How many there are of each. */
export const SIZES = { orders: 1_000_000, customers: 100_000, items: 1_000_000, products: 5000 };

/** The time of the earliest order. The others follow a minute apart, but not in order of id. */
export const FIRST_ORDER = Date.UTC(2023, 0, 1);

/** Multipliers that scatter the numbers up to a million without repeating one. */
const STEPS = { time: 7919, reference: 104_729, tracking: 1_299_709 };

/** The tracking code that the SQL below gives to an order. */
export function trackingOf(id: number): string {
  return `t${1_000_000 + ((id * STEPS.tracking) % SIZES.orders)}`;
}

/** The SQL that differs between engines. */
interface EngineSql {
  /** A table whose column `n` counts from 1. */
  numbers(count: number): string;
  concat(...parts: string[]): string;
  minutesAfterFirstOrder(minutes: string): string;
  readonly timeType: string;
  /**
   * With `referenceIndex`, this gives `reference` the index that `filterspec explain` advises for
   * code-point order. The other indexes are ordinary ones.
   */
  readonly referenceCollation: string;
  readonly referenceIndex: string;
  readonly analyze: string;
}

function concatWithBars(...parts: string[]): string {
  return parts.map((part) => `(${part})`).join(' || ');
}

const ENGINE_SQL: Readonly<Record<EngineName, EngineSql>> = {
  sqlite: {
    numbers: (count) =>
      `(WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < ${count}) SELECT n FROM s) AS s`,
    concat: concatWithBars,
    minutesAfterFirstOrder: (minutes) =>
      `strftime('%Y-%m-%d %H:%M:%f', '2023-01-01', (${minutes}) || ' minutes')`,
    timeType: 'datetime(3)',
    referenceCollation: '',
    referenceIndex: 'reference',
    analyze: 'ANALYZE',
  },
  postgres: {
    numbers: (count) => `generate_series(CAST(1 AS bigint), ${count}) AS s(n)`,
    concat: concatWithBars,
    minutesAfterFirstOrder: (minutes) =>
      `timestamptz '2023-01-01Z' + (${minutes}) * interval '1 minute'`,
    timeType: 'timestamptz',
    referenceCollation: '',
    referenceIndex: 'reference COLLATE "C", id',
    analyze: 'VACUUM ANALYZE',
  },
  mysql: {
    numbers: (count) => `(SELECT seq AS n FROM seq_1_to_${count}) AS s`,
    concat: (...parts) => `CONCAT(${parts.join(', ')})`,
    minutesAfterFirstOrder: (minutes) =>
      `TIMESTAMP '2023-01-01 00:00:00' + INTERVAL (${minutes}) MINUTE`,
    timeType: 'datetime(3)',
    referenceCollation: 'COLLATE utf8mb4_nopad_bin',
    referenceIndex: 'reference',
    analyze: 'ANALYZE TABLE orders, customers, items',
  },
};

function createTables({ timeType, referenceCollation }: EngineSql): string[] {
  return [
    'CREATE TABLE customers (id integer PRIMARY KEY, email varchar(60) NOT NULL)',
    `CREATE TABLE items (id integer PRIMARY KEY, order_id integer NOT NULL,
      product_id integer NOT NULL)`,
    `CREATE TABLE orders (id integer PRIMARY KEY, customer_id integer NOT NULL,
      status varchar(10) NOT NULL, total decimal(10, 2) NOT NULL, quantity integer NOT NULL,
      placed_at ${timeType} NOT NULL, reference varchar(20) ${referenceCollation} NOT NULL,
      tracking varchar(20) NOT NULL, note varchar(60))`,
  ];
}

function scattered(step: number): string {
  return `n * ${step} % ${SIZES.orders}`;
}

/** The factors and divisors are arbitrary primes, which keep the columns from correlating. */
function insertRows({ numbers, concat, minutesAfterFirstOrder }: EngineSql): string[] {
  const email = concat("'user'", 'n', "'@example.com'");
  const statusCases = STATUSES.map((name, i) => `WHEN ${i} THEN '${name}'`).join(' ');
  const noteText = concat("'Leave At Door '", 'n * 31 % 1999', "' Or Phone'");
  const order = {
    id: 'n',
    customerId: `n * 37 % ${SIZES.customers} + 1`,
    status: `CASE n % 13 % ${STATUSES.length} ${statusCases} END`,
    total: 'n * 101 % 99991 / 100.0',
    quantity: 'n % 11',
    placedAt: minutesAfterFirstOrder(scattered(STEPS.time)),
    reference: concat("'r'", `1000000 + ${scattered(STEPS.reference)}`),
    tracking: concat("'t'", `1000000 + ${scattered(STEPS.tracking)}`),
    note: `CASE WHEN n % 3 > 0 THEN ${noteText} END`,
  };
  return [
    `INSERT INTO customers SELECT n, ${email} FROM ${numbers(SIZES.customers)}`,
    `INSERT INTO items SELECT n, n * 7 % 999983 + 1, n * 17 % ${SIZES.products}
      FROM ${numbers(SIZES.items)}`,
    `INSERT INTO orders SELECT ${Object.values(order).join(', ')} FROM ${numbers(SIZES.orders)}`,
  ];
}

function createIndexes({ referenceIndex }: EngineSql): string[] {
  const indexOn = (table: string, column: string): string =>
    `CREATE INDEX ${table}_${column} ON ${table} (${column})`;
  return [
    indexOn('orders', 'customer_id'),
    indexOn('orders', 'total'),
    indexOn('orders', 'placed_at'),
    indexOn('orders', 'tracking'),
    `CREATE INDEX orders_reference ON orders (${referenceIndex})`,
    indexOn('customers', 'email'),
    indexOn('items', 'order_id'),
    indexOn('items', 'product_id'),
  ];
}

/** Creates, fills and indexes the tables in an empty database. */
export async function loadShop(database: Database): Promise<void> {
  const sql = ENGINE_SQL[database.engine];
  const statements = [...createTables(sql), ...insertRows(sql), ...createIndexes(sql), sql.analyze];
  for (const statement of statements) {
    await database.run(statement);
  }
}
