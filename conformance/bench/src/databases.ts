import { deepStrictEqual, ok } from 'node:assert';
import type { Page } from '@filterspec/core';
import { paginate as nestPaginate } from 'nestjs-paginate';
import type { Database, EngineName } from '../../dist/esm/databases/index.js';
import { openKnex } from './knex.js';
import { formatTime, geometricMean, pick, printTable, race } from './measure.js';
import { type Answer, type Orm, PAGE } from './orm.js';
import { type QueryPair, TYPICAL, UNINDEXED } from './queries.js';
import { defineOrders } from './resources.js';
import { openSequelize } from './sequelize.js';
import { SIZES } from './shop.js';
import { openTypeOrm, type TypeOrm } from './typeorm.js';

/** Rounds that a race never reaches, so that checking the answers warms no cache for it. */
const CHECKED_ROUNDS = [1_000_001, 1_000_002];
const DEEP_ROW = 900_000;
const DEEP_PAGES = 100;

type Row = [work: string, result: string];

/** What two answers must have in common: their ids in order, and their total. */
function summary({ data, page }: Answer): unknown {
  return [data.map((row) => row.id), page.total];
}

/** Checks that both sides give the same rows, and times them up to JSON text, as in an endpoint. */
async function comparePair(
  orm: Orm,
  engine: EngineName,
  pair: QueryPair,
  seconds: number,
): Promise<[ours: number, byHand: number]> {
  const ours = (round: number): Promise<Page> => {
    const [request] = pair(round, engine);
    return orm.paginate(request);
  };
  const byHand = (round: number): Promise<Answer> => {
    const [, query] = pair(round, engine);
    return orm.byHand(query);
  };
  for (const round of CHECKED_ROUNDS) {
    const [request] = pair(round, engine);
    const expected = await byHand(round);
    ok(expected.data.length > 0, `${request} matches nothing.`);
    deepStrictEqual(summary(await ours(round)), summary(expected));
  }
  const [ourTime = 0, byHandTime = 0] = await race(
    [
      async (round) => JSON.stringify(await ours(round)),
      async (round) => JSON.stringify(await byHand(round)),
    ],
    seconds,
  );
  return [ourTime, byHandTime];
}

async function benchTypical(
  engine: EngineName,
  orms: readonly Orm[],
  seconds: number,
): Promise<void> {
  const ratios = orms.map((): number[] => []);
  const rows: string[][] = [];
  for (const [name, pair] of Object.entries(TYPICAL)) {
    const row = [name];
    for (const [i, orm] of orms.entries()) {
      const [ours, byHand] = await comparePair(orm, engine, pair, seconds);
      ratios[i]?.push(ours / byHand);
      row.push(`${(ours / byHand).toFixed(2)} (${formatTime(ours)})`);
    }
    rows.push(row);
  }
  rows.push(['**Geometric mean**', ...ratios.map((all) => `**${geometricMean(all).toFixed(2)}**`)]);
  printTable(`${engine}: filterspec ÷ by hand`, ['Query', ...orms.map(({ name }) => name)], rows);
}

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

function formatBoth(times: readonly number[]): string {
  return times.map(formatTime).join(' against ');
}

/** On SQLite, a datetime of undeclared `storage` may have any form, so no index sorts it. */
async function sortUndeclaredStorage(orm: Orm, seconds: number): Promise<string> {
  const undeclared = defineOrders();
  const times = await race(
    [() => orm.paginate('sort=placedAt', undeclared), () => orm.paginate('sort=placedAt')],
    seconds,
  );
  return formatBoth(times);
}

async function benchOthers(
  engine: EngineName,
  knex: Orm,
  typeorm: TypeOrm,
  seconds: number,
): Promise<void> {
  const rows: Row[] = [];
  const overNest = await againstNest(typeorm, seconds);
  rows.push(['To-many filter with a total ÷ `nestjs-paginate`', overNest]);
  for (const sort of ['id', '-placedAt', 'total']) {
    const ratio = await deepPage(knex, sort, seconds);
    rows.push([`Cursor page at row 900,000 ÷ first page, \`sort=${sort}\``, ratio]);
  }
  for (const [name, pair] of Object.entries(UNINDEXED)) {
    const times = await comparePair(knex, engine, pair, seconds);
    rows.push([`Without its index: ${name}`, formatBoth(times)]);
  }
  if (engine === 'sqlite') {
    const result = await sortUndeclaredStorage(knex, seconds);
    rows.push(['Without its index: sort by a datetime of undeclared `storage`', result]);
  }
  printTable(`${engine}: other comparisons`, ['Work', 'Result'], rows);
}

/** Runs each comparison for `seconds`, on a database that `loadShop` has filled. */
export async function benchDatabase(database: Database, seconds: number): Promise<void> {
  const knex = openKnex(database);
  const typeorm = await openTypeOrm(database);
  const orms = [knex, openSequelize(database), typeorm];
  try {
    await benchTypical(database.engine, orms, seconds);
    await benchOthers(database.engine, knex, typeorm, seconds);
  } finally {
    await Promise.all(orms.map((orm) => orm.close()));
  }
}
