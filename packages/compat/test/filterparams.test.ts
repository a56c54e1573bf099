import { filterparams } from '@filterspec/compat/filterparams';
import { defineResource } from '@filterspec/core';
import { expect, test } from 'vitest';
import { asking } from './people.js';

const { ids, errors } = asking(filterparams(), '');

const ABC = 'filter[param][id][eq][a]=1&filter[param][age][eq][b-2]=30&filter[param][active]=false';
const bound = (binding: string) => `${ABC}&filter[binding]=${encodeURIComponent(binding)}`;

test.each([
  ['filter[param][name]=ann', [1]],
  ['filter[param][name]=', [4]],
  ['filter[param][age][gt]=17&filter[param][age][lt]=45', [1, 5]],
  ['filter[param][age][gt]=17&filter[param][age][lt]=45&filter[binding]=!age', [2, 3]],
  ['filter[param][name][like]=A%', [1]],
  ['filter[param][name][contains]=A', []],
  ['filter[param][age][neq]=30', [2, 3]],
  ['filter[param][id][in]=1,2', [1, 2]],
  ['filter[param][id][in][0]=1&filter[param][id][in][1]=2', [1, 2]],
  ['filter[param][id][eq][1]=1&filter[param][id][eq][2]=4&filter[binding]=1|2', [1, 4]],
  ['filter[param][age][between]=17,30', [1, 2, 5]],
  ['filter[param][name][is]=null', [3, 6]],
  ['filter[param][name][blank]=false', [1, 2, 5]],
  ['filter[param][tags][has_all]=a,b', [1]],
  ['filter[param][pets.kind][has_all]=cat,hen', [1]],
  ['filter[param][age][multipleOf][m]=2&filter[binding]=!m', [2, 3]],
  ['filter[order]=desc(age)&filter[order]=asc(name)&limit=3', [3, 1, 5]],
  ['filter[order][]=name&limit=2', [4, 1]],
])('%s', (text, expected) => expect(ids(text)).toEqual(expected));

test.each([
  ['a|b-2&active', [1, 5]],
  [' ( a | b-2 ) & active ', [5]],
  ['!a&b-2', [5]],
  ['!!a', [1]],
  ['!(b-2|active)', []],
  ['a', [1]],
])('the binding %s', (binding, expected) => expect(ids(bound(binding))).toEqual(expected));

test('a bare & in a binding loses no condition', () => {
  expect(ids(`${ABC}&filter[binding]=b-2&!a&limit=9`)).toEqual([5]);
  expect(ids(`filter%5Bbinding%5D=(!a&b-2)&${ABC}`)).toEqual([5]);
});

test.each([
  [
    bound('a&activ'),
    { code: 'unknown_field', span: { start: 2, end: 7 }, suggestions: ['active'] },
  ],
  [bound('a&&active'), { code: 'syntax', param: 'filter[binding]', span: { start: 2 } }],
  [bound('constructor'), { code: 'unknown_field' }],
  [
    'filter[param][age][about]=1',
    { code: 'operator_not_allowed', param: 'filter[param][age][about]' },
  ],
  ['filter[param][age][between]=1', { code: 'invalid_value' }],
  ['filter[param][nope]=1', { code: 'unknown_field' }],
  ['filter[param][a][eq][b][c]=1', { code: 'syntax' }],
  ['filter[params][age]=1', { code: 'syntax' }],
  ['filter=age eq 1', { code: 'syntax' }],
  ['filter[order]=down(age)', { code: 'syntax' }],
  ['filter[order]=desc(agee)', { code: 'unknown_field', span: { start: 5, end: 9 } }],
])('%s is refused', (text, issue) => expect(errors(text)).toMatchObject([issue]));

test('an alias counts each time that it is used', () => {
  const list = `filter[param][id][in]=${Array.from({ length: 9000 }, (_, i) => i)}`;
  expect(errors(`${list}&filter[binding]=${'id|'.repeat(400)}id`)).toMatchObject([
    { code: 'limit_exceeded' },
  ]);
});

test('an unknown operator is refused when every lookup of a relation makes a new resource', () => {
  let made = 0;
  const node = () => {
    if (++made > 100) {
      throw new Error('The search does not end.');
    }
    return defineResource({
      table: 'n',
      fields: { id: 'integer' },
      relations: { up: { one: node, on: { up_id: 'id' } } },
    });
  };
  const { errors } = asking(filterparams(), '', node(), []);
  expect(errors('filter[param][id][about]=1')).toMatchObject([{ code: 'operator_not_allowed' }]);
});
