import { once } from 'node:events';
import { renameSync } from 'node:fs';
import { get as httpGet } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { AVAILABLE, jsonFile, run, SHOP, serve, useDatabases } from './cli.js';
import { proxyTo } from './proxy.js';

const DIGITS =
  '(SELECT 0 AS d UNION ALL SELECT 1 UNION ALL SELECT 2 UNION ALL SELECT 3 UNION ALL SELECT 4)';
const factors = Array.from({ length: 20 }, (_, i) => `f${i}`);
/** A sum over 5^20 rows. */
const ENDLESS = `CREATE VIEW endless AS SELECT sum(${factors.map((name) => `${name}.d`).join(' + ')}) AS id
  FROM ${factors.map((name) => `${DIGITS} ${name}`).join(', ')}`;
const WITH_ENDLESS = {
  tables: { item: {}, endless: { key: 'id', columns: { id: { type: 'integer' } } } },
};

const databases = useDatabases([...SHOP, ENDLESS]);

async function serveInTest(...args) {
  const server = await serve(...args);
  onTestFinished(() => server.stop());
  return server;
}

const ids = async (response) => (await response.json()).data.map(({ id }) => id);
const outcome = async (response) => [response.status, (await response.json()).errors?.[0].code];

describe.each(AVAILABLE)('on %s', (engine) => {
  test('answers GET and POST in UTC, and stops cleanly', async () => {
    const server = await serveInTest(databases[engine].url);
    const response = await server.get('item', {
      filter: 'added eq 2024-03-10T23:30',
      select: 'added',
    });
    expect((await response.json()).data).toEqual([{ added: '2024-03-10T23:30:00.000Z' }]);
    const body = JSON.stringify({ filter: 'maker.name eq Acme', sort: '-id' });
    expect(await ids(await fetch(`${server.url}/item/query`, { method: 'POST', body }))).toEqual([
      2, 1,
    ]);
    expect(await server.stop('SIGINT')).toBe(0);
  });

  test('ends a statement at the timeout, and answers others meanwhile and afterwards', async () => {
    const server = await serveInTest(
      databases[engine].url,
      '--timeout',
      '1',
      '--config',
      jsonFile(WITH_ENDLESS),
    );
    const slow = server.get('endless');
    expect(await ids(await server.get('item'))).toEqual([1, 2, 3]);
    expect(await outcome(await slow)).toEqual([400, 'limit_exceeded']);
    expect(await ids(await server.get('item'))).toEqual([1, 2, 3]);
  });

  test.runIf(engine !== 'sqlite')(
    'answers 503 while the database is down, then recovers',
    async () => {
      const proxy = await proxyTo(databases[engine].url);
      const server = await serveInTest(
        proxy.url,
        '--timeout',
        '3',
        '--config',
        jsonFile(WITH_ENDLESS),
      );
      const underWay = server.get('endless');
      expect((await server.get('item')).status).toBe(200);
      proxy.down();
      for (const response of [await underWay, await server.get('item'), await server.get('item')]) {
        expect([response.status, await response.json()]).toEqual([
          503,
          {
            type: 'about:blank',
            title: 'Service Unavailable',
            status: 503,
            detail: 'The database is not available. Try again.',
          },
        ]);
      }
      expect(await outcome(await server.get('item', { filter: '(' }))).toEqual([400, 'syntax']);
      await proxy.up();
      expect(await ids(await server.get('item'))).toEqual([1, 2, 3]);
    },
  );

  test.runIf(engine !== 'sqlite')('gives up a connection that has gone silent', async () => {
    const proxy = await proxyTo(databases[engine].url);
    const server = await serveInTest(proxy.url, '--timeout', '1');
    proxy.stall();
    expect((await server.get('item')).status).toBe(503);
    expect(await ids(await server.get('item'))).toEqual([1, 2, 3]);
  });

  test('shows no SQL when a statement fails', async () => {
    await databases[engine].run('CREATE TABLE doomed (id int PRIMARY KEY)');
    const server = await serveInTest(databases[engine].url);
    await databases[engine].run('DROP TABLE doomed');
    const response = await server.get('doomed');
    expect([response.status, await response.text()]).toEqual([
      500,
      expect.not.stringMatching(/select|doomed/i),
    ]);
    await expect.poll(server.log).toMatch(/500 for \/doomed: .*doomed/);
    expect(server.log()).not.toContain('SELECT');
  });
});

describe('SQLite workers', () => {
  const serveEndless = (...args) =>
    serveInTest(databases.sqlite.url, '--config', jsonFile(WITH_ENDLESS), ...args);

  test('a request under way is answered before the server stops', async () => {
    const server = await serveEndless('--timeout', '1.5');
    const slow = server.get('endless');
    await server.get('item');
    expect(await server.stop()).toBe(0);
    expect(await outcome(await slow)).toEqual([400, 'limit_exceeded']);
  });

  test('a busy worker does not outlive a server that is killed', async () => {
    const server = await serveEndless();
    const slow = server.get('endless').catch(() => 'cut');
    await server.get('item');
    // This waits for the output to close, which the workers share.
    await server.stop('SIGKILL');
    expect(await slow).toBe('cut');
  });

  test('a new worker reads the sealed cursors of an old one, and answers 503 while the file is gone', async () => {
    const tables = { ...WITH_ENDLESS.tables, item: { fields: ['price'] } };
    const { url: file } = databases.sqlite;
    const server = await serveInTest(file, '--timeout', '1', '--config', jsonFile({ tables }));
    const after = (await (await server.get('item', { limit: 2 })).json()).page.next;
    await server.get('endless');
    renameSync(file, `${file}.away`);
    const { status } = await server.get('item');
    renameSync(`${file}.away`, file);
    expect(status).toBe(503);
    expect((await (await server.get('item', { after })).json()).data).toEqual([
      { price: '100.00' },
    ]);
  });
});

describe('requests', () => {
  let server: Awaited<ReturnType<typeof serve>>;
  beforeAll(async () => {
    server = await serve(databases.sqlite.url, '--tables', 'item');
  });
  afterAll(() => server.stop());

  const filterOf = (bytes) => `name ne '${'é'.repeat((bytes - 10) / 2)}'`;
  const post = (filter) =>
    fetch(`${server.url}/item/query`, { method: 'POST', body: JSON.stringify({ filter }) });

  test('a filter of 256 KiB is answered, in a URL or a body', async () => {
    expect(await ids(await server.get('item', { filter: filterOf(262_144) }))).toEqual([1, 2, 3]);
    expect(await ids(await post(filterOf(262_144)))).toEqual([1, 2, 3]);
  });

  test.each([262_146, 5_000_000])('one of %i bytes is limit_exceeded', async (bytes) => {
    expect(await outcome(await server.get('item', { filter: filterOf(bytes) }))).toEqual([
      400,
      'limit_exceeded',
    ]);
    expect(await outcome(await post(filterOf(bytes)))).toEqual([400, 'limit_exceeded']);
  });

  test('a URL that is not encoded gets advice', async () => {
    const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
    socket.write('GET /item?filter=name=é HTTP/1.1\r\nHost: localhost\r\n\r\n');
    expect(await text(socket)).toMatch(/^HTTP\/1.1 400 .*percent-encode/s);
  });

  test.each([
    ['localhost:8080', 200],
    ['example.test', 403],
    ['localhost.example.test', 403],
  ])('the Host %s gives %i', async (host, status) => {
    const [response] = await once(httpGet(`${server.url}/item`, { headers: { host } }), 'response');
    expect(response.resume().statusCode).toBe(status);
  });

  test.each([
    ['GET', '/maker', 404],
    ['GET', '/__proto__', 404],
    ['GET', '/%FF', 404],
    ['GET', '/item/1', 404],
    ['DELETE', '/item', 405],
    ['GET', '/item/query', 405],
  ])('%s %s is a %i problem', async (method, path, status) => {
    const response = await fetch(server.url + path, { method });
    expect(response.headers.get('content-type')).toMatch(/^application\/problem\+json/);
    expect([response.status, (await response.json()).status]).toEqual([status, status]);
  });

  test('the index and the OpenAPI document have only what is served', async () => {
    expect((await (await server.get('')).json()).tables).toEqual(['item']);
    const { paths, components } = await (await server.get('openapi.json')).json();
    expect(Object.keys(paths)).toEqual(['/item', '/item/query']);
    expect(Object.keys(components.schemas.item.properties)).toEqual([
      'id',
      'name',
      'price',
      'added',
      'maker_id',
    ]);
  });

  test('a port in use is one line', async () => {
    const { port } = new URL(server.url);
    expect(
      await run('serve', databases.sqlite.url, '--tables', 'item', '--port', port),
    ).toMatchObject({
      code: 3,
      stderr: `filterspec: Cannot listen on port ${port}: it is in use.\n`,
    });
  });
});

test('--format changes requests and responses', async () => {
  const server = await serveInTest(databases.sqlite.url, '--format', 'rquery');
  const response = await server.get('item', { where: '{"price": {"$gt": "50"}}', count: '1' });
  expect(await response.json()).toMatchObject({ results: [{ id: 3 }], count: 1 });
  const post = (query) =>
    fetch(`${server.url}/item/query${query}`, { method: 'POST', body: '{"where": {"id": 2}}' });
  expect(await (await post('')).json()).toMatchObject({ results: [{ id: 2 }] });
  expect(await outcome(await post('?or={}'))).toEqual([400, 'syntax']);
});
