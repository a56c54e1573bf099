import { deepStrictEqual, ok } from 'node:assert';
import type { Page } from '@filterspec/core';
import type { EngineName } from '../../../dist/esm/databases/index.js';
import { CHECKED_ROUND, race } from '../measure.js';
import { printPlace, printRatios, type Times } from '../report.js';
import type { Run } from '../run.js';
import { openKnex } from './knex.js';
import type { Answer, Orm } from './orm.js';
import { type QueryPair, TYPICAL } from './requests.js';
import { openSequelize } from './sequelize.js';
import { shop } from './shop.js';
import { openTypeOrm } from './typeorm.js';

/** What two answers must have in common: their ids in order, and their total. */
export function summary({ data, page }: Answer): unknown {
  return [data.map((row) => row.id), page.total];
}

/** Checks that both sides give the same rows, and times them up to JSON text, as in an endpoint. */
export async function comparePair(
  orm: Orm,
  engine: EngineName,
  pair: QueryPair,
  seconds: number,
): Promise<Times> {
  const ours = (round: number): Promise<Page> => {
    const [request] = pair(round, engine);
    return orm.paginate(request);
  };
  const byHand = (round: number): Promise<Answer> => {
    const [, query] = pair(round, engine);
    return orm.byHand(query);
  };
  for (const round of [CHECKED_ROUND, CHECKED_ROUND + 1]) {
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

async function benchEngine(run: Run, engine: EngineName): Promise<void> {
  const database = await shop(run, engine);
  const orms = [openKnex(database), openSequelize(database), await openTypeOrm(database)];
  try {
    const results = new Map<string, Times[]>();
    for (const [name, pair] of Object.entries(TYPICAL)) {
      const times: Times[] = [];
      for (const orm of orms) {
        times.push(await comparePair(orm, engine, pair, run.seconds));
      }
      results.set(name, times);
    }
    const names = orms.map(({ name }) => name);
    printRatios(engine, names, results);
  } finally {
    await Promise.all(orms.map((orm) => orm.close()));
  }
}

/** Times resources with every hint, on the indexes that `explain` advises, beside ORM queries. */
export async function benchTuned(run: Run): Promise<void> {
  printPlace('docs/performance.md: Tuned resources');
  for (const engine of run.engines) {
    await benchEngine(run, engine);
  }
}
