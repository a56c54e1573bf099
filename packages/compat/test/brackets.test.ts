import { once } from 'node:events';
import type { Server } from 'node:http';
import { filterparams, restfulQuery, whereable } from '@filterspec/compat';
import express from 'express';
import qs from 'qs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { asking } from './people.js';

const THIRTY = Array.from({ length: 30 }, (_, i) => i + 4);
const FORMATS = {
  restful: asking(restfulQuery(), ''),
  params: asking(filterparams(), ''),
  text: asking(whereable(), ''),
};

const CASES = [
  ['restful', qs.stringify({ query: { id: { in: THIRTY } } }), [4, 5, 6]],
  [
    'restful',
    qs.stringify({ query: { id: { notin: THIRTY } } }, { arrayFormat: 'brackets' }),
    [1, 2, 3],
  ],
  ['restful', 'query[age]=17&query[age][gt]=30&query[join]=or&query[_sort][]=id-desc', [3, 2]],
  [
    'restful',
    qs.stringify({ query: { conditions: [{ column: 'id', operator: 'in', value: [1, 2] }] } }),
    [1, 2],
  ],
  [
    'params',
    qs.stringify({ filter: { param: { id: { in: THIRTY } } } }, { arrayFormat: 'repeat' }),
    [4, 5, 6],
  ],
  [
    'params',
    qs.stringify({ filter: { param: { id: { in: { a: THIRTY } } }, binding: '!a' } }),
    [1, 2, 3],
  ],
  [
    'params',
    'filter[param][age]=30&filter[param][age][lt][young]=18&filter[binding]=age|young',
    [1, 2, 5],
  ],
  ['params', 'filter[order]=desc(age)&filter[order]=name&limit=3', [3, 1, 5]],
  ['text', qs.stringify({ filter: THIRTY.map((id) => `id != ${id}`) }), [1, 2, 3]],
];

test.each(CASES)('%s reads case %# raw and from qs', (name, text, expected) => {
  expect(FORMATS[name].ids(text)).toEqual(expected);
  expect(FORMATS[name].ids(qs.parse(text))).toEqual(expected);
});

describe.each(['simple', 'extended'])("with Express's %s query parser", (parser) => {
  let server: Server;

  beforeAll(async () => {
    const app = express().set('query parser', parser);
    app.get('/:name', (request, response) =>
      response.json(FORMATS[request.params.name].ids(request.query)),
    );
    server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
  });

  afterAll(() => server.close());

  test.each(CASES)('%s reads case %#', async (name, text, expected) => {
    const response = await fetch(`http://127.0.0.1:${server.address().port}/${name}?${text}`);
    expect(await response.json()).toEqual(expected);
  });
});

test.each(['__proto__', 'constructor', 'toString'])('the key %s is only a name', (key) => {
  const { restful, params } = FORMATS;
  expect(restful.errors(`query[${key}][eq]=1`)).toMatchObject([{ code: 'unknown_field' }]);
  expect(restful.errors(`{"query":{"${key}":{"eq":1}}}`)).toMatchObject([
    { code: 'unknown_field' },
  ]);
  expect(restful.errors(JSON.parse(`{"query":{"id":{"${key}":1}}}`))).toMatchObject([
    { code: 'operator_not_allowed' },
  ]);
  expect(params.errors(`filter[param][id][${key}]=1`)).toMatchObject([
    { code: 'operator_not_allowed' },
  ]);
  expect(params.ids(`filter[param][id][eq][${key}]=1&filter[binding]=${key}&${key}=1`)).toEqual([
    1,
  ]);
  expect({}.eq).toBeUndefined();
});

test('a JSON body has typed values and empty lists', () => {
  expect(FORMATS.restful.ids({ query: { age: 30, active: true, name: { not: null } } })).toEqual([
    1,
  ]);
  expect(FORMATS.restful.ids({ query: { id: { in: [] } } })).toEqual([]);
  expect(FORMATS.params.ids('{"filter":{"param":{"id":{"in":[1,2]},"age":17}}}')).toEqual([2]);
  expect(FORMATS.restful.errors({ query: { id: 2 ** 60 } })).toMatchObject([
    { code: 'invalid_value' },
  ]);
});

test('an object that contains itself is refused', () => {
  const query = {};
  query.again = query;
  expect(FORMATS.restful.errors({ query })).toMatchObject([{ code: 'syntax' }]);
});

test('a text format refuses brackets', () => {
  expect(FORMATS.text.errors('filter[age]=1')).toMatchObject([
    { code: 'syntax', param: 'filter[age]' },
  ]);
});
