import { once } from 'node:events';
import { createServer } from 'node:net';
import { from } from '@filterspec/client';
import { fetchPage } from '@filterspec/client/fetch';
import { createDatabase, ENGINES, isAvailable } from '@filterspec/conformance/databases';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { TABLES } from '../src/catalogue/schema.js';
import { compare } from '../src/server/compare.js';
import { connect } from '../src/server/orms.js';
import { start } from '../src/server/start.js';
import { EXAMPLES } from '../src/web/examples.js';

const REQUESTS = EXAMPLES.filter(({ name }) => name !== 'A mistake').map(
  ({ filter, sort = 'id' }) => ({
    filter,
    sort,
    // `addedAt` depends on when the tables were filled.
    select: 'id,title,genre,released,price,rating,formats,tags,details,artist,tracks',
    facets: 'genre,formats,artist.country,tags',
    count: true,
  }),
);

async function serve(databaseUrl, port = 0) {
  const demo = await start({ port, databaseUrl, webFolder: 'none' });
  onTestFinished(demo.stop);
  return demo;
}

async function emptyDatabase(engine) {
  const database = await createDatabase(engine);
  onTestFinished(database.drop);
  return database;
}

const post = async (demo, path, request) =>
  (await fetch(demo.url + path, { method: 'POST', body: JSON.stringify(request) })).json();

describe.each(ENGINES)('on %s', (engine) => {
  test.skipIf(!isAvailable(engine))(
    'every ORM answers the examples as the embedded database does',
    async () => {
      const [embedded, demo] = [await serve(), await serve((await emptyDatabase(engine)).url)];
      for (const request of REQUESTS) {
        const { data, facets } = await post(embedded, 'api/albums/query', request);
        const { agree, runs } = await post(demo, 'api/compare', request);
        expect(data.length).toBeGreaterThan(0);
        expect(runs.map(({ body }) => [body.data, body.facets])).toEqual(
          Array(3).fill([data, facets]),
        );
        expect(agree).toBe(true);
      }
      const { data, page } = await post(demo, 'api/albums/query', { limit: 5 });
      const { agree, runs } = await post(demo, 'api/compare', { limit: 4, before: page.next });
      expect([agree, runs[0].body.data]).toEqual([true, data.slice(0, 4)]);
    },
  );

  test.skipIf(!isAvailable(engine))('changes no table that it finds', async () => {
    const { url, run } = await emptyDatabase(engine);
    await run('CREATE TABLE albums AS SELECT 7 AS id');
    await (await serve(url)).stop();
    await run(`UPDATE ${TABLES.albums} SET title = 'Kept' WHERE id = 1`);
    const again = await serve(url);
    expect((await post(again, 'api/albums/query', { filter: 'id eq 1' })).data[0].title).toBe(
      'Kept',
    );
    await again.stop();

    await run(`DROP TABLE ${TABLES.artists}`);
    await expect(serve(url)).rejects.toThrow('incomplete');
    expect(await run(`SELECT id FROM ${TABLES.albums} WHERE title = 'Kept'`)).toEqual([{ id: 1 }]);
    expect(await run('SELECT id FROM albums')).toEqual([{ id: 7 }]);
  });
});

test('the comparison notices an ORM that answers differently', async () => {
  const { url } = await emptyDatabase('sqlite');
  await serve(url);
  const orms = await connect(url);
  onTestFinished(orms.close);
  const model = orms.model.scope({ where: { id: 1 } });
  expect((await compare({ ...orms, model }, '')).agree).toBe(false);
});

test('hides withdrawn albums, and takes a query too long for a URL', async () => {
  const ids = Array.from({ length: 5000 }, (_, index) => 96 + index);
  const query = from(`${(await serve()).url}api/albums`).where((album) => album.id.in(ids));
  expect((await fetchPage(query.select('id').sort('id').limit(2))).data).toEqual([
    { id: 96 },
    { id: 98 },
  ]);
});

test('logs a failed statement, and does not show it', async () => {
  const { url, run } = await emptyDatabase('sqlite');
  const demo = await serve(url);
  await run(`DROP TABLE ${TABLES.albums}`);
  const log = vi.spyOn(console, 'error').mockReturnValue();
  onTestFinished(() => log.mockRestore());
  const response = await fetch(`${demo.url}api/albums`);
  expect([response.status, await response.text()]).toEqual([500, 'Internal Server Error']);
  expect(String(log.mock.calls[0])).toContain('no such table');
});

test('refuses a port in use and an unknown kind of database', async () => {
  const other = createServer().listen(0, '127.0.0.1');
  await once(other, 'listening');
  onTestFinished(() => void other.close());
  await expect(serve(undefined, other.address().port)).rejects.toMatchObject({
    code: 'EADDRINUSE',
  });
  await expect(serve('oracle://127.0.0.1/shop')).rejects.toThrow('postgres:// or mysql://');
});
