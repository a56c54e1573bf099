import { readFileSync } from 'node:fs';
import { defineResource, evaluate, filter } from '@filterspec/core';
import { fetchHandler, respond } from '@filterspec/http';
import { Ajv2020 } from 'ajv/dist/2020.js';
import express5 from 'express';
import express4 from 'express-4';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { FRAMEWORKS, onExpress, onFastify } from './frameworks.js';

const notes = defineResource({
  table: 'note',
  fields: { id: 'integer', text: 'string', owner: { type: 'string', hidden: true } },
  guard: ({ user }) => filter`owner eq ${user}`,
});
const rows = [
  ...['a', 'b+c', 'd&e', 'é😀', 'f'].map((text, i) => ({ id: i + 1, text, owner: 'ann' })),
  { id: 9007199254740992n, text: 'even', owner: 'bo' },
  { id: 9007199254740993n, text: 'odd', owner: 'bo' },
];
const BIG_NUMBER = '{"filter": {"op": "eq", "field": "id", "value": 9007199254740993}}';

async function list(input, user) {
  if (user === 'broken') {
    throw new Error('The database is on fire.');
  }
  return evaluate(rows, notes, input, { context: { user } });
}

const errorSchema = JSON.parse(
  readFileSync(new URL('../../../spec/schemas/error.schema.json', import.meta.url)),
);
const isProblem = new Ajv2020().compile(errorSchema);

async function refusal(response) {
  expect(response.status).toBe(400);
  expect(response.headers.get('content-type')).toMatch(/^application\/problem\+json/);
  const problem = await response.json();
  expect(isProblem(problem)).toBe(true);
  return problem.errors[0];
}

const texts = async (response) => (await response.json()).data.map((row) => row.text);
const linkTo = (rel, response) =>
  new RegExp(`<([^>]*)>; rel="${rel}"`).exec(response.headers.get('link'))?.[1];

function post({ url }, body, { user = 'ann', type = 'application/json', query = '' } = {}) {
  return fetch(`${url}/api/notes/query${query}`, {
    method: 'POST',
    body,
    headers: { 'x-user': user, 'content-type': type },
  });
}

describe.each(Object.keys(FRAMEWORKS))('%s', (name) => {
  let server: { url: string; close(): unknown };
  beforeAll(async () => {
    server = await FRAMEWORKS[name](list);
  });
  afterAll(() => server.close());
  const get = (query, user = 'ann') =>
    fetch(`${server.url}/api/notes${query}`, { headers: { 'x-user': user } });

  test('filters within the guard of the request', async () => {
    const response = await get("?filter=text+in+('b%2Bc','d%26e','é😀','odd')");
    expect(response.headers.get('content-type')).toMatch(/^application\/json/);
    expect(await texts(response)).toEqual(['b+c', 'd&e', 'é😀']);
    expect(await texts(await get('', 'bo'))).toEqual(['even', 'odd']);
  });

  test('reads a filter that comes after more parameters than a query parser keeps', async () => {
    expect(await texts(await get(`?${'x=1&'.repeat(1100)}filter=id=1`))).toEqual(['a']);
  });

  test('refuses a bad filter with its position', async () => {
    expect(await refusal(await get('?filter=txet+eq+a'))).toMatchObject({
      code: 'unknown_field',
      span: { start: 0, end: 4 },
      suggestions: ['text'],
    });
    expect((await refusal(await get('?filter=text+eq+a%FF'))).code).toBe('invalid_value');
  });

  test('links lead through the pages and back', async () => {
    const first = await get('?sort=-id&offset=1&limit=2&lang=nb');
    const follow = (rel, from) =>
      fetch(new URL(linkTo(rel, from), from.url), { headers: { 'x-user': 'ann' } });
    const second = await follow('next', first);
    expect(second.url).toContain('/api/notes?sort=-id&limit=2&lang=nb&after=');
    expect(await texts(second)).toEqual(['b+c', 'a']);
    expect(linkTo('next', second)).toBeUndefined();
    expect(await texts(await follow('prev', second))).toEqual(await texts(first));
  });

  test('keeps a big number in a body exact', async () => {
    const response = await post(server, BIG_NUMBER, { user: 'bo' });
    expect(response.status).toBe(200);
    expect(await texts(response)).toEqual(['odd']);
  });

  test.each(['[]', '[{"filter": "id eq 1"}]', ''])('refuses the body %j', async (body) => {
    expect(await refusal(await post(server, body))).toMatchObject({
      code: 'syntax',
      param: 'body',
    });
  });

  test.each(['filter=id=1', '"filter=id=1"', 'null', '{"filter": '])(
    'never answers the body %j',
    async (body) => {
      expect((await post(server, body)).status).toBe(400);
    },
  );

  test('refuses a filter in the URL of a POST, but not other parameters', async () => {
    expect((await refusal(await post(server, '{}', { query: '?filter=id=1' }))).param).toBe(
      'filter',
    );
    expect(await texts(await post(server, '{"limit": 1}', { query: '?lang=nb' }))).toEqual(['a']);
  });

  test('refuses input over the limit', async () => {
    const body = JSON.stringify({ filter: `text eq ${'a'.repeat(300_000)}` });
    expect((await refusal(await post(server, body))).code).toBe('limit_exceeded');
  });

  test('refuses a body over the limit', async () => {
    const response = await post(server, JSON.stringify({ padding: 'a'.repeat(3_000_000) }));
    if (name === 'NestJS') {
      expect(response.status).toBe(413);
    } else {
      expect((await refusal(response)).code).toBe('limit_exceeded');
    }
  });

  test('leaves other errors to the framework', async () => {
    expect((await get('', 'broken')).status).toBe(500);
  });
});

describe('after a body parser', () => {
  async function start(starting) {
    const server = await starting;
    onTestFinished(() => server.close());
    return server;
  }

  test.each([
    ['Express 4', () => onExpress(express4, list, express4.json())],
    ['Express 5', () => onExpress(express5, list, express5.json())],
    ['Fastify', () => onFastify(list, { parsed: true })],
  ])(
    '%s takes parsed JSON, and refuses an integer that it may have rounded',
    async (_, starting) => {
      const server = await start(starting());
      expect(await texts(await post(server, '{"filter": "id eq 1"}'))).toEqual(['a']);
      expect(
        await texts(await post(server, '{"filter": "id eq 1"}', { type: 'text/plain' })),
      ).toEqual(['a']);
      expect((await refusal(await post(server, BIG_NUMBER, { user: 'bo' }))).code).toBe(
        'invalid_value',
      );
    },
  );

  test('JSON that was parsed as a form is refused', async () => {
    const server = await start(onExpress(express5, list, express5.urlencoded()));
    const response = await post(server, '{"filter": "id eq 1"}', {
      type: 'application/x-www-form-urlencoded',
    });
    expect((await refusal(response)).message).toContain('application/json');
  });
});

describe('respond', () => {
  const answer = (incoming, options) => respond(incoming, (input) => list(input, 'ann'), options);
  const link = async (url, options) => (await answer({ method: 'GET', url }, options)).headers.link;

  test('nothing in a URL can add a link or a header', async () => {
    const odd = '>; rel="next", <//example.test\r\nx: #é%';
    const header = await link(`//example.test/a?limit=1&x=${odd}`);
    expect(header).toMatch(/^<\?[^<>",;#\s]+>; rel="next"$/);
    expect(new URLSearchParams(header.slice(1, header.indexOf('>'))).get('x')).toBe(odd);
  });

  test('a link drops every spelling of the position', async () => {
    expect(await link('/?limit=1&%6Fffset=1&offset[]=1&after=')).toMatch(
      /^<\?limit=1&after=[^&]+>; rel="next", </,
    );
  });

  test('there is no link when it is off, too long, or leads nowhere', async () => {
    expect(await link('/?limit=1', { links: false })).toBeUndefined();
    expect(await link(`/?limit=1&x=${'a'.repeat(4000)}`)).toBeUndefined();
    expect(await link('/')).toBeUndefined();
  });

  test('a query string is never read as JSON', async () => {
    expect((await answer({ method: 'GET', url: '/?{"limit":' })).status).toBe(200);
  });

  test('a body may have a byte order mark, but no bytes that are not UTF-8', async () => {
    expect((await answer({ method: 'POST', url: '/', body: Buffer.from('\ufeff{}') })).status).toBe(
      200,
    );
    const { body } = await answer({
      method: 'POST',
      url: '/',
      body: Buffer.from('{"filter":"text=é"}', 'latin1'),
    });
    expect(JSON.parse(body).errors[0].code).toBe('invalid_value');
  });

  test('the body limit counts bytes', async () => {
    const status = async (bodyLimit) =>
      (await answer({ method: 'POST', url: '/', body: '{"é":1}' }, { bodyLimit })).status;
    expect([await status(7), await status(8)]).toEqual([400, 200]);
  });

  test('other methods are not allowed', async () => {
    expect(await answer({ method: 'DELETE', url: '/' })).toMatchObject({
      status: 405,
      headers: { allow: 'GET, HEAD, POST' },
    });
  });

  test('a function that forgets to return is the server’s fault', async () => {
    await expect(respond({ method: 'GET', url: '/' }, () => {})).rejects.toThrow(TypeError);
  });

  test('HEAD has the headers without the body', async () => {
    const handler = fetchHandler((input) => list(input, 'ann'));
    const response = await handler(
      new Request('http://localhost/?limit=1#top', { method: 'HEAD' }),
    );
    expect([response.headers.has('link'), await response.text()]).toEqual([true, '']);
  });
});

test('NestJS answers 400 for a bad filter without a handler too', async () => {
  const server = await FRAMEWORKS.NestJS(list);
  onTestFinished(server.close);
  const response = await fetch(`${server.url}/api/notes/direct?filter=txet+eq+a`);
  expect([response.status, (await response.json()).message]).toEqual([
    400,
    'There is no field "txet".',
  ]);
});

test('a Fetch request whose body was read says so', async () => {
  const request = new Request('http://localhost/', { method: 'POST', body: '{}' });
  await request.json();
  await expect(fetchHandler((input) => list(input, 'ann'))(request)).rejects.toThrow(
    'request.clone()',
  );
});
