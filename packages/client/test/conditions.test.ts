import { and, from, ifDefined, not, now, or, today, tuple } from '@filterspec/client';
import { evaluate, parseFilter } from '@filterspec/core';
import { describe, expect, test } from 'vitest';
import { NODE_SHAPES } from '../../core/src/syntax/node-shapes.js';
import { rows, tracks } from './catalogue.js';

const textOf = (write) => from().where(write).params().filter;
const totalOf = (write) => evaluate(rows, tracks, from('/').where(write).count().url()).page.total;

const FORMS = [
  ...[
    'eq',
    'ne',
    'lt',
    'le',
    'gt',
    'ge',
    'has',
    'search',
    'pathexists',
    'pathmatches',
    'matches',
    'ieq',
  ],
  ...['contains', 'startswith', 'endswith', 'like'].flatMap((op) => [op, `i${op}`]),
  ...['inside', 'insideeq', 'encloses', 'encloseseq'],
]
  .map((op) => [`a ${op} 'x'`, (t) => t.a[op]('x')])
  .concat([
    ['true', () => and()],
    ['false', () => or()],
    ['a eq 1 and (b eq 2 or c eq 3)', (t) => and(t.a.eq(1), or(t.b.eq(2), t.c.eq(3)))],
    ['not (a between 1 and 2)', (t) => not(t.a.between(1, 2))],
    ['a in (1, null, true)', (t) => t.a.in([1, null, true])],
    ['a not in ()', (t) => t.a.notIn([])],
    ['a is null', (t) => t.a.isNull()],
    ['a is not null', (t) => t.a.isNotNull()],
    ['a is blank', (t) => t.a.isBlank()],
    ['a is present', (t) => t.a.isPresent()],
    ['a.`b.c`[0] is missing', (t) => t.a.at('b.c', 0).isMissing()],
    ['a has any (1, 2)', (t) => t.a.hasAny([1, 2])],
    ['a has all (1, 2)', (t) => t.a.hasAll([1, 2])],
    ['a within (1, 2)', (t) => t.a.within([1, 2])],
    ["a has key 'k'", (t) => t.a.hasKey('k')],
    ["a has any keys ('k')", (t) => t.a.hasAnyKeys(['k'])],
    ["a has all keys ('k')", (t) => t.a.hasAllKeys(['k'])],
    ['a contains {"b":[1],"c":null}', (t) => t.a.containsJson({ c: null, b: [1] })],
    ['a contained by [1]', (t) => t.a.containedBy([1])],
    ['a any (true)', (t) => t.a.any()],
    ['a.b all (c eq 1)', (t) => t.a.b.all((b) => b.c.eq(1))],
    ["tags none (it startswith 'x')", (t) => t.tags.none(({ it }) => it.startswith('x'))],
    ['count(a.b) gt 3', (t) => t.a.b.count().gt(3)],
    [
      '(a, b.c) in ((1, 2), (3, null))',
      (t) =>
        tuple(t.a, t.b.c).in([
          [1, 2],
          [3, null],
        ]),
    ],
    ['(a, b) not in ()', (t) => tuple(t.a, t.b).notIn([])],
    ['longerThan(300)', (t) => t.longerThan(300)],
    ['a is multipleOf(5)', (t) => t.a.is('multipleOf', 5)],
    ['a eq 9007199254740993', (t) => t.a.eq(9007199254740993n)],
    ['a in (1e+300, -1.5e-7, 0)', (t) => t.a.in([1e300, -1.5e-7, -0])],
    ["a eq '2024-03-10T12:30:00.000Z'", (t) => t.a.eq(new Date('2024-03-10T13:30+01:00'))],
    [
      'a between today - 1 month + 2 days and now',
      (t) => t.a.between(today({ months: -1, days: 2 }), now()),
    ],
    ['eq.in.count.name.length.then eq 1', (t) => t.eq.in.count.name.length.then.eq(1)],
    ['a eq now - 1 month + 1 month', (t) => t.a.eq(now({ months: -1 }, { months: 1 }))],
    ['it eq 1', (t) => t.it.eq(1)],
  ]);

describe('the language', () => {
  test.each(FORMS)('%s', (text, write) => {
    const query = from().where(write);
    expect(query.params().filter).toBe(text);
    expect(query.state.filter).toStrictEqual(parseFilter(text));
  });

  test('has no operator that the builder lacks', () => {
    const built = new Set(
      FORMS.flatMap(([, write]) =>
        JSON.stringify(from().where(write).state).match(/(?<="op":")\w+/g),
      ),
    );
    expect([...built].sort()).toEqual(Object.keys(NODE_SHAPES).sort());
  });

  test('conditions added one by one do not nest', () => {
    const ids = Array.from({ length: 100 }, (_, i) => i + 21);
    expect(totalOf((t) => ids.reduce((all, id) => or(all, t.id.eq(id)), undefined))).toBe(5);
    const query = ids.reduce((built, id) => built.where((t) => t.id.ne(id)), from('/'));
    expect(evaluate(rows, tracks, query.url()).data).toHaveLength(20);
  });
});

describe('an undefined condition', () => {
  test.each([
    ['alone', () => undefined],
    ['in and', () => and(undefined, undefined)],
    ['in or', () => or(undefined, undefined)],
    ['in not', () => not(undefined)],
    ['deep inside', () => not(or(and(undefined), not(undefined)))],
    ['in any', (t) => t.siblings.any(() => undefined)],
    ['in none', (t) => t.siblings.none((sibling) => ifDefined(undefined, sibling.id.eq))],
  ])('%s leaves no filter', (_, write) => {
    expect(from('/tracks').where(write).url()).toBe('/tracks');
  });

  test('neither widens an or nor empties a not', () => {
    expect(totalOf((t) => or(t.id.eq(1), and(undefined), not(undefined)))).toBe(1);
    expect(totalOf((t) => not(or(t.id.eq(1), undefined)))).toBe(24);
  });

  test('is not made by an empty list or another empty value', () => {
    expect(totalOf((t) => ifDefined([], t.id.in))).toBe(0);
    expect(totalOf((t) => or(...[].map(t.id.eq)))).toBe(0);
    expect(totalOf((t) => not(t.id.in([])))).toBe(25);
    expect(
      textOf((t) => and(...['', 0, false, null].map((value) => ifDefined(value, t.a.eq)))),
    ).toBe("a eq '' and a eq 0 and a eq false and a is null");
  });
});

test.each([
  ['undefined is not a value.', (t) => t.a.eq(undefined)],
  ['undefined is not a value.', (t) => t.a.in([1, undefined])],
  ['undefined is not a value.', (t) => t.a.in(new Array(1))],
  ['undefined is not a value.', (t) => t.a.between(1)],
  ['undefined is not a value.', (t) => t.a.containsJson({ owner: undefined })],
  ['NaN is not a value.', (t) => t.a.eq(Number.NaN)],
  ['Infinity is not a value.', (t) => t.a.containsJson([1 / 0])],
  ['9007199254740992 is not a safe integer.', (t) => t.a.eq(2 ** 53)],
  ['Invalid Date is not a value.', (t) => t.a.gt(new Date('soon'))],
  ['Invalid Date is not a value.', (t) => t.a.containsJson({ at: new Date('soon') })],
  ['[object Set] is not a value.', (t) => t.a.containsJson({ ids: new Set([1]) })],
  ['1 is not JSON.', (t) => t.a.containsJson([1n])],
  ['is not Unicode text.', (t) => t.a.eq('😀'.slice(1))],
  ['is not Unicode text.', (t) => t.a.at('\ud800').eq(1)],
  ['is not Unicode text.', (t) => t.a.containsJson({ '\ud800': 1 })],
  ['[object Object] is not a value.', (t) => t.a.eq({ number: '1 or true' })],
  ['[object Object] is not a value.', (t) => t.a.eq({ time: 'now or true' })],
  ['A field is not a value.', (t) => t.a.eq(t.b)],
  ['1,2 is not a value.', (t) => t.a.eq([1, 2])],
  ['is not a shift.', (t) => t.a.eq(now({ 'day or b eq days': 1 }))],
  ['1.5 hours is not a shift.', (t) => t.a.eq(now({ hours: 1.5 }))],
  ['abc is not an array.', (t) => t.a.in('abc')],
  ['-1 is not a whole number.', (t) => t.a.at(-1).eq(1)],
  ['is not an operator.', (t) => t.a.eq_1_or_b_eq(1)],
  ['true is not an operator.', (t) => t.a.true(1)],
  ['b is not a field.', (t) => tuple(t.a, 'b')],
  ['false is not a condition.', () => false],
  ['A field is not a condition.', (t) => t.explicit],
  ['null is not a condition.', (t) => and(t.a.eq(1), null)],
  ['0 is not a condition.', () => not(0)],
  ['name is not an inner field.', (t) => t.siblings.any(() => t.name.eq('x'))],
])('refuses input %#: %s', (message, write) => {
  expect(() => from().where(write)).toThrow(message);
});

test('a query is changed neither by its successors nor through its inputs', () => {
  const [ids, document] = [[1], { a: 1 }];
  const first = from('/t').where((t) => and(t.id.in(ids), t.meta.containsJson(document)));
  const url = first.url();
  first
    .where((t) => t.id.eq(2))
    .sort('id')
    .limit(1)
    .clear('filter');
  ids.push(2);
  document.a = 2;
  expect(first.url()).toBe(url);
});
