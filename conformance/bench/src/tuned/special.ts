import { deepStrictEqual } from 'node:assert';
import type { Page } from '@filterspec/core';
import { paginate as nestPaginate } from 'nestjs-paginate';
import type { EngineName } from '../../../dist/esm/databases/index.js';
import { pick, race } from '../measure.js';
import { formatTime, printByEngine, printPlace } from '../report.js';
import type { Run } from '../run.js';
import { comparePair, summary } from './compare.js';
import { openKnex } from './knex.js';
import { type Answer, type Orm, PAGE } from './orm.js';
import { UNINDEXED } from './requests.js';
import { SIZES, shop } from './shop.js';
import { openTypeOrm, type TypeOrm } from './typeorm.js';

const DEEP_ROW = 900_000;
const DEEP_PAGES = 100;

/** The time of a page that a cursor finds deep in the table, over the time of the first page. */
async function deepPage(orm: Orm, sort: string, seconds: number): Promise<string> {
  const nextCursor = async (params: string): Promise<string> => {
    const { page } = await orm.paginate(`sort=${sort}&${params}`);
    return page.next as string;
  };
  // The rounds take these cursors in turn, so that they do not all read the same page.
  const cursors = [await nextCursor(`offset=${DEEP_ROW - 1}&limit=1`)];
  while (cursors.length < DEEP_PAGES) {
    cursors.push(await nextCursor(`after=${cursors.at(-1)}`));
  }
  const byCursor = await orm.paginate(`sort=${sort}&after=${cursors[0]}`);
  const byOffset = await orm.paginate(`sort=${sort}&offset=${DEEP_ROW}`);
  deepStrictEqual(byCursor.data, byOffset.data);
  const [deep = 0, first = 0] = await race(
    [
      (round) => orm.paginate(`sort=${sort}&after=${cursors[round % DEEP_PAGES]}`),
      () => orm.paginate(`sort=${sort}`),
    ],
    seconds,
  );
  return (deep / first).toFixed(2);
}

async function againstNest(orm: TypeOrm, seconds: number): Promise<string> {
  const ours = (round: number): Promise<Page> =>
    orm.paginate(`filter=items.productId eq ${pick(round, SIZES.products)}&count=true`);
  const theirs = async (round: number): Promise<Answer> => {
    const query = {
      path: '/orders',
      limit: PAGE,
      filter: { 'items.productId': `$eq:${pick(round, SIZES.products)}` },
    };
    const config = {
      sortableColumns: ['id'],
      filterableColumns: { 'items.productId': true as const },
      relativePath: true,
    };
    const { data, meta } = await nestPaginate(query, orm.repository, config);
    return { data, page: { total: meta.totalItems } };
  };
  deepStrictEqual(summary(await ours(0)), summary(await theirs(0)));
  const [time = 0, peer = 0] = await race([ours, theirs], seconds);
  return `${(time / peer).toPrecision(2)} (${formatTime(time)})`;
}

async function benchEngine(run: Run, engine: EngineName): Promise<Map<string, string>> {
  const database = await shop(run, engine);
  const knex = openKnex(database);
  const typeorm = await openTypeOrm(database);
  try {
    const figures = new Map<string, string>();
    const overNest = await againstNest(typeorm, run.seconds);
    figures.set('A to-many filter with a total ÷ `nestjs-paginate`', overNest);
    for (const sort of ['id', '-placedAt', 'total']) {
      const ratio = await deepPage(knex, sort, run.seconds);
      figures.set(`Cursor page at row 900,000 ÷ first page, \`sort=${sort}\``, ratio);
    }
    for (const [name, pair] of Object.entries(UNINDEXED)) {
      const times = await comparePair(knex, engine, pair, run.seconds);
      figures.set(name, times.map(formatTime).join(' against '));
    }
    return figures;
  } finally {
    await Promise.all([knex.close(), typeorm.close()]);
  }
}

/** Times a peer library, deep pages, and requests that lack the index that they need. */
export async function benchSpecial(run: Run): Promise<void> {
  const columns = new Map<EngineName, Map<string, string>>();
  for (const engine of run.engines) {
    columns.set(engine, await benchEngine(run, engine));
  }
  printPlace('docs/performance.md: Special cases');
  printByEngine('Work', columns);
}
