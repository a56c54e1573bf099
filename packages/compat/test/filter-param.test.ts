import { filterParam } from '@filterspec/compat/filter-param';
import { defineResource } from '@filterspec/core';
import { expect, test } from 'vitest';
import { asking, named } from './people.js';

const { ids, native, fault } = asking(filterParam());

test.each([
  ["name eq_ci 'ANN'", [1]],
  ['name co "AN" and age ge 030', [1, 5]],
  ['name pr', [1, 2, 5]],
  ['not name pr', [3, 4, 6]],
  ['age eq( ((17)) )', [2]],
  ['id eq 1 or id eq 2 and active eq false', [1, 2]],
  ['not id eq 1 and not(age lt 30)', [3, 5]],
  ["seen ge '2024-03-10T19:30:00.000+0100'", [2, 5]],
  ["seen eq '2024-03-10'", [1]],
  ['olderThan( 30 ) or not adult()', [2, 3, 4, 6]],
  ['people.age eq 17', [2]],
  ["teams.title eq 'blue'", [2]],
  ["meta.city ne 'Oslo'", [2]],
  ['meta.city eq null', [3, 4, 5, 6]],
  [' ( () ) ', [1, 2, 3, 4, 5, 6]],
  ['id eq 1 or () or not ()', [1]],
])('%s', (text, expected) => expect(ids(text)).toEqual(expected));

test.each([
  ['age gt null', 'invalid_value', 'null'],
  ["age eq 'old'", 'invalid_value', "'old'"],
  ["born eq '2023-04-31'", 'invalid_value', "'2023-04-31'"],
  ['active gt true', 'operator_not_allowed', 'gt'],
  ["name eq '😀' and team.titel pr", 'unknown_field', 'titel'],
  ['youngerThan(3)', 'unknown_field', 'youngerThan'],
  ["olderThan('x')", 'invalid_value', "'x'"],
  ['age = 1', 'syntax', '='],
  ['age EQ 1', 'syntax', 'EQ'],
  ['name eq ann', 'syntax', 'ann'],
  ["name eq 'ann", 'syntax', "'"],
  ['team.lead.name pr', 'syntax', '.'],
  ['age eq (1))', 'syntax', ')'],
])('%s is refused', (text, ...expected) => expect(fault(text)).toEqual(expected));

test('a backslash escapes a quote or itself, and wildcards are text', () => {
  const find = named(filterParam(), 'filter', ["a'b", 'a"b', 'a\\b', 'a%b', 'a_b']);
  expect(find(String.raw`name eq 'a\'b' or name eq "a\"b"`)).toEqual(["a'b", 'a"b']);
  expect(find(String.raw`name eq 'a\\b'`)).toEqual(['a\\b']);
  expect(find("name co '%' or name ew '_b'")).toEqual(['a%b', 'a_b']);
});

test('an integer loses its leading zeros, even as text', () => {
  expect(named(filterParam(), 'filter', ['7', '007'])('name eq 007')).toEqual(['7']);
});

test('the option makes LIKE keep case', () => {
  expect(asking(filterParam({ caseless: false })).ids("name sw 'A' or name ew 'b'")).toEqual([2]);
});

test('a field may have a dot in its name', () => {
  const resource = defineResource({
    table: 'users',
    fields: { id: 'integer', 'users.name': 'string' },
  });
  expect(
    asking(filterParam(), 'filter', resource, [{ id: 1, 'users.name': 'x' }]).ids('users.name pr'),
  ).toEqual([1]);
});

test('a syntax error says what was expected', () => {
  const { errors } = asking(filterParam());
  expect(errors('age is 1')[0].message).toBe('Expected an operator, but found "is".');
  expect(errors("name eq 'ann")[0].message).toContain('never closed');
});

test('a negation stays one condition where the language has one for it', () => {
  expect(native("name ne 'x' and not (age gt 1 or id eq 2)").filter).toBe(
    "name not in ('x', null) and age le 1 and id ne 2",
  );
  expect(native("name eq 'x' or not (not (age lt 3))").filter).toBe("name eq 'x' or age lt 3");
});
