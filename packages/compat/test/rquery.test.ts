import { rquery } from '@filterspec/compat/rquery';
import { defineResource } from '@filterspec/core';
import qs from 'qs';
import { expect, test } from 'vitest';
import { asking, named } from './people.js';

const { ids, fault, body, errors } = asking(rquery(), 'where');

test.each([
  ['{"age":"30","active":"true"}', [1]],
  ['{"name":null}', [3, 6]],
  ['{"name":{"$ne":null}}', [1, 2, 4, 5]],
  ['{"age":{"$gt":17,"$lt":"45"}}', [1, 5]],
  ['{"age":{"$gt":17},"age":{"$lt":45}}', [1, 5]],
  ['{"name":{"$like":"A%"}}', [1]],
  ['{"age":{"$exists":"0"}}', [4, 6]],
  ['{"age":{"$exists":true}}', [1, 2, 3, 5]],
  [`{"name":{"$in":"('ann', 'o''an')"}}`, [1, 5]],
  ['{"age":{"$nin":"(17,45)"}}', [1, 5]],
  ['{"age":{"$in":[17,null]}}', [2]],
  ['{"age":{"$nin":[17,null]}}', []],
  ['{"age":{"$nin":[]}}', [1, 2, 3, 4, 5, 6]],
  ['{}', [1, 2, 3, 4, 5, 6]],
])('%s', (text, expected) => {
  expect(ids(text)).toEqual(expected);
});

test.each([
  ['{"age":}', 'syntax', '}'],
  ['[1]', 'syntax', '[1]'],
  ['{"age":{}}', 'syntax', '{}'],
  ['{"age":{"$between":1}}', 'operator_not_allowed', '$between'],
  ['{"age":[1]}', 'invalid_value', '[1]'],
  ['{"age":{"$exists":"yes"}}', 'invalid_value', '"yes"'],
  ['{"age":{"$nin":["x",null]}}', 'invalid_value', '"x"'],
  [`{"age":{"$in":"(1,'x')"}}`, 'invalid_value', "'x'"],
  [`{"age":{"$in":"(1) OR 1=1"}}`, 'syntax', 'OR'],
  ['{"team.nope":1}', 'unknown_field', 'nope'],
  ['{"__proto__":1}', 'unknown_field', '__proto__'],
  ['{"team.title":{"$regex":"a+"}}', 'operator_not_allowed', '$regex'],
  ['{"name":{"$regex":"(?=a)"}}', 'invalid_value', '"(?=a)"'],
  ['{"name":{"$regex":"a)(b"}}', 'invalid_value', '"a)(b"'],
])('%s is refused', (text, ...expected) => expect(fault(text)).toEqual(expected));

test('where and or are ANDed, as text or as objects', () => {
  const params = {
    where: { age: { $gte: 30 } },
    or: { name: 'bob', active: false, id: 3 },
    order: ['id DESC'],
  };
  const asText = Object.fromEntries(
    Object.entries(params).map(([name, value]) => [name, JSON.stringify(value)]),
  );
  const { ids: idsOf } = asking(rquery(), '');
  for (const input of [params, asText, JSON.stringify(params)]) {
    expect(idsOf(input)).toEqual([5, 3]);
  }
  expect(
    ids(
      qs.parse(
        qs.stringify({ where: { id: { $in: Array.from({ length: 30 }, (_, i) => i + 5) } } }),
      ),
    ),
  ).toEqual([5, 6]);
});

test('a number in a JSON body keeps its digits', () => {
  const resource = defineResource({ table: 't', fields: { id: 'integer' } });
  const rows = [{ id: 9007199254740992n }, { id: 9007199254740993n }];
  expect(asking(rquery(), '', resource, rows).ids('{"where":{"id":9007199254740993}}')).toEqual([
    '9007199254740993',
  ]);
});

test.each([
  'b',
  '^a',
  'c$',
  '^abc$',
  '^a|c$',
  'a.c',
  '^\\d+$',
  '[\\w.]\\s\\D',
  '^(?:ab|1)+',
  '\\$',
  'b{2}',
  '[^a-c]',
  '',
])('the pattern /%s/ searches as in JavaScript', (pattern) => {
  const names = ['abc', 'x\nabbc\ny', '123', 'a c', '5$', ''];
  const found = named(rquery(), 'where', [...names, null])(
    JSON.stringify({ name: { $regexp: pattern } }),
  );
  expect(found).toEqual(names.filter((name) => new RegExp(pattern).test(name)));
});

test('$like follows the option, and $ilike does not', () => {
  const find = named(rquery({ caseless: false }), 'where', ['a', 'A']);
  expect([find('{"name":{"$like":"a"}}'), find('{"name":{"$ilike":"a"}}')]).toEqual([
    ['a'],
    ['a', 'A'],
  ]);
});

test('order, paging, count and include', () => {
  expect(ids({ order: '["age desc nulls first, people.id ASC"]', skip: '1', limit: '2' })).toEqual([
    6, 3,
  ]);
  expect(body({ limit: '1', select: 'id', include: '["team"]' })).toEqual({
    results: [{ id: 1, team: { id: 1, title: 'red' } }],
  });
  expect(body({ limit: '1', count: '1', select: 'id' })).toEqual({
    results: [{ id: 1 }],
    count: 6,
  });
  expect(body({ limit: '0', where: '{"age":30}' })).toEqual({ results: [], count: 2 });
  expect(errors({ order: '["id; DROP TABLE people"]' })).toMatchObject([
    { code: 'syntax', param: 'order' },
  ]);
  expect(errors({ include: '["team","pest"]' })).toMatchObject([
    { code: 'unknown_field', span: { start: 9, end: 13 } },
  ]);
  expect(errors({ limit: '1001' })).toMatchObject([
    { code: 'limit_exceeded', param: 'limit', span: { end: 4 } },
  ]);
  expect(errors({ joins: '["team"]' })).toMatchObject([{ code: 'unsupported', param: 'joins' }]);
});
