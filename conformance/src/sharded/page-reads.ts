// Counts the rows that each shard reads for a sorted page. A shard sends no more than it reads.
import { defineResource, type Page } from '@filterspec/core';
import { paginate } from '@filterspec/knex';
import knexFactory, { type Knex } from 'knex';
import { knexConfig } from '../databases/index.js';
import type { Cluster, ShardedDatabase } from './cluster.js';

/** As in the quick start, so every field but the key may be null. */
const parcels = defineResource({
  table: 'parcels',
  fields: {
    id: 'integer',
    price: { type: 'decimal', scale: 2 },
    grams: 'integer',
    sent_at: 'datetime',
  },
});

/** The sorts that are measured. A fifth of `grams` and of `sent_at` is null, and no `price`. */
export const SORTS = ['id', '-id', 'price', '-price', 'grams', '-grams', 'sent_at', '-sent_at'];

/** For each page, the most rows that any one shard read. */
export interface PageReads {
  readonly first: number;
  /** By `after`, from the first page. */
  readonly next: number;
  /** By `before`, from the second page. */
  readonly previous: number;
}

/** A table over the shards, with an ordinary index on each column. */
export interface ShardedParcels {
  /** Throws if a page is not full, since it would then have an excuse to read little. */
  readsOf(sort: string, limit: number): Promise<PageReads>;
  close(): Promise<void>;
}

/** What the present transaction has read, by scanning the table or any of its indexes. */
const READS_VIEW = `
  CREATE VIEW reads AS
  SELECT pg_stat_get_xact_tuples_returned('parcels'::regclass)
    + sum(pg_stat_get_xact_tuples_returned(indexrelid)) AS total
  FROM pg_index WHERE indrelid = 'parcels'::regclass`;

/** Each shard computes all the rows and keeps its own, which is quicker than sending them. */
function rowsOfShard(rows: number, shard: number, shardCount: number): string {
  return `
    CREATE TABLE hashed (id integer) PARTITION BY HASH (id);
    INSERT INTO parcels
    SELECT n, n * 4409 % 89989 / 100.0,
      CASE WHEN n % 5 <> 1 THEN n * 6007 % 99991 END,
      CASE WHEN n % 5 <> 2 THEN timestamptz '2023-01-01Z' + n * interval '4 minutes' END
    FROM generate_series(CAST(1 AS bigint), ${rows}) AS s(n)
    WHERE satisfies_hash_partition('hashed'::regclass, ${shardCount}, ${shard}, CAST(n AS integer))`;
}

async function fill(database: ShardedDatabase, rows: number): Promise<void> {
  await database.run(`CREATE TABLE parcels (id integer NOT NULL, price numeric(8, 2) NOT NULL,
    grams integer, sent_at timestamptz)`);
  await database.distribute([{ table: 'parcels', shardKey: 'id' }]);
  for (const [index, shard] of database.shards.entries()) {
    const statements = [
      rowsOfShard(rows, index, database.shards.length),
      'ALTER TABLE parcels ADD PRIMARY KEY (id)',
      ...['price', 'grams', 'sent_at'].map((column) => `CREATE INDEX ON parcels (${column})`),
      'ANALYZE parcels',
      READS_VIEW,
    ];
    await shard.run(statements.join(';'));
    await database.run(
      `CREATE FOREIGN TABLE reads_${index} (total bigint) SERVER shard${index} OPTIONS (table_name 'reads')`,
    );
  }
  await database.run('ANALYZE parcels');
}

async function readsSoFar(transaction: Knex.Transaction, shardCount: number): Promise<number[]> {
  const totals: number[] = [];
  for (let shard = 0; shard < shardCount; shard++) {
    const { total } = await transaction(`reads_${shard}`).first();
    totals.push(Number(total));
  }
  return totals;
}

/** A transaction on the front server is one on each shard, whose own counters are exact. */
function countReads(
  knex: Knex,
  shardCount: number,
  input: string,
): Promise<{ body: Page; reads: number }> {
  return knex.transaction(async (transaction) => {
    const before = await readsSoFar(transaction, shardCount);
    const body: Page = await paginate(transaction('parcels'), parcels, input);
    const after = await readsSoFar(transaction, shardCount);
    if (body.data.length !== body.page.limit) {
      throw new Error(`${input} gave ${body.data.length} rows.`);
    }
    const byShard = after.map((total, shard) => total - (before[shard] as number));
    return { body, reads: Math.max(...byShard) };
  });
}

/** Makes a database of this many parcels, which lasts as long as the cluster. */
export async function openParcels(cluster: Cluster, rows: number): Promise<ShardedParcels> {
  const database = await cluster.createDatabase('parcels');
  await fill(database, rows);
  const knex = knexFactory(knexConfig(database));
  return {
    async readsOf(sort, limit) {
      const count = (cursor: string): ReturnType<typeof countReads> =>
        countReads(knex, database.shards.length, `sort=${sort}&limit=${limit}&${cursor}`);
      const first = await count('');
      const next = await count(`after=${first.body.page.next}`);
      const previous = await count(`before=${next.body.page.prev}`);
      return { first: first.reads, next: next.reads, previous: previous.reads };
    },
    close: () => knex.destroy(),
  };
}
