import { queryfy } from '@filterspec/compat/queryfy';
import { defineResource } from '@filterspec/core';
import { expect, test } from 'vitest';
import { asking, named } from './people.js';

const { ids, fault, body, errors } = asking(queryfy());
const raw = asking(queryfy(), '');

test.each([
  [
    ['==', '=', ' eq ', ' EQ ', ' is ', ' IS '],
    [1, 5],
  ],
  [
    ['!=', '<>', ' neq ', ' NEQ ', ' is not ', ' IS NOT ', ' not is ', ' NOT IS '],
    [2, 3],
  ],
  [['<', ' lt ', ' LT '], [2]],
  [
    ['<=', ' le ', ' LE '],
    [1, 2, 5],
  ],
  [['>', ' gt ', ' GT '], [3]],
  [
    ['>=', ' ge ', ' GE '],
    [1, 3, 5],
  ],
])('%j', (operators, expected) => {
  for (const operator of operators) {
    expect(ids(`age${operator}30`), operator).toEqual(expected);
  }
});

test.each([
  ['id==1||id==2&&age==17', [2]],
  ['id==1||(id==2&&age==17)', [1, 2]],
  ['id==1 and age==0 OR id==2', [2]],
  ['name=~"_N%"', [1]],
  ['name!=~"%an%"', [2, 4]],
  ['active==yes&&age==NIL', [4]],
  ['active is OFF', [2, 5]],
  ['age==+3e1', [1, 5]],
])('%s', (text, expected) => expect(ids(text)).toEqual(expected));

test.each([
  ['name', 'syntax', ''],
  ['()', 'syntax', ')'],
  ['name==ann', 'syntax', 'ann'],
  ['active==True', 'syntax', 'True'],
  ['age>null', 'syntax', 'null'],
  ['name=~1', 'syntax', '1'],
  ['id==1&&', 'syntax', ''],
  ['nope==1', 'unknown_field', 'nope'],
])('%s is refused', (text, ...expected) => expect(fault(text)).toEqual(expected));

test('a backslash makes a wildcard literal, and the option keeps case', () => {
  expect(named(queryfy(), 'filter', ['5%', '50'])(String.raw`name=~"5\%"`)).toEqual(['5%']);
  expect(named(queryfy({ caseless: false }), 'filter', ['a', 'A'])('name like "a"')).toEqual(['a']);
});

test('the response has the total and the page', () => {
  expect(
    body({ filter: 'age>0', order: 'age-,name+', limit: '2', offset: 1, select: 'id' }),
  ).toEqual({
    data: [{ id: 1 }, { id: 5 }],
    count: 4,
    offset: 1,
    limit: 2,
  });
  expect(raw.ids('order=age+,id-&limit=3')).toEqual([2, 5, 1]);
});

test('the limit is 50 by default, and is cut to the maximum', () => {
  expect(body({}).limit).toBe(50);
  expect(body({ limit: '5000' }).limit).toBe(100);
  const configured = asking(queryfy({ defaultLimit: 2, maxLimit: 3 }));
  expect([configured.ids({}).length, configured.ids({ limit: 9 }).length]).toEqual([2, 3]);
  const small = defineResource({ table: 't', fields: { id: 'integer' }, limits: { limit: 10 } });
  expect(asking(queryfy(), 'filter', small, []).body({}).limit).toBe(10);
  expect(errors({ limit: '-1' })).toMatchObject([{ code: 'invalid_value', param: 'limit' }]);
  expect(() => queryfy({ maxLimit: -1 })).toThrow(TypeError);
});

test('a bare && in a query string loses no condition', () => {
  expect(raw.ids('filter=age==30&&(name=="x"||id==5)&&id=5&limit=9')).toEqual([5]);
  expect(raw.ids(new URL('http://localhost/people?filter=age==30&&id==5'))).toEqual([5]);
  expect(raw.ids('filter=age==30&&limit=1')).toEqual([1]);
});

test('what the response has no place for is refused', () => {
  expect(errors({ facets: 'age' })).toMatchObject([{ code: 'unsupported', param: 'facets' }]);
  expect(errors({ order: 'id', sort: 'age' })).toMatchObject([
    { code: 'invalid_value', param: 'sort' },
  ]);
  expect(errors({ order: 'id,agee-' })).toMatchObject([
    { code: 'unknown_field', param: 'order', span: { start: 3, end: 7 } },
  ]);
});
