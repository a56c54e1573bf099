import { startCluster } from '../../dist/esm/sharded/cluster.js';
import { openParcels, type ShardedParcels, SORTS } from '../../dist/esm/sharded/page-reads.js';
import { printPlace, printTable } from './report.js';
import type { Run } from './run.js';

const LIMITS = [50, 500];

async function printReads(parcels: ShardedParcels): Promise<void> {
  const rows: string[][] = [];
  for (const sort of SORTS) {
    const row = [`\`${sort}\``];
    for (const limit of LIMITS) {
      const { first, next, previous } = await parcels.readsOf(sort, limit);
      row.push([first, next, previous].join(' / '));
    }
    rows.push(row);
  }
  printPlace('docs/scaling.md: Rows for a sorted page');
  printTable(['`sort`', ...LIMITS.map((limit) => `\`limit=${limit}\``)], rows);
}

/** Counts the rows that a shard of PostgreSQL reads for a sorted page. */
export async function benchSharded(run: Run): Promise<void> {
  if (!run.engines.includes('postgres')) {
    return;
  }
  const cluster = await startCluster();
  try {
    const parcels = await openParcels(cluster, run.rows);
    await printReads(parcels).finally(() => parcels.close());
  } finally {
    await cluster.stop();
  }
}
