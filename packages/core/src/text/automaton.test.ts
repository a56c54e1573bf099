import fc from 'fast-check';
import { expect, test } from 'vitest';
import { regexpMatcher } from './automaton.js';
import { parseRegexp } from './regexp.js';

// The evaluator and SQLite share this automaton, so JavaScript's own engine is its oracle.
const { pattern } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom('a', 'b', '😀', '[ab]', '[^a]', '.'),
    tie('pattern').map((inner) => `(${inner})`),
  ),
  piece: fc
    .tuple(tie('atom'), fc.constantFrom('', '', '*', '+', '?', '{2}', '{0,2}', '{2,}'))
    .map((parts) => parts.join('')),
  pattern: fc
    .array(fc.array(tie('piece'), { maxLength: 2 }), { minLength: 1, maxLength: 2 })
    .map((branches) => branches.map((pieces) => pieces.join('')).join('|')),
}));
const text = fc.string({ unit: fc.constantFrom('a', 'b', '😀', '\n'), maxLength: 6 });

test('a pattern matches what JavaScript matches', () => {
  const agrees = (source, texts) => {
    fc.pre(source.length < 60);
    const native = new RegExp(`^(?:${source})$`, 'u');
    expect(texts.map(regexpMatcher(parseRegexp(source)))).toEqual(
      texts.map((sample) => native.test(sample)),
    );
  };
  fc.assert(fc.property(pattern, fc.array(text, { minLength: 8 }), agrees), {
    seed: 1,
    numRuns: 500,
  });
});

test('a pattern with more states than a word has bits', () => {
  const matches = regexpMatcher(parseRegexp('.*a[ab]{100}c'));
  expect([100, 101, 99].map((count) => matches(`a${'b'.repeat(count)}c`))).toEqual([
    true,
    false,
    false,
  ]);
});
