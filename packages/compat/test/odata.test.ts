import { odata } from '@filterspec/compat/odata';
import { defineResource } from '@filterspec/core';
import buildQuery, { decimal, guid, ITEM_ROOT } from 'odata-query';
import { expect, test } from 'vitest';
import { asking, named } from './people.js';

const { ids, fault } = asking(odata(), '$filter');
const raw = asking(odata(), '');

test.each([
  ["name eq 'o''an'", [5]],
  ['id eq 1 OR id Eq 2 and not active', [1, 2]],
  ['age ne 30', [2, 3, 4, 6]],
  ['not (age gt 17)', [2, 4, 6]],
  ['30 lt age', [3]],
  ['age gt null', []],
  ['age ge null', [4, 6]],
  ["not contains(name,'an')", [2, 4]],
  ["Contains(name, 'an') ne true", [2, 3, 4, 6]],
  ['not active eq true', [2, 5]],
  ["not name in ('ann', null)", [2, 4, 5]],
  ['name in ["ann","bob"]', [1, 2]],
  ['id in ()', []],
  ["'b' in tags", [1]],
  ["tags/all(t: t ne 'a')", [2, 3, 4, 5, 6]],
  ['pets/any()', [1, 2, 3, 5]],
  ["pets/all(p: startswith(p/kind,'c'))", [2, 4, 6]],
  ['pets/$count gt 1', [1]],
  ["$it/team/title eq 'blue'", [2]],
  ['team eq null', [4, 6]],
  ["role eq Acme.Role'admin'", [1]],
  ['seen eq 2024-03-10T19:30+01:00', [2]],
  ['seen eq 2024-03-10T19:30:00.0000000 01:00', [2]],
  ['born lt 1994-01-02 and seen lt now()', [1]],
  ['meta/city eq null', [3, 4, 5, 6]],
  ['true', [1, 2, 3, 4, 5, 6]],
])('%s', (text, expected) => expect(ids(text)).toEqual(expected));

test.each([
  ["tolower(name) eq 'a'", 'unsupported', 'tolower'],
  ['age add 1 eq 2', 'unsupported', 'add'],
  ["role has Acme.Role'admin'", 'unsupported', 'has'],
  ['-age eq 1', 'unsupported', '-'],
  ['age eq id', 'unsupported', 'id'],
  ['age eq @min', 'unsupported', '@min'],
  ["age eq duration'P1D'", 'unsupported', 'duration'],
  ['age eq INF', 'unsupported', 'INF'],
  ['seen eq 12:30', 'invalid_value', '12:30'],
  ['pets/any(p: age gt 1)', 'unsupported', 'age'],
  ['Acme.Person/age eq 1', 'unsupported', 'Acme.Person'],
  ["contains('a', name)", 'unsupported', "contains('a', name)"],
  ["not name eq 'a'", 'invalid_value', "'a'"],
  ['age eq', 'syntax', ''],
  ['age = 1', 'syntax', '='],
  ['name eq "ann"', 'syntax', '"'],
  ['pets/all()', 'syntax', 'pets/all()'],
  ['contains(name)', 'syntax', 'contains(name)'],
  ['pets/any(p: p/knid eq 1)', 'unknown_field', 'knid'],
  ['pest/$count eq 1', 'unknown_field', 'pest'],
  ["pets/kind ne 'a'", 'ambiguous_quantifier', "pets/kind ne 'a'"],
])('%s is refused', (text, ...expected) => expect(fault(text)).toEqual(expected));

test.each([
  '$expand=team',
  '$search=a',
  '$apply=x',
  '$skiptoken=1',
  '$format=xml',
  'expand=team',
  '$fitler=true',
])('%s is refused by name', (text) => {
  const [param] = text.split('=');
  expect(raw.errors(text)).toMatchObject([
    { code: 'unsupported', param, message: expect.stringContaining(param) },
  ]);
});

test('options', () => {
  expect(raw.ids('$orderby=age,id desc')).toEqual([6, 4, 2, 5, 1, 3]);
  expect(raw.ids('OrderBy=age DESC&skip=3&$TOP=2&$format=json&custom=1')).toEqual([2, 6]);
  expect(raw.ids('$orderby=pets/$count desc&$top=1')).toEqual([1]);
  expect(raw.body('$select=*&$top=1').data).toEqual(raw.body('$top=1').data);
  expect(raw.body('$select=*,team/title&$top=1').data).toEqual([
    { ...raw.body('').data[0], team: { title: 'red' } },
  ]);
  expect(raw.errors('$top=-1')).toMatchObject([{ code: 'invalid_value', param: '$top' }]);
  expect(raw.errors('$top=1001')).toMatchObject([{ code: 'limit_exceeded', param: '$top' }]);
  expect(raw.errors('$filter=true&filter=false')).toMatchObject([{ code: 'invalid_value' }]);
  expect(raw.errors('$select=id,nope')).toMatchObject([
    { code: 'unknown_field', param: '$select', span: { start: 3 } },
  ]);
});

test.each([
  [{ filter: { age: { ge: 17, lt: 45 }, active: false } }, [2, 5]],
  [{ filter: { or: [{ name: null }, { team: { title: 'blue' } }] } }, [2, 3, 6]],
  [{ filter: { not: { or: [{ age: 30 }, { name: { endswith: 'b' } }] } } }, [4]],
  [{ filter: { id: { in: [2, 4] }, age: { ne: decimal('17.0') } } }, [4]],
  [
    { filter: { seen: { gt: new Date('2024-03-10T12:00:00Z') } }, orderBy: [['seen', 'desc']] },
    [5, 2],
  ],
  [{ filter: { pets: { any: { kind: 'cat', legs: { gt: 3 } } } } }, [1]],
  [{ filter: { pets: { all: { kind: { contains: 'a' } } } }, top: 2, skip: 1 }, [4, 6]],
  [{ filter: { pets: { any: {} } }, orderBy: { team: ['title'] } }, [3, 2, 1, 5]],
  [{ filter: { tags: { any: { [ITEM_ROOT]: { in: ['B', 'c'] } } } } }, [2]],
])('a URL from odata-query: %j', (query, expected) =>
  expect(raw.ids(buildQuery(query))).toEqual(expected),
);

test('odata-query: count, select, awkward text and a GUID', () => {
  expect(raw.body(buildQuery({ count: true, select: ['id', 'name'], top: 1 }))).toMatchObject({
    data: [{ id: 1, name: 'ann' }],
    page: { total: 6 },
  });
  const name = "a'&b+ 100% #?/é";
  expect(named(odata(), '', [name, 'a'])(buildQuery({ filter: { name } }))).toEqual([name]);
  const id = 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11';
  const resource = defineResource({ table: 't', fields: { id: 'uuid' } });
  expect(
    asking(odata(), '', resource, [{ id }]).ids(buildQuery({ filter: { id: guid(id) } })),
  ).toEqual([id]);
});

test('a fault of the whole selection is placed in $select, and not in $format', () => {
  const resource = defineResource({ table: 'people', fields: { id: 'integer' } });
  const context = { resource, limits: resource.limits, now: 0 };
  const { locate } = odata().read('$format=json&$select=id', context);
  expect(locate('select')).toMatchObject({ param: '$select' });
});
