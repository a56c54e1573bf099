import { IncomingMessage } from 'node:http';
import { Socket } from 'node:net';
import { from } from '@filterspec/client';
import { expect, test } from 'vitest';
import { parseFilter, parseQuery } from '../index.js';

const one = parseFilter('id eq 1');

test.each([
  ['a query string', 'page=3&filter=id+eq%201'],
  ['a path', '/tracks?filter=id eq 1'],
  ['a URL', new URL('http://localhost/tracks?filter=id eq 1#top')],
  ['URLSearchParams', new URLSearchParams({ filter: 'id eq 1' })],
  ['a parsed query', { filter: ['id eq 1', ''], other: { deep: 1 } }],
  ['a long array as qs leaves it', { filter: { 21: 'id eq 1' } }],
  ['the JSON form', { filter: one }],
  ['the JSON form as text', '{ "filter": { "op": "eq", "field": "id", "value": 1 } }'],
  ['a bare filter', one],
  [
    "an instance of the application's class",
    Object.assign(new (class Search {})(), { filter: 'id eq 1', url: '/' }),
  ],
  [
    'a parsed query with the names of a request',
    { filter: 'id eq 1', url: '/', method: 'GET', headers: {} },
  ],
])('%s gives the filter', (_, input) => {
  expect(parseQuery(input)).toEqual({ filter: one });
});

test.each([
  ['filter[name]=x', 'syntax'],
  ['id eq 1', 'syntax'],
  ['id = 1', 'syntax'],
  ['id>=1', 'syntax'],
  ['id!=1', 'syntax'],
  ['longerThan(5)', 'syntax'],
  ['(id=1)', 'syntax'],
  [new URLSearchParams('filter=id=1 && id=2'), 'syntax'],
  [{ filter: 'id=1 ', ' id': '2' }, 'syntax'],
  [{ filter: { name: 'x' } }, 'syntax'],
  ['{"filter":"id eq 1","filter":"true"}', 'syntax'],
  [{ filter: '{"op":"eq","field":"id","value":1,"value":2}' }, 'syntax'],
  ["filter=name eq '%E9'", 'invalid_value'],
  [{ filter: { op: 'eq', field: 'id', value: 2 ** 53 } }, 'invalid_value'],
])('%j is refused rather than read in part', (input, code) => {
  expect(() => parseQuery(input)).toThrow(expect.objectContaining({ code }));
});

test.each([
  [
    "Node's request",
    Object.assign(new IncomingMessage(new Socket()), { url: '/?filter=false', method: 'GET' }),
  ],
  ['a Fetch request', new Request('http://localhost/?filter=false')],
  ["the client's builder", from('/').where({ op: 'false' })],
  ['a promise', Promise.resolve({ filter: 'false' })],
  ['a map', new Map([['filter', 'false']])],
])('%s does not pass for a request without a filter', (_, input) => {
  expect(() => parseQuery(input)).toThrow(/^Expected the parameters/);
  expect(() => parseQuery(input)).toThrow(TypeError);
});

test('a number in JSON text keeps every digit', () => {
  expect(parseFilter('{"op":"eq","field":"id","value":9007199254740993}').value).toEqual({
    number: '9007199254740993',
  });
});

test('an object that holds itself is refused', () => {
  const filter = { op: 'not' };
  filter.arg = filter;
  expect(() => parseQuery({ filter })).toThrow(expect.objectContaining({ code: 'limit_exceeded' }));
});
