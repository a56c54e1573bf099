import { fork } from 'node:child_process';
import { once } from 'node:events';
import * as typeorm from 'typeorm';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { knexBackend } from '../src/backends/knex.js';
import { sequelizeBackend } from '../src/backends/sequelize.js';
import { typeormBackend } from '../src/backends/typeorm.js';
import { isAvailable } from '../src/databases/index.js';
import { requestFor } from '../src/limits/edge.js';
import { runSuite, worldFor } from '../src/property/index.js';
import { type Cluster, startCluster } from '../src/sharded/cluster.js';
import { openParcels, type ShardedParcels, SORTS } from '../src/sharded/page-reads.js';
import { shardScans } from '../src/sharded/pushdown.js';

describe.skipIf(!isAvailable('postgres'))('PostgreSQL partitioned over two other servers', () => {
  const world = worldFor(1);
  const backends = [];
  const processes = [];
  let cluster: Cluster;
  let plain: Awaited<ReturnType<typeof open>>;
  let byCodePoint: typeof plain;

  async function open(name, backendOn, change = undefined) {
    const database = await cluster.createDatabase(name);
    const backend = await backendOn(database);
    backends.push(backend);
    if (change) {
      await database.run(change);
    }
    await database.distribute();
    await backend.load(world);
    return { database, backend };
  }

  beforeAll(async () => {
    cluster = await startCluster();
    plain = await open('knex', knexBackend);
    byCodePoint = await open(
      'code_points',
      knexBackend,
      'ALTER TABLE books ALTER title TYPE varchar(255) COLLATE "C"',
    );
    await open('sequelize', sequelizeBackend);
    await open('typeorm', (database) => typeormBackend(typeorm, '', database));
  });
  afterAll(async () => {
    for (const child of processes) {
      child.kill();
    }
    await Promise.all(backends.map((backend) => backend.close()));
    await cluster?.stop();
  });

  const scansOf = ({ database, backend }, input) =>
    shardScans(backend.knex, database.url, backend.resources.books, input);

  /**
   * For each scan of a table: whether the column is in the shard's WHERE, and whether it is tested
   * after that.
   */
  async function placesOf(subject, filter, table, column) {
    const scans = (await scansOf(subject, { filter })).filter(({ partition }) =>
      partition.startsWith(table),
    );
    return scans.map(({ remote, local }) => ({
      shard: remote.split(' WHERE ')[1].includes(column),
      front: local.includes(column),
    }));
  }
  const onBoth = (shard, front) => [0, 1].map(() => ({ shard, front }));

  test('each shard holds some of the rows', async () => {
    const counts = await Promise.all(
      plain.database.shards.map(async (shard) => (await shard.run('SELECT id FROM books')).length),
    );
    expect(Math.min(...counts)).toBeGreaterThan(0);
    expect(counts[0] + counts[1]).toBe(world.books.length);
  });

  test('a condition on the partition key asks one shard', async () => {
    expect(await scansOf(plain, { filter: 'id eq 3' })).toHaveLength(1);
  });

  test.each(
    [
      ['true', 'tenant'],
      ['pages gt 3 or pages in (1, 2)', 'pages'],
      ['price ge 1.5', 'price'],
      ['score lt 0.5', 'score'],
      ['inPrint eq true', 'in_print'],
      ['soldAt eq 2024-03-10', 'sold_at'],
      ['uid eq 00000001-0000-1000-8000-00000000000f', 'uid'],
      ['notes is null', 'notes'],
      ['tags has a', 'tags'],
      ['meta contains {"a": 1}', 'meta'],
      ['notes search a', 'notes'],
      ['reviews any (stars gt 1)', 'stars', 'reviews'],
    ].map(([filter, column, table = 'books']) => [filter, column, table]),
  )('the shards test %s', async (filter, column, table) => {
    expect(await placesOf(plain, filter, table, column)).toEqual(onBoth(true, false));
  });

  test.each(['title eq a', 'title in (a, b)', 'status eq draft'])(
    'the shards test %s, and the front server checks it again',
    async (filter) => {
      expect(await placesOf(plain, filter, 'books', filter.split(' ')[0])).toEqual(
        onBoth(true, true),
      );
    },
  );

  test('the shards test the position of a cursor', async () => {
    const { page } = await plain.backend.paginate(requestFor({ sort: 'pages', limit: '1' }));
    const scans = await scansOf(plain, { sort: 'pages', after: page.next });
    expect(scans.map(({ remote, local }) => [/WHERE.*pages >/.test(remote), local])).toEqual([
      [true, ''],
      [true, ''],
    ]);
  });

  const ORDER_AND_TEXT = [
    'title lt a',
    'title startswith a',
    'title contains a',
    'title icontains a',
    "title matches 'a.*'",
  ];

  test.each([
    ...[...ORDER_AND_TEXT, 'title ne a'].map((filter) => [filter, 'title']),
    ['pages gt 3 or title eq a', 'pages'],
    ['notes is blank', 'notes'],
    ['count(tags) gt 1', 'tags'],
    ['meta.a eq 1', 'meta'],
    ['meta has key a', 'meta'],
  ])('only the front server tests %s', async (filter, column) => {
    expect(await placesOf(plain, filter, 'books', column)).toEqual(onBoth(false, true));
  });

  test.each(ORDER_AND_TEXT)('the shards test %s on a column with COLLATE "C"', async (filter) => {
    expect(await placesOf(byCodePoint, filter, 'books', 'title')).toEqual(onBoth(true, false));
  });

  test.each([{ sort: '-pages' }, { group: 'pages', aggregate: 'count()' }])(
    'the shards neither limit nor group for %o',
    async (input) => {
      const scans = await scansOf(plain, input);
      expect(scans.map(({ remote }) => /LIMIT|GROUP BY/.test(remote))).toEqual([false, false]);
    },
  );

  describe('a sorted page from 20,000 rows', () => {
    // The front server fetches a hundred rows at a time, and a page may take two statements.
    const SLACK = 300;
    let parcels: ShardedParcels;

    beforeAll(async () => {
      parcels = await openParcels(cluster, 20_000);
    });
    afterAll(() => parcels?.close());

    test.each(SORTS)('reads rows in proportion to its limit for sort=%s', async (sort) => {
      for (const limit of [20, 500]) {
        const reads = await parcels.readsOf(sort, limit);
        for (const [page, rows] of Object.entries(reads)) {
          const label = `${page} page of ${limit}`;
          // One of the two shards holds at least half of the page.
          expect(rows, label).toBeGreaterThanOrEqual(limit / 2);
          expect(rows, label).toBeLessThanOrEqual(limit + SLACK);
        }
      }
    });
  });

  describe('two server processes', () => {
    let origins: string[];
    async function startProcess(secret) {
      const child = fork(
        new URL('support/page-server.mjs', import.meta.url),
        [plain.database.url, secret],
        {
          execArgv: [],
        },
      );
      processes.push(child);
      const [port] = await Promise.race([
        once(child, 'message'),
        once(child, 'exit').then(() => Promise.reject(new Error('The server ended.'))),
      ]);
      return `http://127.0.0.1:${port}`;
    }
    const get = async (origin, path) => (await fetch(origin + path)).json();

    beforeAll(async () => {
      origins = await Promise.all(
        ['shared secret', 'shared secret', 'another secret'].map(startProcess),
      );
    });

    test.each([
      ['open', 'a'],
      ['sealed', 'b'],
    ])('take turns to continue from %s cursors', async (route, format) => {
      const path = `/${route}?sort=-pages,soldAt`;
      const rows = [];
      for (let turn = 0, after = ''; after !== null; turn++) {
        const { data, page } = await get(origins[turn % 2], `${path}&limit=4&after=${after}`);
        rows.push(...data);
        after = page.next;
        expect(after?.[0] ?? format).toBe(format);
      }
      expect(rows).toHaveLength(world.books.length);
      expect(rows).toEqual((await get(origins[0], path)).data);
    });

    test('refuse a cursor that was sealed with another secret', async () => {
      const { page } = await get(origins[2], '/sealed?limit=4');
      expect((await get(origins[0], `/sealed?after=${page.next}`)).errors).toMatchObject([
        { code: 'invalid_cursor' },
      ]);
    });
  });

  test('every ORM agrees with the evaluator', { timeout: 600_000 }, async () => {
    const { failures, coverage } = await runSuite(backends, { runs: 300, seed: 4 });
    expect(failures.join('\n')).toBe('');
    expect(coverage.cases).toBe(300);
  });
});
