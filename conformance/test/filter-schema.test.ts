import { FilterError, parseFilter, printFilter } from '@filterspec/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { schemaFault } from '../src/vectors/index.js';
import { filters, mutatedDocuments } from './support/syntax-generators.js';

const seed = 20240310;

function read(input) {
  try {
    return { ast: parseFilter(input) };
  } catch (error) {
    if (error instanceof FilterError) {
      return { errors: error.errors };
    }
    throw error;
  }
}

test('the schema accepts every AST, and both forms read back as that AST', () => {
  const property = fc.property(filters(), (ast) => {
    expect(schemaFault('filter', ast)).toBeUndefined();
    expect(parseFilter(JSON.stringify(ast))).toEqual(ast);
    expect(parseFilter(printFilter(ast))).toEqual(ast);
  });
  fc.assert(property, { seed, numRuns: 1_000 });
});

test('the schema and the parser accept the same mutated documents', () => {
  const numRuns = 5_000;
  let accepted = 0;
  const property = fc.property(mutatedDocuments, (document) => {
    const fits = schemaFault('filter', document) === undefined;
    for (const input of [document, JSON.stringify(document)]) {
      expect(read(input).errors?.[0].code).toBe(fits ? undefined : 'syntax');
    }
    accepted += Number(fits);
  });
  fc.assert(property, { seed, numRuns });
  expect(accepted).toBeGreaterThan(numRuns * 0.05);
  expect(accepted).toBeLessThan(numRuns * 0.95);
});

test('the pointer of a refused document leads to the value in its span', () => {
  const property = fc.property(mutatedDocuments, (document) => {
    const text = JSON.stringify(document);
    for (const { pointer, span } of read(text).errors ?? []) {
      const keys = pointer
        .split('/')
        .slice(1)
        .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
      const value = keys.reduce((parent, key) => parent?.[key], document);
      expect([...text].slice(span.start, span.end).join(''), pointer).toBe(JSON.stringify(value));
    }
  });
  fc.assert(property, { seed, numRuns: 2_000 });
});

test.each([
  ['a repeated key', '{"op":"true","op":"true"}', 'syntax'],
  [
    'a number that is no double',
    '{"op":"contains_json","field":"a","document":[9007199254740993]}',
    'invalid_value',
  ],
  [
    'a passed limit',
    JSON.stringify({ op: 'or', args: Array(501).fill({ op: 'true' }) }),
    'limit_exceeded',
  ],
])('only the parser refuses %s', (_name, text, code) => {
  expect(schemaFault('filter', JSON.parse(text))).toBeUndefined();
  expect(read(text).errors?.[0].code).toBe(code);
});
