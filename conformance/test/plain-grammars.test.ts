import fc from 'fast-check';
import peggy from 'peggy';
import { expect, test } from 'vitest';
import { grammarNames, stripActions } from '../../scripts/strip-actions.mjs';
import { readVectors } from '../src/vectors/index.js';
import { readSpecFile } from '../src/vectors/spec-files.js';
import { filters, filterTexts, mutatedTexts } from './support/syntax-generators.js';

const REFUSED_BY_ACTION = 'refused by an action';

/** Gives where a text is refused, or undefined if it is recognised. */
function recogniser(file, startRule) {
  const source = readSpecFile(file);
  const parser = peggy.generate(source, { allowedStartRules: [startRule] });
  // The actions call back into their options. These have no limits, and keep nothing.
  const callbacks = Object.fromEntries(
    [...source.matchAll(/options\.(\w+)\(/g)].map(([, name]) => [name, () => ({})]),
  );
  return (text) => {
    try {
      parser.parse(text, { ...callbacks, filters: 0, descents: 0 });
      return undefined;
    } catch (error) {
      if (!(error instanceof parser.SyntaxError)) {
        throw error;
      }
      return error.expected === null ? REFUSED_BY_ACTION : error.location.start.offset;
    }
  };
}

const vectorTexts = readVectors().flatMap(({ text }) => (text?.length < 200 ? [text] : []));
const among = (...texts) => fc.constantFrom(...texts);
const REGEXP_TOKENS = [...'()[]{}|*+?.^$-,\\a1😀', '\\p{Lu}', '\\n', '{2,3}'];
const PATH_TOKENS = [...'$@.*[](),?!<"0a ', '&&', '||', '==', 'last', ' to ', 'exists', 'size()'];

test.each(grammarNames)('%s.peg is up to date (npm run grammar), and has no code', (name) => {
  const plain = readSpecFile(`${name}.peg`);
  expect(plain).toBe(stripActions(name));
  expect(JSON.stringify(peggy.parser.parse(plain, { reservedWords: [] }))).not.toMatch(
    /"code":|"type":"labeled"/,
  );
});

test.each([
  ['grammar', 'Filter', fc.oneof(filterTexts, among(...vectorTexts))],
  ['grammar', 'Sort', among('a', '-a.b:nullsfirst, +count(c)', 'a["b"][0]:NULLSLAST,b')],
  ['grammar', 'Operands', among('a', 'month(a.b), count()', '`a`,b[1]')],
  ['grammar', 'Json', filters().map((ast) => JSON.stringify(ast))],
  [
    'regexp',
    'Pattern',
    among('', 'a|b*', '(ab){2,}c?', '[^a-z\\p{L}-]+', '\\.\\P{Nd}{3}'),
    REGEXP_TOKENS,
  ],
  [
    'jsonpath',
    'Path',
    among('$', 'strict $.a[0][2 to last].**', '$."a" ? (@.b > -1.5 && exists(@.c))'),
    PATH_TOKENS,
  ],
  [
    'jsonpath',
    'Predicate',
    among('$.a.size() == 1', '!($ starts with "a") || $[*] <> null'),
    PATH_TOKENS,
  ],
])('%s.peg and its source agree on %s', (name, rule, texts, tokens) => {
  const [plain, full] = [recogniser(`${name}.peg`, rule), recogniser(`${name}.peggy`, rule)];
  const recognised = new Set();
  const property = fc.property(fc.oneof(texts, mutatedTexts(texts, tokens)), (text) => {
    // spec/README.md gives the rules of jsonpath.peggy that only its actions check.
    fc.pre(name !== 'jsonpath' || full(text) !== REFUSED_BY_ACTION);
    expect(plain(text)).toBe(full(text));
    recognised.add(full(text) === undefined);
  });
  fc.assert(property, { seed: 20240310, numRuns: 1_500 });
  expect(recognised).toEqual(new Set([true, false]));
});
