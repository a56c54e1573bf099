import { defineResource } from '@filterspec/core';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createTable, type Seed } from '../support/databases.js';
import { eachPair, type Pair, pairOf } from './support/pairs.js';

/** Every column holds these, so ids 1 to 4 are in order of time. */
const INSTANTS = [
  '2024-03-09T23:59:58',
  '2024-03-10T00:00:00',
  '2024-03-10T20:30:00',
  '2024-03-11T00:00:00',
];

const millis = (instant: string) => Date.parse(`${instant}Z`);
const wall = (instant: string, hours = 0) =>
  new Date(millis(instant) + hours * 3_600_000).toISOString().slice(0, 19).replace('T', ' ');

const MIXED = [
  wall(INSTANTS[0]),
  millis(INSTANTS[1]),
  '2024-03-11T02:00:00+05:30',
  '2024-03-11 00:00:00.000 +00:00',
];

/** Each column's hints, and what it holds for an instant. */
const COLUMNS = {
  sqlite: {
    mixed: [{}, (_, i) => MIXED[i]],
    sequelize: [{ storage: 'text' }, (instant) => `${wall(instant)}.000 +00:00`],
    typeorm: [{ storage: 'text' }, (instant, i) => wall(instant) + (i % 2 ? '.000' : '')],
    iso: [{ storage: 'iso' }, (instant) => `${instant}.000Z`],
    millis: [{ storage: 'epoch-ms' }, millis],
    seconds: [{ storage: 'epoch-s' }, (instant) => millis(instant) / 1000],
    tokyo: [{ storage: 'text', zone: 'Asia/Tokyo' }, (instant) => wall(instant, 9)],
  },
  server: {
    utc: [{ zone: 'UTC' }, (instant) => wall(instant)],
    tokyo: [{ zone: 'Asia/Tokyo' }, (instant) => wall(instant, 9)],
    offset: [{ zone: '-03:00' }, (instant) => wall(instant, -3)],
  },
} satisfies Record<string, Record<string, [object, (instant: string, i: number) => unknown]>>;

const columnsOf = (engine: string) =>
  Object.entries(COLUMNS[engine === 'sqlite' ? 'sqlite' : 'server']);

const seed: Seed = async (knex, engine) => {
  const type = { sqlite: 'datetime', postgres: 'timestamp', mysql: 'datetime(6)' }[engine];
  const columns = columnsOf(engine);
  const rows = INSTANTS.map((instant, i) => columns.map(([, [, stored]]) => stored(instant, i)));
  await createTable(
    knex,
    'events',
    Object.fromEntries(columns.map(([name]) => [name, type])),
    rows,
  );
  const fine = ['.000002', '.000001', null, '.000001', '', null].map((end) => [
    end === null ? null : `2024-03-10 12:00:00${end}`,
  ]);
  await createTable(knex, 'ticks', { at: type }, fine);
  if (engine === 'postgres') {
    await createTable(
      knex,
      'moments',
      { at: 'timestamptz' },
      INSTANTS.map((instant) => [`${instant}Z`]),
    );
  }
};

const timesIn = (table: string, column: string, hints = {}) =>
  defineResource({
    table,
    fields: { id: 'integer', at: { type: 'datetime', column, ...hints } },
    group: true,
    aggregate: true,
  });

async function expectInstants(pair: Pair, events: ReturnType<typeof timesIn>) {
  const { data } = await pair.paginate(events, '');
  expect(data.map(({ at }) => at)).toEqual(INSTANTS.map((instant) => `${instant}.000Z`));
  expect(await pair.ids(events, 'filter=at eq 2024-03-10')).toEqual([2, 3]);
  expect(await pair.ids(events, 'filter=at eq 2024-03-10&tz=America/New_York')).toEqual([3, 4]);
  expect(await pair.ids(events, 'filter=at in (2024-03-09T23:59:58Z, 2024-03-10T20:30Z)')).toEqual([
    1, 3,
  ]);
  expect(await pair.ids(events, 'filter=at gt 2024-03-10T00:00:00.000001Z')).toEqual([3, 4]);
  expect(await pair.walk(events, { sort: '-at', limit: 2 })).toEqual([4, 3, 2, 1]);
  const days = await pair.paginate(events, 'group=day(at)&aggregate=count()');
  expect(days.data.map((day) => day['count()'])).toEqual([1, 2, 1]);
}

function useProcessZone(zone: string) {
  vi.stubEnv('TZ', zone);
  onTestFinished(() => void vi.unstubAllEnvs());
}

eachPair(seed, (pair, store) => {
  const { engine } = store;

  describe.each(['UTC', 'America/Los_Angeles'])('in a process in %s', (zone) => {
    test.each(columnsOf(engine))(
      'the %s column holds the same instants',
      async (column, [hints]) => {
        useProcessZone(zone);
        await expectInstants(pair, timesIn('events', column, hints));
      },
    );
  });

  test.runIf(engine === 'sqlite')('a date may be stored in any of those forms', async () => {
    const days = timesIn('events', 'millis', { type: 'date', storage: 'mixed' });
    expect(await pair.ids(days, 'filter=at eq 2024-03-10')).toEqual([2, 3]);
    expect((await pair.paginate(days, 'sort=-at&limit=1')).data).toEqual([
      { id: 4, at: '2024-03-11' },
    ]);
  });

  test('a cursor over microseconds, ties and nulls gives each row once', async () => {
    const ticks = timesIn('ticks', 'at', { zone: 'UTC' });
    expect(await pair.walk(ticks, { sort: 'at', limit: 1 })).toEqual([5, 2, 4, 1, 3, 6]);
    expect(await pair.walk(ticks, { sort: '-at:nullsfirst', limit: 1 })).toEqual([
      6, 3, 1, 4, 2, 5,
    ]);
    expect((await pair.paginate(ticks, 'limit=1')).data).toEqual([
      { id: 1, at: '2024-03-10T12:00:00.000002Z' },
    ]);
  });

  test.runIf(engine !== 'sqlite')(
    'without `zone`, a column is in the zone in which the ORM writes',
    async () => {
      useProcessZone('Asia/Tokyo');
      await expectInstants(
        pair,
        timesIn('events', pair.orm.name === 'sequelize' ? 'utc' : 'tokyo'),
      );
    },
  );

  test.runIf(engine === 'mysql')('that is the connection’s `timezone`, if it has one', async () => {
    const client = await pair.orm.connect(store.database, '-03:00');
    await expectInstants(pairOf(pair.orm, client), timesIn('events', 'offset')).finally(
      client.close,
    );
  });

  test.runIf(engine !== 'sqlite')('the session’s zone changes nothing', async () => {
    await pair.run(
      engine === 'mysql' ? "SET time_zone = '+11:00'" : "SET TIME ZONE 'Pacific/Chatham'",
    );
    await expectInstants(pair, timesIn('events', 'tokyo', { zone: 'Asia/Tokyo' }));
    useProcessZone('America/Los_Angeles');
    if (engine === 'postgres') {
      await expectInstants(pair, timesIn('moments', 'at'));
    }
  });
});
