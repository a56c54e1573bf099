// A million orders, with their customers and items. Each engine computes the same rows in SQL.
import type { Database, EngineName } from '../../../dist/esm/databases/index.js';
import { ENGINE_SQL, type EngineSql } from '../engine-sql.js';
import type { Run } from '../run.js';
import { STATUSES } from './resources.js';

/** How many there are of each. */
export const SIZES = { orders: 1_000_000, customers: 100_000, items: 1_000_000, products: 5000 };

/** Multipliers that scatter the numbers up to a million without repeating one. */
const STEPS = { time: 7919, reference: 104_729, tracking: 1_299_709 };

/** The tracking code that the SQL below gives to an order. */
export function trackingOf(id: number): string {
  return `t${1_000_000 + ((id * STEPS.tracking) % SIZES.orders)}`;
}

/** The parts of the schema that differ between engines. */
interface Schema {
  readonly timeType: string;
  /**
   * With `referenceIndex`, this gives `reference` the index that `filterspec explain` advises for
   * code-point order. The other indexes are ordinary ones.
   */
  readonly referenceCollation: string;
  readonly referenceIndex: string;
}

const SCHEMAS: Readonly<Record<EngineName, Schema>> = {
  sqlite: { timeType: 'datetime(3)', referenceCollation: '', referenceIndex: 'reference' },
  postgres: {
    timeType: 'timestamptz',
    referenceCollation: '',
    referenceIndex: 'reference COLLATE "C", id',
  },
  mysql: {
    timeType: 'datetime(3)',
    referenceCollation: 'COLLATE utf8mb4_nopad_bin',
    referenceIndex: 'reference',
  },
};

function createTables({ timeType, referenceCollation }: Schema): string[] {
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
function insertRows({ numbers, concat, minutesAfterStart }: EngineSql): string[] {
  const email = concat("'user'", 'n', "'@example.com'");
  const statusCases = STATUSES.map((name, i) => `WHEN ${i} THEN '${name}'`).join(' ');
  const noteText = concat("'Leave At Door '", 'n * 31 % 1999', "' Or Phone'");
  const order = {
    id: 'n',
    customerId: `n * 37 % ${SIZES.customers} + 1`,
    status: `CASE n % 13 % ${STATUSES.length} ${statusCases} END`,
    total: 'n * 101 % 99991 / 100.0',
    quantity: 'n % 11',
    placedAt: minutesAfterStart(scattered(STEPS.time)),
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

function createIndexes({ referenceIndex }: Schema): string[] {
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

async function fill(database: Database): Promise<void> {
  const sql = ENGINE_SQL[database.engine];
  const schema = SCHEMAS[database.engine];
  const statements = [
    ...createTables(schema),
    ...insertRows(sql),
    ...createIndexes(schema),
    sql.analyze(['orders', 'customers', 'items']),
  ];
  for (const statement of statements) {
    await database.run(statement);
  }
}

/** The run's shop. */
export function shop(run: Run, engine: EngineName): Promise<Database> {
  return run.databases.get(engine, `${SIZES.orders} orders`, fill);
}
