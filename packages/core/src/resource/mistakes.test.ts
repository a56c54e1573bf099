import { expect, test } from 'vitest';
import { defineResource, evaluate, extendResource, filter, narrowResource } from '../index.js';

const base = { table: 'notes', fields: { id: 'integer', owner: 'integer' } };
const notes = defineResource(base);
const link = { table: 'links', from: { id: 'a' }, to: { b: 'id' } };
const list = (more, options) => () =>
  evaluate([], extendResource(notes, more), 'filter=true', options);
const typeError = (text) =>
  expect.objectContaining({ name: 'TypeError', message: expect.stringContaining(text) });

test.each([
  ['"field" is not an option', () => narrowResource(notes, { field: ['id'] })],
  ['"gaurd" is not an option', () => narrowResource(notes, { fields: ['id'], gaurd: false })],
  ['"limits" is not an option', () => narrowResource(notes, { limits: { limit: 1 } })],
  ['"0" is not an option', () => narrowResource(notes, ['id'])],
  [
    '"basequery" is not an option',
    list({ relations: { r: { many: notes, through: { ...link, basequery() {} } } } }),
  ],
  [
    '"form" is not an option',
    list({ fields: { a: { type: 'integer', transform: { to: Number, form: Number } } } }),
  ],
  ['"arg" is not an option', list({ scopes: { mine: { arg: ['integer'], filter: true } } })],
  ['"tset" is not an option', list({ operators: { odd: { types: ['integer'], tset: Boolean } } })],
  ['"collation" is "code-point" or', list({ collation: 'nocase' })],
  ['"collation" is "code-point" or', list({ fields: { a: { type: 'string', collation: 'C' } } })],
  ['"type" is missing', list({ fields: { owner: { sortable: false } } })],
  [
    '"values" and the type "enum"',
    list({ fields: { owner: { type: 'integer', values: { a: 1 } } } }),
  ],
  ['Expected a resource', () => narrowResource(base, {})],
  ['such as odata()', list({}, { format: 'odata' })],
])('a wrong definition or option says: %s', (message, run) => {
  expect(run).toThrow(typeError(message));
});

test.each([
  ['"options.context" was not given', ({ user }) => filter`owner eq ${user}`],
  ['is async', async () => true],
  ['is empty', () => {}],
  ['NaN is not a value', () => filter`owner eq ${Number.NaN}`],
  ['no quotes around it', () => filter`owner eq '${1}'`],
  ['an array no parentheses', () => filter`owner in (${[1, 2]})`],
  ['template tag', () => filter('owner eq 1')],
])('a wrong guard says: %s', (message, guard) => {
  expect(list({ guard })).toThrow(typeError(message));
});

test('a scope that lacks its context says so', () => {
  const scoped = extendResource(notes, {
    scopes: { mine: { filter: (_, { user }) => filter`owner eq ${user}` } },
  });
  expect(() => evaluate([], scoped, 'filter=mine()')).toThrow(
    typeError('"mine" failed, and "options.context"'),
  );
});

test("a guard's own error passes through", () => {
  class Forbidden extends Error {}
  const guard = () => {
    throw new Forbidden();
  };
  expect(list({ guard })).toThrow(Forbidden);
});
