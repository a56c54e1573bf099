import { scim } from '@filterspec/compat/scim';
import { defineResource } from '@filterspec/core';
import { expect, test } from 'vitest';
import { asking, named } from './people.js';

const { ids, fault, body, errors } = asking(scim());

test.each([
  ['NAME Eq "Ann"', [1]],
  ['name ne "ANN"', [2, 3, 4, 5, 6]],
  ['name sw "o\\u0027"', [5]],
  ['id eq 1 OR id eq 2 AND active eq false', [1, 2]],
  ['not(age gt 17)', [2, 4, 6]],
  ['name eq null', [3, 6]],
  ['seen gt "2024-03-10T00:00:00Z"', [2, 5]],
  ['urn:ietf:params:scim:schemas:core:2.0:User:Team.TITLE eq "red"', [1, 5]],
  ['pets[kind eq "hen" and legs eq 4]', []],
  ['pets.kind eq "hen" and pets.legs eq 4', [1]],
  ['pets.kind ne "cat"', [1, 3, 5]],
  ['not (pets.kind eq "cat")', [3, 4, 5, 6]],
  ['pets pr', [1, 2, 3, 5]],
  ['team pr', [1, 2, 3, 5]],
  ['tags pr', [1, 2]],
  ['tags eq "b"', [1, 2]],
  ['tags[value sw "a"]', [1]],
  ['role eq "ADMIN"', [1]],
  ['META.city eq "oslo"', [1]],
])('%s', (text, expected) => expect(ids(text)).toEqual(expected));

test.each([
  ["name eq 'ann'", 'syntax', "'"],
  ['not name pr', 'syntax', 'name'],
  ['name regex "a"', 'syntax', 'regex'],
  ['pets[kind pr', 'syntax', ''],
  ['active gt true', 'operator_not_allowed', 'gt'],
  ['pets[knid pr]', 'unknown_field', 'knid'],
  ['urn:example:Person:name pr', 'unsupported', 'urn:example:Person'],
])('%s is refused', (text, ...expected) => expect(fault(text)).toEqual(expected));

test('a multi-valued attribute is compared by its value, with the case rule of that path', () => {
  const emails = defineResource({ table: 'emails', fields: { id: 'integer', value: 'string' } });
  const users = defineResource({
    table: 'users',
    fields: { id: 'string', phones: 'json' },
    relations: { emails: { many: emails, on: { id: 'user' } } },
  });
  const rows = [
    { id: 'a', emails: [{ id: 1, value: 'A@x.org' }], phones: [{ type: 'Work' }] },
    { id: 'A', emails: [], phones: [] },
  ];
  const find = (text, options?) => asking(scim(options), 'filter', users, rows).ids(text);
  expect(find('emails co "a@X"')).toEqual(['a']);
  expect(find('emails[value co "a@x"]', { caseExact: ['emails.value'] })).toEqual([]);
  expect(find('phones[type eq "work"]')).toEqual(['a']);
  expect(find('id eq "a"')).toEqual(['a']);
  expect(find('id eq "a"', { caseExact: false })).toEqual(['A', 'a']);
  expect(find('urn:example:Person:id eq "a"', { schemas: ['urn:example:person'] })).toEqual(['a']);
});

test('spaces are a value', () => {
  expect(named(scim(), 'filter', [' ', '', null])('name pr')).toEqual([' ']);
});

test('sorting, paging and attributes', () => {
  expect(ids({ sortBy: 'AGE' })).toEqual([2, 1, 5, 3, 4, 6]);
  expect(ids({ sortBy: 'age', sortOrder: 'descending', startIndex: '2', count: '2' })).toEqual([
    4, 3,
  ]);
  expect(ids({ startIndex: '-3', count: '1' })).toEqual([1]);
  expect(ids({ count: '-1' })).toEqual([]);
  expect(body({ count: 'true' }).page.total).toBe(6);
  expect(body({ attributes: 'Name', count: 1 }).data).toEqual([{ id: 1, name: 'ann' }]);
  expect(errors({ excludedAttributes: 'name' })).toMatchObject([
    { code: 'unsupported', param: 'excludedAttributes' },
  ]);
  expect(errors({ sortBy: 'age', sortOrder: 'up' })).toMatchObject([
    { code: 'invalid_value', param: 'sortOrder' },
  ]);
  expect(errors({ count: '1001' })).toMatchObject([{ code: 'limit_exceeded', param: 'count' }]);
});
