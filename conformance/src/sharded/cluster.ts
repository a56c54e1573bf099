// Three PostgreSQL servers: one that answers queries and holds no rows, and two shards behind it.
import { runOnce } from '../databases/connect.js';
import { type Database, type Server, startServer } from '../databases/index.js';
import { TABLE_NAMES, TABLES } from '../property/tables.js';

export interface ShardedDatabase extends Database {
  readonly shards: readonly Database[];
  /** Replaces the suite's tables, which must be empty, by ones that are partitioned over the shards. */
  distribute(): Promise<void>;
}

export interface Cluster {
  /** A database of this name on each server. They last until `stop`. */
  createDatabase(name: string): Promise<ShardedDatabase>;
  stop(): Promise<void>;
}

export async function startCluster(): Promise<Cluster> {
  const servers: Server[] = [];
  const stop = async (): Promise<void> =>
    void (await Promise.all(servers.map((server) => server.stop())));
  try {
    while (servers.length < 3) {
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
      return { ...front, shards, distribute: () => distribute(front, shards) };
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
  const url = Object.assign(new URL(server.url), { pathname: `/${name}` }).href;
  return {
    engine: 'postgres',
    url,
    run: (sql) => runOnce('postgres', url, sql),
    drop: async () => {},
  };
}

/** Each ORM chooses its own column types, so they are read back from the tables that it made. */
async function distribute(front: Database, shards: readonly Database[]): Promise<void> {
  const texts = async (query: string): Promise<string[]> =>
    (await front.run(query)).map(({ text }) => String(text));
  const onShards = await texts(`
    SELECT format('CREATE TYPE %s AS ENUM (%s)', enumtypid::regtype, string_agg(quote_literal(enumlabel), ',' ORDER BY enumsortorder)) AS text
    FROM pg_enum GROUP BY enumtypid`);
  const onFront = ['CREATE EXTENSION postgres_fdw'];
  for (const [i, { url }] of shards.entries()) {
    const { hostname, port, pathname, username } = new URL(url);
    onFront.push(
      `CREATE SERVER shard${i} FOREIGN DATA WRAPPER postgres_fdw OPTIONS (host '${hostname}', port '${port}', dbname '${pathname.slice(1)}')`,
      `CREATE USER MAPPING FOR CURRENT_USER SERVER shard${i} OPTIONS (user '${username}')`,
    );
  }
  for (const table of TABLE_NAMES) {
    const columns = await texts(`
      SELECT concat_ws(' ', quote_ident(attname), format_type(atttypid, atttypmod),
        'COLLATE ' || NULLIF(attcollation, 0)::regcollation, CASE WHEN attnotnull THEN 'NOT NULL' END) AS text
      FROM pg_attribute WHERE attrelid = '${table}'::regclass AND attnum > 0 ORDER BY attnum`);
    onShards.push(`CREATE TABLE ${table} (${columns})`);
    onFront.push(
      `DROP TABLE ${table} CASCADE`,
      `CREATE TABLE ${table} (${columns}) PARTITION BY HASH (${TABLES[table][0]?.name})`,
      ...shards.map(
        (_, i) => `
          CREATE FOREIGN TABLE ${table}_${i} PARTITION OF ${table} FOR VALUES WITH (MODULUS ${shards.length}, REMAINDER ${i})
          SERVER shard${i} OPTIONS (table_name '${table}')`,
      ),
    );
  }
  await Promise.all(shards.map((shard) => shard.run(onShards.join(';'))));
  await front.run(onFront.join(';'));
}
