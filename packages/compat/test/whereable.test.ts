import { whereable } from '@filterspec/compat/whereable';
import { expect, test } from 'vitest';
import { asking, named } from './people.js';

const { ids, fault } = asking(whereable());

test.each([
  ['age GTE 30 And age Lte 30', [1, 5]],
  ['(name=ann)or(name=bob)and(age<>17)', [1]],
  ['name != ann', [2, 4, 5]],
  ['name IN(ann,"bob" , \'\')', [1, 2, 4]],
  ['born between 1960-12-31 and 1994-01-01', [1, 4]],
  ['role = admin', [1]],
  ['role ne admin', [2, 3]],
  ["seen = '2024-03-10 13:30 EST'", [2]],
  ["seen < '2024-03-10 01:00:01 cet'", [1, 3]],
  ['seen <= 2024-03-10', [1, 3]],
  ['name = null', []],
])('%s', (text, expected) => expect(ids(text)).toEqual(expected));

test.each([
  ['true) or (true', 'syntax', ')'],
  ['age = 1) union (select 1', 'syntax', ')'],
  ['age gt17', 'syntax', '17'],
  ['name = ann lee', 'syntax', 'lee'],
  ["name = 'ann", 'syntax', "'"],
  ['name in ()', 'syntax', ')'],
  ['not (age = 1)', 'syntax', '('],
  ['role = 1', 'invalid_value', '1'],
  ['age in (1, x)', 'invalid_value', 'x'],
  ["seen > '2024-03-10 12:00 IST'", 'invalid_value', "'2024-03-10 12:00 IST'"],
  ['nmae = x', 'unknown_field', 'nmae'],
])('%s is refused', (text, ...expected) => expect(fault(text)).toEqual(expected));

test.each([
  ["'it''s'", "it's"],
  [String.raw`'it\'s'`, "it's"],
  [String.raw`"say \"hi\""`, 'say "hi"'],
  [String.raw`'a\b'`, 'a\\b'],
  [String.raw`'a\\'`, 'a\\'],
  ['a,b🎻', 'a,b🎻'],
  ["'2024-03-10 12:00 EST'", '2024-03-10 12:00 EST'],
])('the value %s', (written, value) => {
  expect(named(whereable(), 'filter', [value, 'other'])(`name = ${written}`)).toEqual([value]);
});
