// A million orders, with their customers and items. Each engine computes the same rows by itself.
import type { Database, EngineName } from '../../dist/esm/databases/index.js';
import { STATUSES } from './resources.js';

export const SIZES = { orders: 1_000_000, customers: 100_000, items: 1_000_000, products: 5000 };

/** Orders are a minute apart from here, in scattered order. */
export const FIRST_ORDER = Date.UTC(2023, 0, 1);

/** Multipliers that scatter the numbers up to a million without repeating one. */
const STEPS = { time: 7919, reference: 104_729, tracking: 1_299_709 };

export const trackingOf = (id: number): string =>
  `t${1_000_000 + ((id * STEPS.tracking) % SIZES.orders)}`;

function statements(engine: EngineName): string[] {
  const numbers = (count: number): string =>
    ({
      sqlite: `(WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < ${count}) SELECT n FROM s) AS s`,
      postgres: `generate_series(CAST(1 AS bigint), ${count}) AS s(n)`,
      mysql: `(SELECT seq AS n FROM seq_1_to_${count}) AS s`,
    })[engine];
  const joined = (...parts: string[]): string =>
    engine === 'mysql'
      ? `CONCAT(${parts.join(', ')})`
      : parts.map((part) => `(${part})`).join(' || ');
  const scattered = (step: number): string => `n * ${step} % ${SIZES.orders}`;
  const placedAt = {
    sqlite: `strftime('%Y-%m-%d %H:%M:%f', '2023-01-01', (${scattered(STEPS.time)}) || ' minutes')`,
    postgres: `timestamptz '2023-01-01Z' + (${scattered(STEPS.time)}) * interval '1 minute'`,
    mysql: `TIMESTAMP '2023-01-01 00:00:00' + INTERVAL (${scattered(STEPS.time)}) MINUTE`,
  }[engine];
  const status = `CASE n % 13 % 5 ${STATUSES.map((name, i) => `WHEN ${i} THEN '${name}'`).join(' ')} END`;
  const note = `CASE WHEN n % 3 > 0 THEN ${joined("'Leave At Door '", 'n * 31 % 1999', "' Or Phone'")} END`;
  // `reference` has the index that `filterspec explain` advises for portable order. The others are ordinary.
  const binary = engine === 'mysql' ? 'COLLATE utf8mb4_nopad_bin' : '';
  return [
    'CREATE TABLE customers (id integer PRIMARY KEY, email varchar(60) NOT NULL)',
    'CREATE TABLE items (id integer PRIMARY KEY, order_id integer NOT NULL, product_id integer NOT NULL)',
    `CREATE TABLE orders (id integer PRIMARY KEY, customer_id integer NOT NULL, status varchar(10) NOT NULL, total decimal(10, 2) NOT NULL,
      quantity integer NOT NULL, placed_at ${engine === 'postgres' ? 'timestamptz' : 'datetime(3)'} NOT NULL,
      reference varchar(20) ${binary} NOT NULL, tracking varchar(20) NOT NULL, note varchar(60))`,
    `INSERT INTO customers SELECT n, ${joined("'user'", 'n', "'@example.com'")} FROM ${numbers(SIZES.customers)}`,
    `INSERT INTO items SELECT n, n * 7 % 999983 + 1, n * 17 % ${SIZES.products} FROM ${numbers(SIZES.items)}`,
    `INSERT INTO orders SELECT n, n * 37 % ${SIZES.customers} + 1, ${status}, n * 101 % 99991 / 100.0, n % 11, ${placedAt},
      ${joined("'r'", `1000000 + ${scattered(STEPS.reference)}`)}, ${joined("'t'", `1000000 + ${scattered(STEPS.tracking)}`)}, ${note}
      FROM ${numbers(SIZES.orders)}`,
    ...['customer_id', 'total', 'placed_at', 'tracking'].map(
      (column) => `CREATE INDEX orders_${column} ON orders (${column})`,
    ),
    `CREATE INDEX orders_reference ON orders (${engine === 'postgres' ? 'reference COLLATE "C", id' : 'reference'})`,
    'CREATE INDEX customers_email ON customers (email)',
    ...['order_id', 'product_id'].map(
      (column) => `CREATE INDEX items_${column} ON items (${column})`,
    ),
    {
      sqlite: 'ANALYZE',
      postgres: 'VACUUM ANALYZE',
      mysql: 'ANALYZE TABLE orders, customers, items',
    }[engine],
  ];
}

export async function loadShop(database: Database): Promise<void> {
  for (const statement of statements(database.engine)) {
    await database.run(statement);
  }
}
