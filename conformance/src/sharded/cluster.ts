// Three PostgreSQL servers: one that answers queries and holds no rows, and two shards behind it.
import { runOnce } from '../databases/connect.js';
import { type Database, type Server, startServer } from '../databases/index.js';
import { TABLE_NAMES, TABLES } from '../property/tables.js';

const SHARD_COUNT = 2;

/** A table, and the column whose hash chooses a row's shard. */
interface ShardedTable {
  readonly table: string;
  readonly shardKey: string;
}

const SUITE_TABLES: readonly ShardedTable[] = TABLE_NAMES.map((table) => ({
  table,
  shardKey: TABLES[table][0]?.name as string,
}));

/** A database on the front server, with one of the same name on each shard. */
export interface ShardedDatabase extends Database {
  readonly shards: readonly Database[];
  /** Replaces empty tables, by default the suite's, by ones partitioned over the shards. */
  distribute(tables?: readonly ShardedTable[]): Promise<void>;
}

/** The running servers. */
export interface Cluster {
  /** A database of this name on each server. They last until `stop`. */
  createDatabase(name: string): Promise<ShardedDatabase>;
  stop(): Promise<void>;
}

/** Starts the servers. If one cannot start, it stops the others and throws. */
export async function startCluster(): Promise<Cluster> {
  const servers: Server[] = [];
  const stop = async (): Promise<void> => {
    await Promise.all(servers.map((server) => server.stop()));
  };
  try {
    while (servers.length < 1 + SHARD_COUNT) {
      servers.push(await startServer('postgres'));
    }
  } catch (error) {
    await stop();
    throw error;
  }
  return {
    async createDatabase(name) {
      const databases = await Promise.all(servers.map((server) => databaseOn(server, name)));
      const [front, ...shards] = databases as [Database, ...Database[]];
      return {
        ...front,
        shards,
        distribute: (tables = SUITE_TABLES) => distribute(front, shards, tables),
      };
    },
    stop,
  };
}

async function databaseOn(server: Server, name: string): Promise<Database> {
  await runOnce(
    'postgres',
    server.url,
    `CREATE DATABASE ${name} TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'en-US'`,
  );
  const address = new URL(server.url);
  address.pathname = `/${name}`;
  const url = address.href;
  return {
    engine: 'postgres',
    url,
    run: (sql) => runOnce('postgres', url, sql),
    // Stopping the cluster removes its databases.
    drop: async () => {},
  };
}

/** The column `text` of each row. */
async function readTexts(database: Database, query: string): Promise<string[]> {
  const rows = await database.run(query);
  return rows.map(({ text }) => String(text));
}

/** A `CREATE TYPE` statement for each enum. */
function readEnumTypes(database: Database): Promise<string[]> {
  const query = `
    SELECT format('CREATE TYPE %s AS ENUM (%s)', enumtypid::regtype,
      string_agg(quote_literal(enumlabel), ',' ORDER BY enumsortorder)) AS text
    FROM pg_enum GROUP BY enumtypid`;
  return readTexts(database, query);
}

/** The definition of each column, as `CREATE TABLE` takes it. */
function readColumns(database: Database, table: string): Promise<string[]> {
  const query = `
    SELECT concat_ws(' ', quote_ident(attname), format_type(atttypid, atttypmod),
      'COLLATE ' || NULLIF(attcollation, 0)::regcollation,
      CASE WHEN attnotnull THEN 'NOT NULL' END) AS text
    FROM pg_attribute WHERE attrelid = '${table}'::regclass AND attnum > 0 ORDER BY attnum`;
  return readTexts(database, query);
}

/** The statements that let the front server reach a shard. */
function linkToShard({ url }: Database, index: number): string[] {
  const { hostname, port, pathname, username } = new URL(url);
  return [
    `CREATE SERVER shard${index} FOREIGN DATA WRAPPER postgres_fdw
      OPTIONS (host '${hostname}', port '${port}', dbname '${pathname.slice(1)}')`,
    `CREATE USER MAPPING FOR CURRENT_USER SERVER shard${index} OPTIONS (user '${username}')`,
  ];
}

function partitionOnShard(table: string, index: number): string {
  return `
    CREATE FOREIGN TABLE ${table}_${index} PARTITION OF ${table}
    FOR VALUES WITH (MODULUS ${SHARD_COUNT}, REMAINDER ${index})
    SERVER shard${index} OPTIONS (table_name '${table}')`;
}

/** Each ORM chooses its own column types, so they are read back from the tables that it made. */
async function distribute(
  front: Database,
  shards: readonly Database[],
  tables: readonly ShardedTable[],
): Promise<void> {
  const onShards = await readEnumTypes(front);
  const onFront = ['CREATE EXTENSION postgres_fdw', ...shards.flatMap(linkToShard)];
  for (const { table, shardKey } of tables) {
    const columns = await readColumns(front, table);
    const create = `CREATE TABLE ${table} (${columns.join(',')})`;
    onShards.push(create);
    onFront.push(
      `DROP TABLE ${table} CASCADE`,
      `${create} PARTITION BY HASH (${shardKey})`,
      ...shards.map((_, index) => partitionOnShard(table, index)),
    );
  }
  await Promise.all(shards.map((shard) => shard.run(onShards.join(';'))));
  await front.run(onFront.join(';'));
}
