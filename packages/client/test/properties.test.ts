import { and, from, not, or, type QueryBuilder, tuple } from '@filterspec/client';
import { readUrl } from '@filterspec/client/read';
import { parseQuery } from '@filterspec/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const SYNTAX = [
  ...`'"\`\\+&#%/?=;,.()[]{}-: \n\t\0“”‘’«»\ufeff\u2028`,
  ' or true',
  "' or '",
  '%27',
  '%2',
  '$&',
  'not',
  'null',
];
const text = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...SYNTAX),
    fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
  ),
});
const numeric = (value) => [value, { number: String(value) }];

// Each generator gives the builder's input beside the AST that it must mean, so the builder is not
// its own judge.
const value = fc.oneof(
  { weight: 4, arbitrary: text.map((string) => [string, string]) },
  fc.constantFrom(true, false, null).map((constant) => [constant, constant]),
  fc.bigInt().map(numeric),
  fc.double({ noNaN: true, min: -1e15, max: 1e15 }).map(numeric),
  fc.date({ noInvalidDate: true }).map((date) => [date, date.toISOString()]),
);
const inputs = (pairs) => pairs.map(([input]) => input);
const meanings = (pairs) => pairs.map(([, meaning]) => meaning);

const leaf = fc.oneof(
  fc
    .tuple(text, fc.constantFrom('eq', 'ne', 'lt', 'contains', 'ilike', 'has'), value)
    .map(([name, op, [input, meant]]) => [
      (t) => t[name][op](input),
      { op, field: [name], value: meant },
    ]),
  fc
    .tuple(fc.array(fc.oneof(text, fc.nat(999))), fc.array(value))
    .map(([steps, values]) => [
      (t) => t.meta.at(...steps).in(inputs(values)),
      { op: 'in', field: ['meta', ...steps], values: meanings(values) },
    ]),
  fc
    .tuple(text, text)
    .map(([key, string]) => [
      (t) => t.meta.containsJson({ [key]: [string] }),
      { op: 'contains_json', field: ['meta'], document: { [key]: [string] } },
    ]),
  fc
    .tuple(text, fc.array(value))
    .map(([name, args]) => [
      (t) => t[name](...inputs(args)),
      { op: 'scope', name, args: meanings(args) },
    ]),
  fc
    .tuple(text, fc.array(value))
    .map(([name, args]) => [
      (t) => t.a.is(name, ...inputs(args)),
      { op: 'custom', field: ['a'], name, args: meanings(args) },
    ]),
  fc
    .array(fc.tuple(value, value))
    .map((rows) => [
      (t) => tuple(t.a, t.b).in(rows.map(inputs)),
      { op: 'tuple_in', fields: [['a'], ['b']], rows: rows.map(meanings) },
    ]),
);

const { condition } = fc.letrec((tie) => ({
  condition: fc.oneof(
    { maxDepth: 4 },
    leaf,
    tie('condition').map(([write, arg]) => [(t) => not(write(t)), { op: 'not', arg }]),
    tie('condition').map(([write, where]) => [
      (t) => t.kids.all(write),
      { op: 'all', field: ['kids'], where },
    ]),
    fc
      .tuple(
        fc.constantFrom('and', 'or'),
        fc.array(tie('condition'), { minLength: 2, maxLength: 3 }),
      )
      .map(([op, parts]) => [
        (t) => ({ and, or })[op](...inputs(parts).map((write) => write(t))),
        { op, args: meanings(parts).flatMap((arg) => (arg.op === op ? arg.args : [arg])) },
      ]),
  ),
}));

test("a user's text cannot change a filter's structure, however the URL is read", () => {
  fc.assert(
    fc.property(condition, ([write, filter]) => {
      const url = from('https://example.com/t?own=1#top').where(write).url();
      const sent = new URL(url);
      for (const input of [sent, sent.searchParams, url.replace('#top', '')]) {
        expect(parseQuery(input)).toEqual({ filter });
      }
      expect([[...sent.searchParams.keys()], sent.hash]).toEqual([['own', 'filter'], '#top']);
    }),
    { numRuns: 1000 },
  );
});

test('a URL read back gives the same state and the same URL', () => {
  const name = text.map((string) => `\`${string.replaceAll('`', '``')}\``);
  fc.assert(
    fc.property(condition, text, name, fc.nat(), ([write], keywords, field, limit) => {
      // Two characters are blank to the server but not to `trim`, so the builder sends them and
      // they read as none.
      fc.pre(!/^\s*[\x85\u200b][\s\x85\u200b]*$/.test(keywords));
      const query = from('/t?own=%2F')
        .where(write)
        .search(keywords)
        .sort(`-${field}`)
        .select(field)
        .limit(limit);
      const read = readUrl(query.url());
      expect(read.state).toEqual(query.state);
      expect(read.url()).toBe(query.url());
    }),
    { numRuns: 500 },
  );
});

test("a user's text is one term of a list, or is refused", () => {
  fc.assert(
    fc.property(text, (term) => {
      let query: QueryBuilder;
      try {
        query = from('/t').sort(term);
      } catch (error) {
        expect(error.message).toMatch(/is not a path/);
        return;
      }
      expect(query.state.sort).toHaveLength(1);
      expect(parseQuery(query.url())).toEqual(query.state);
    }),
    { numRuns: 1000 },
  );
});
