import { deepStrictEqual, ok } from 'node:assert';
import type { Page } from '@filterspec/core';
import { paginate as nestPaginate } from 'nestjs-paginate';
import type { Database, EngineName } from '../../dist/esm/databases/index.js';
import { openKnex } from './knex.js';
import { formatTime, geometricMean, pick, printTable, race } from './measure.js';
import type { Answer, Orm } from './orm.js';
import { type QueryPair, TYPICAL, UNINDEXED } from './queries.js';
import { defineOrders } from './resources.js';
import { openSequelize } from './sequelize.js';
import { SIZES } from './shop.js';
import { openTypeOrm } from './typeorm.js';

const summary = ({ data, page }: Answer): unknown => [data.map((row) => row.id), page.total];

/** Both sides end with the body as JSON text, as an endpoint does. */
async function comparePair(
  orm: Orm,
  engine: EngineName,
  pair: QueryPair,
  seconds: number,
): Promise<[ours: number, byHand: number]> {
  const ours = (round: number): Promise<Page> => orm.paginate(pair(round, engine)[0]);
  const byHand = (round: number): Promise<Answer> => orm.byHand(pair(round, engine)[1]);
  for (const round of [1_000_001, 1_000_002]) {
    const expected = await byHand(round);
    ok(expected.data.length > 0, `${pair(round, engine)[0]} matches nothing.`);
    deepStrictEqual(summary(await ours(round)), summary(expected));
  }
  return (await race(
    [ours, byHand].map((side) => async (round: number) => JSON.stringify(await side(round))),
    seconds,
  )) as [number, number];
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

async function deepPage(orm: Orm, sort: string, seconds: number): Promise<string> {
  // A page of its own for each round, from row 900,000 on.
  const cursors = [(await orm.paginate(`sort=${sort}&offset=899999&limit=1`)).page.next as string];
  while (cursors.length < 100) {
    cursors.push((await orm.paginate(`sort=${sort}&after=${cursors.at(-1)}`)).page.next as string);
  }
  deepStrictEqual(
    (await orm.paginate(`sort=${sort}&after=${cursors[0]}`)).data,
    (await orm.paginate(`sort=${sort}&offset=900000`)).data,
  );
  const [deep = 0, first = 0] = await race(
    [
      (round) => orm.paginate(`sort=${sort}&after=${cursors[round % 100]}`),
      () => orm.paginate(`sort=${sort}`),
    ],
    seconds,
  );
  return (deep / first).toFixed(2);
}

async function againstNest(
  orm: Awaited<ReturnType<typeof openTypeOrm>>,
  seconds: number,
): Promise<string> {
  const ours = (round: number): Promise<Page> =>
    orm.paginate(`filter=items.productId eq ${pick(round, SIZES.products)}&count=true`);
  const theirs = async (round: number): Promise<Answer> => {
    const query = {
      path: '/orders',
      limit: 50,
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

export async function benchDatabase(database: Database, seconds: number): Promise<void> {
  const { engine } = database;
  const [knex, typeorm] = [openKnex(database), await openTypeOrm(database)];
  const orms = [knex, openSequelize(database), typeorm];
  try {
    await benchTypical(engine, orms, seconds);
    const rows = [
      ['To-many filter with a total ÷ `nestjs-paginate`', await againstNest(typeorm, seconds)],
    ];
    for (const sort of ['id', '-placedAt', 'total']) {
      rows.push([
        `Cursor page at row 900,000 ÷ first page, \`sort=${sort}\``,
        await deepPage(knex, sort, seconds),
      ]);
    }
    for (const [name, pair] of Object.entries(UNINDEXED)) {
      rows.push([
        `Without its index: ${name}`,
        (await comparePair(knex, engine, pair, seconds)).map(formatTime).join(' against '),
      ]);
    }
    if (engine === 'sqlite') {
      const mixed = defineOrders();
      const times = await race(
        [() => knex.paginate('sort=placedAt', mixed), () => knex.paginate('sort=placedAt')],
        seconds,
      );
      rows.push([
        'Without its index: sort by a datetime of undeclared `storage`',
        times.map(formatTime).join(' against '),
      ]);
    }
    printTable(`${engine}: other comparisons`, ['Work', 'Result'], rows);
  } finally {
    await Promise.all(orms.map((orm) => orm.close()));
  }
}
