import type { Resource } from '@filterspec/core';
import { explain } from '@filterspec/knex';
import type { Knex } from 'knex';
import pg from 'pg';
import { CONTEXT } from '../property/cases.js';

/** A node of PostgreSQL's `EXPLAIN (FORMAT JSON)`. */
interface PlanNode {
  readonly Plans?: readonly PlanNode[];
  readonly 'Remote SQL'?: string;
  readonly 'Relation Name'?: string;
  readonly Filter?: string;
}

/** One read of a shard by the front server. */
export interface ShardScan {
  readonly partition: string;
  /** What the shard is sent. */
  readonly remote: string;
  /** What is tested once its rows have arrived. */
  readonly local: string;
}

function scansIn(node: PlanNode): ShardScan[] {
  const scans: ShardScan[] = [];
  const remote = node['Remote SQL'];
  if (remote !== undefined) {
    scans.push({ partition: node['Relation Name'] ?? '', remote, local: node.Filter ?? '' });
  }
  for (const child of node.Plans ?? []) {
    scans.push(...scansIn(child));
  }
  return scans;
}

/** The foreign scans that EXPLAIN VERBOSE shows for a request's first statement. */
export async function shardScans(
  knex: Knex,
  url: string,
  resource: Resource,
  input: object,
): Promise<ShardScan[]> {
  const { statements } = await explain(knex(resource.table), resource, input, { context: CONTEXT });
  const { sql, params } = statements[0] as (typeof statements)[number];
  const client = new pg.Client(url);
  await client.connect();
  try {
    const { rows } = await client.query(`EXPLAIN (VERBOSE, FORMAT JSON) ${sql}`, [...params]);
    return scansIn(rows[0]['QUERY PLAN'][0].Plan);
  } finally {
    await client.end();
  }
}
