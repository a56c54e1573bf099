// What holds for every format: the allow-list, guards, limits and native parameters.
import { filterParam, formats, queryfy } from '@filterspec/compat';
import { defineResource, evaluate, extendResource } from '@filterspec/core';
import { describe, expect, test } from 'vitest';
import { asking, idsOf, people, ROWS, STORED } from './people.js';

/** `field` differs from `value`, in each format. */
const DIFFERS = {
  filter_param: (field, value) => ({ filter: `${field} ne '${value}'` }),
  whereable: (field, value) => ({ filter: `${field} != ${value}` }),
  queryfy: (field, value) => ({ filter: `${field}!="${value}"` }),
  rquery: (field, value) => ({ where: JSON.stringify({ [field]: { $ne: value } }) }),
  restful_query: (field, value) => ({ [`query[${field}][neq]`]: value }),
  filterparams: (field, value) => ({ [`filter[param][${field}][ne]`]: value }),
  scim: (field, value) => ({ filter: `${field} ne "${value}"` }),
  rsql: (field, value) => ({ filter: `${field}!=${value}` }),
  odata: (field, value) => ({ $filter: `${field.replace('.', '/')} ne '${value}'` }),
};

const withoutHidden = defineResource({
  ...people.definition,
  fields: Object.fromEntries(
    Object.entries(people.definition.fields).filter(([name]) => name !== 'secret'),
  ),
  relations: STORED.relations,
});

const withName = (operators) =>
  defineResource({ ...STORED, fields: { ...STORED.fields, name: { type: 'string', operators } } });

describe.each(Object.keys(formats))('%s', (name) => {
  const ask = (resource = people) => asking(formats[name](), '', resource);
  const differs = DIFFERS[name];

  test('is named as its key', () => expect(formats[name]().name).toBe(name));

  test.each(['secret', 'SECRET', 'secrte', 'vault', 'vault.kind', 'people.secret'])(
    'hides %s',
    (field) => {
      expect(ask().errors(differs(field, 'x'))).toEqual(
        ask(withoutHidden).errors(differs(field, 'x')),
      );
    },
  );

  test('reports an unknown field once', () => {
    expect(ask().errors(differs('nope', 'x'))).toMatchObject([{ code: 'unknown_field' }]);
  });

  test('uses no other operator in place of a forbidden one', () => {
    expect(ask(withName(['in', 'eq'])).errors(differs('name', 'x'))).toMatchObject([
      { code: 'operator_not_allowed' },
    ]);
  });

  test('keeps the guard', () => {
    expect(ask(extendResource(people, { guard: 'id le 2' })).ids(differs('age', '17'))).toEqual([
      1,
    ]);
  });

  test('refuses a long input', () => {
    expect(ask().errors(differs('name', 'é'.repeat(140_000)))).toMatchObject([
      { code: 'limit_exceeded' },
    ]);
  });

  test('takes the native parameters that it does not define', () => {
    expect(ask().ids({ ...differs('id', '6'), sort: '-id', offset: '3' })).toEqual([2, 1]);
    expect(ask().errors({ sort: 'id,nope' })).toMatchObject([
      { param: 'sort', span: { start: 3, end: 7 } },
    ]);
  });

  test('prints for an unknown resource what holds for the real one', () => {
    const unknown = defineResource({ table: 'unknown', fields: { id: 'integer' } });
    const input = differs('name', 'ann');
    expect(idsOf(evaluate(ROWS, people, ask(unknown).native(input)))).toEqual(ask().ids(input));
  });
});

test('a cursor from the ordinary response leads on', () => {
  const { body, ids } = asking(formats.odata(), '');
  const params = { $orderby: 'age desc', $top: '2' };
  expect(ids({ ...params, after: body(params).page.next })).toEqual([1, 2]);
});

test('a native filter beside a format that has none is ANDed', () => {
  expect(asking(formats.restful_query(), '').ids('query[age]=30&filter=id gt 1')).toEqual([5]);
});

test('a hidden name does not shadow a caseless one, nor a hidden relation a table', () => {
  const resource = defineResource({
    table: 't',
    fields: { id: 'integer', Age: { type: 'integer', hidden: true }, age: 'integer' },
  });
  expect(asking(formats.scim(), 'filter', resource, ROWS).ids('Age eq 17')).toEqual([2]);
  const renamed = defineResource({
    ...STORED,
    relations: { vault: { ...STORED.relations.pets, hidden: true } },
  });
  expect(asking(filterParam(), 'filter', renamed).errors('pets.id pr')[0].message).toBe(
    'There is no field "pets".',
  );
});

describe('nesting', () => {
  const wrap = (open, inner, close) => (depth) => open.repeat(depth) + inner + close.repeat(depth);
  const binding = (text) => ({ 'filter[param][id]': '1', 'filter[binding]': text });

  test.each([
    ['filter_param', wrap('not (', 'id eq 1', ')')],
    ['filter_param', (depth) => `id eq ${wrap('(', '1', ')')(depth)}`],
    ['whereable', wrap('(', 'id=1', ')')],
    ['queryfy', wrap('(', 'id==1', ')')],
    ['queryfy', (depth) => `id==1${'||id==1&&id==1'.repeat(depth)}`],
    ['filterparams', (depth) => binding(wrap('!(', 'id', ')')(depth))],
    ['filterparams', (depth) => binding(wrap('!', 'id', '')(depth))],
    ['scim', wrap('not(', 'id eq 1', ')')],
    ['rsql', wrap('(', 'id==1', ')')],
    ['odata', wrap('not (', 'id eq 1', ')')],
    ['odata', (depth) => `id eq 1 and ${wrap('not ', 'true', '')(depth)}`],
  ])('in %s is 32 at most: case %#', (name, nested) => {
    const { ids, errors } = asking(formats[name]());
    expect(ids(nested(32))).toEqual([1]);
    for (const depth of [33, 15_000]) {
      expect(errors(nested(depth))).toMatchObject([{ code: 'limit_exceeded' }]);
    }
  });

  test.each([
    ['rquery', { where: '{"a":'.repeat(40_000) }],
    ['scim', 'a['.repeat(100_000)],
    ['odata', 'a/any(a:'.repeat(30_000)],
    ['odata', 'contains('.repeat(25_000)],
  ])('in %s is refused before the stack is full: case %#', (name, input) => {
    expect(asking(formats[name]()).errors(input)).toMatchObject([{ code: 'limit_exceeded' }]);
  });

  test.each(['rquery', 'restful_query', 'scim', 'rsql', 'odata'])(
    'a long path in %s passes the hop limit',
    (name) => {
      const tree = defineResource({
        table: 't',
        fields: { id: 'integer' },
        relations: { k: { many: () => tree, on: { id: 'up' } } },
      });
      const path = `${(name === 'odata' ? 'k/' : 'k.').repeat(50_000)}id`;
      expect(asking(formats[name](), '', tree, []).errors(DIFFERS[name](path, '1'))).toMatchObject([
        { code: 'limit_exceeded' },
      ]);
    },
  );
});

describe("SQL's null rule", () => {
  const { ids, errors } = asking(filterParam());
  const repeat = (count, condition, word) =>
    Array.from({ length: count }, (_, i) => condition(i)).join(` ${word} `);

  test.each(['and', 'or'])('costs next to nothing of the limit on conditions, under %s', (word) => {
    expect(ids(repeat(500, (i) => `age ne ${i + 100}`, word))).toEqual([1, 2, 3, 5]);
    expect(ids(repeat(500, (i) => `not age gt ${i + 100}`, word))).toEqual([1, 2, 3, 5]);
    expect(ids(repeat(499, (i) => `not name co '${i}'`, word))).toEqual([1, 2, 4, 5]);
    expect(errors(repeat(501, (i) => `age eq ${i}`, word))).toMatchObject([
      { code: 'limit_exceeded' },
    ]);
  });

  test.each([
    [['ne'], "name ne 'ann'", [2, 4, 5]],
    [['eq'], "not name eq 'ann'", [2, 4, 5]],
    [['icontains'], "not name co 'an'", [2, 4]],
    [['gt', 'eq'], "not name gt 'b'", [1, 4]],
  ])('needs no more than the operators %j', (operators, text, expected) => {
    expect(asking(filterParam(), 'filter', withName(operators)).ids(text)).toEqual(expected);
  });

  test('reports an unknown field once, though its negation is two conditions', () => {
    expect(asking(queryfy()).errors('nope not like "a"')).toMatchObject([
      { code: 'unknown_field' },
    ]);
  });

  test('holds through a join', () => {
    expect(ids("not pets.kind eq 'cat'")).toEqual([1, 5]);
    expect(ids("pets.kind eq 'cat' and age gt 1 and pets.legs ne 4")).toEqual([2]);
    expect(errors("(pets.kind eq 'cat' or age gt 1) and pets.legs eq 4")).toMatchObject([
      { code: 'ambiguous_quantifier' },
    ]);
  });
});
