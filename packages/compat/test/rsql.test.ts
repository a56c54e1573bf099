import { rsql } from '@filterspec/compat/rsql';
import builderModule from '@rsql/builder';
import { emit } from '@rsql/emitter';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asking, named, people } from './people.js';

const { ids, fault, native } = asking(rsql());
const builder = builderModule.default ?? builderModule;

test.each([
  ['id==1,id==2;age==17', [1, 2]],
  ['( id==1 or id==2 ) and age < 30', [2]],
  ['name!=ann', [2, 3, 4, 5, 6]],
  ['name==null', []],
  ['name==ANN', []],
  ['name==*n', [1, 5]],
  ['name=in=a*', []],
  ['age==(17)', [2]],
  ['seen==2024-03-10', [1, 2]],
  ['tags==a', [1]],
  ['tags=out=(a,B)', [3, 4, 5, 6]],
  ['tags==B*', [2]],
  ['pets.kind!=cat', [3, 4, 5, 6]],
])('%s', (text, expected) => expect(ids(text)).toEqual(expected));

test.each([
  ['name', 'syntax', ''],
  ['name=ann', 'syntax', '='],
  ['name==a b', 'syntax', 'b'],
  ['name==a;', 'syntax', ''],
  ['id=in=()', 'syntax', ')'],
  ['id==(1,2)', 'syntax', '2'],
  ['name=like=a', 'operator_not_allowed', '=like='],
  ['age==1*', 'operator_not_allowed', '=='],
  ['id=in=(1,x)', 'invalid_value', 'x'],
  ['team.nope==1', 'unknown_field', 'nope'],
])('%s is refused', (text, ...expected) => expect(fault(text)).toEqual(expected));

test.each([
  ['meta.v==10', [1]],
  ['meta.v=="10"', [2]],
  ['meta.v=gt=9.5', [1]],
  ['meta.v!=10', [2, 3, 4, 5]],
  ['meta.v==true', [3]],
  ['meta.v=in=(9,"10",010)', [2, 4, 5]],
  ['meta.v==1*', [2]],
])('inside JSON, %s goes by its quotes', (text, expected) => {
  const rows = [10, '10', true, 9, '010'].map((v, i) => ({ id: i + 1, meta: { v } }));
  expect(asking(rsql(), 'filter', people, rows).ids(text)).toEqual(expected);
});

test('only an unescaped star is a wildcard', () => {
  const find = named(rsql(), 'filter', ['a*b', 'a%_b', 'a x b', 'a\\b']);
  expect(find(String.raw`name=="a\*b"`)).toEqual(['a*b']);
  expect(find('name==a%*b')).toEqual(['a%_b']);
  expect(find('name=="a *"')).toEqual(['a x b']);
  expect(find('name==a\\*')).toEqual(['a\\b']);
  expect(native('name==a*;name!=*b*').filter).toBe("name startswith 'a' and name not contains 'b'");
});

test.each([
  [
    builder.and(
      builder.ge('age', 30),
      builder.or(builder.eq('name', "o'an"), builder.eq('team.title', 'r*')),
    ),
    [1, 5],
  ],
  [
    builder.or(builder.lt('age', 18), builder.and(builder.gt('id', 3), builder.eq('name', ''))),
    [2, 4],
  ],
  [builder.and(builder.in('id', [1, 2, 3]), builder.out('name', ['ann', 'x y'])), [2, 3]],
  [
    builder.and(builder.neq('active', 'true'), builder.le('seen', '2024-03-10T19:30:00+01:00')),
    [2, 3],
  ],
])('a filter from @rsql/builder: %#', (node, expected) => {
  expect(asking(rsql(), '').ids(`?filter=${encodeURIComponent(emit(node))}`)).toEqual(expected);
});

test('any text that @rsql/emitter writes is read back', () => {
  const texts = fc.string({ unit: fc.constantFrom(...'a \t\n"\'\\(),;=!~<>%_&é😀') });
  const property = fc.property(texts, (text) => {
    const find = named(rsql(), 'filter', [text, `${text}x`]);
    expect(find(emit(builder.eq('name', text)))).toEqual([text]);
    expect(find(emit(builder.in('name', [text, '*'])))).toEqual([text]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
