import { restfulQuery } from '@filterspec/compat/restful-query';
import { describe, expect, test, vi } from 'vitest';
import { asking } from './people.js';

const { ids, errors, native } = asking(restfulQuery(), '');

test.each([
  ['query[name]=ann', [1]],
  ['query[age][gt]=17&query[age][lteq]=30', [1, 5]],
  ['query[age][lt]=18&query[name]=ann&query[join]=or', [1, 2]],
  ['query[age][%3E%3D]=45', [3]],
  ['query[name][neq]=:blank', [1, 2, 5]],
  ['query[name]=:empty', [4]],
  ['query[name]=:nil', [3, 6]],
  ['query[name][IS NOT]=:null', [1, 2, 4, 5]],
  ['query[active][not]=:true', [2, 3, 5, 6]],
  ['query[active][neq]=:true', [2, 5]],
  ['query[name][like]=AN', [1, 5]],
  ['query[name][like]=_', []],
  ['query[id][in]=1,2,', [1, 2]],
  ['query[name][in][]=ann,bob&query[name][in][]=bob', [2]],
  ['query[age][notin]=17,45', [1, 5]],
  ['query[name]=&query[age][in]=&query[_sort]=&query=&limit=2', [1, 2]],
  ['query[teams.title]=red&query[pets.kind]=hen&query[pets.legs]=2', [1]],
  ['query[pets.kind]=hen&query[pets.legs]=4', []],
  ['query[pets.id][is]=:null', [4, 6]],
  ['query[conditions][age][gt]=30', [3]],
  [
    'query[conditions][0][column]=age&query[conditions][0][operator]=gt&query[conditions][0][value]=30',
    [3],
  ],
  [
    'query[conditions][][column]=age&query[conditions][][value]=30&query[conditions][][column]=id&query[conditions][][operator]=in&query[conditions][][value][]=5',
    [5],
  ],
  ['query[_sort][]=age-down&query[_sort][]=name-up', [3, 1, 5, 2, 4, 6]],
  ['query[_sort]=teams.title DESC NULLS FIRST', [6, 4, 3, 5, 1, 2]],
])('%s', (text, expected) => expect(ids(text)).toEqual(expected));

test.each([
  ['query[age][near]=1', 'operator_not_allowed', 'query[age][near]'],
  ['query[age][gt][x]=1', 'syntax', 'query[age][gt][x]'],
  ['query[age][>=]=1', 'syntax', 'query'],
  ['query=age', 'syntax', 'query'],
  ['query[nope]=1', 'unknown_field', 'query[nope]'],
  ['query[age][gt]=:null', 'invalid_value', 'query[age][gt]'],
  ['query[join]=xor', 'invalid_value', 'query[join]'],
  ['query[_sort]=age-sideways', 'syntax', 'query[_sort]'],
  ['query[_sort]=age', 'syntax', 'query[_sort]'],
  ['query[conditions][0][column]=age', 'syntax', 'query[conditions][column]'],
  ['query[seen][gt]=yesterday or so', 'invalid_value', 'query[seen][gt]'],
  ['query[seen][gt]=monday to friday', 'invalid_value', 'query[seen][gt]'],
  ['query[seen][gt]=2024-02-30', 'invalid_value', 'query[seen][gt]'],
  ['query[seen][gt]=999999999 years ago', 'invalid_value', 'query[seen][gt]'],
  ['query[seen][gt]=in 999999999 years', 'invalid_value', 'query[seen][gt]'],
  ['query[seen][gt]=yesterday&tz=Mars/Olympus', 'invalid_value', 'tz'],
])('%s is refused', (text, code, param) => expect(errors(text)).toMatchObject([{ code, param }]));

test('a list item has its own span', () => {
  expect(errors('query[id][in]=1,x,3')).toMatchObject([{ span: { start: 2, end: 3 } }]);
  expect(errors('query[id][in][]=1&query[id][in][]=x')).toMatchObject([
    { param: 'query[id][in]', index: 1 },
  ]);
});

test('the options', () => {
  const configured = asking(restfulQuery({ delimiter: '|', caseless: false }), '');
  expect(configured.ids('query[id][in]=1|2')).toEqual([1, 2]);
  expect(configured.ids('query[name][like]=AN')).toEqual([]);
});

// The second zone changed its clocks three days before the request.
describe.each(['UTC', 'America/New_York', 'Pacific/Kiritimati'])('on a server in %s', (zone) => {
  test.each([
    ['[seen][gt]=2 weeks ago', 'seen gt now - 2 weeks'],
    ['[seen][gt]=an hour ago', "seen gt '2024-03-13T14:00:00.000000Z'"],
    ['[seen][gt]=Yesterday', "seen gt '2024-03-12T15:00:00.000000Z'"],
    ['[seen][gt]=a week ago', "seen gt '2024-03-06T15:00:00.000000Z'"],
    ['[seen][gt]=last friday at 5pm&tz=America/New_York', "seen gt '2024-03-08T22:00:00.000000Z'"],
    ['[seen][gt]=march 10 2024 2:30am', "seen gt '2024-03-10T02:30:00.000000Z'"],
    ['[seen][gt]=march 1 9am PST', "seen gt '2024-03-01T17:00:00.000000Z'"],
    ['[born][lt]=tomorrow&tz=Asia/Tokyo', "born lt '2024-03-15'"],
    ['[name]=yesterday', "name eq 'yesterday'"],
  ])('query%s', (text, filter) => {
    vi.stubEnv('TZ', zone);
    try {
      expect(native(`query${text}`).filter).toBe(filter);
    } finally {
      vi.unstubAllEnvs();
    }
  });
});
