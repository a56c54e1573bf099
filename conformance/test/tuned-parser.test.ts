import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import peggy from 'peggy';
import { describe, expect, test } from 'vitest';
import { PACKAGES, ROOT } from '../../scripts/packaging/workspaces.mjs';
import { tuneParser } from '../../scripts/tune-parser.mjs';
import { Grammar } from '../src/fuzz/grammar.js';
import { mutateText } from '../src/fuzz/mutate-text.js';
import { Random } from '../src/random.js';
import { readVectors } from '../src/vectors/index.js';
import { filters, filterTexts, mutatedTexts } from './support/syntax-generators.js';

const SEED = 20240310;
const TEXTS_PER_SOURCE = 400;

const TUNED_GRAMMARS = PACKAGES.flatMap(({ folder, manifest }) =>
  (manifest.grammars ?? [])
    .filter(({ tuned }) => tuned)
    .map(({ source, startRules }) => ({ path: relative(ROOT, join(folder, source)), startRules })),
);

/** Realistic texts by grammar and start rule, beside those that are derived from the rules. */
const PRINTED_TEXTS = {
  'spec/grammar.peggy': {
    Filter: filterTexts,
    Sort: fc.constantFrom('-a.b:nullsfirst, +count(c)', 'a["b"][0]:NULLSLAST,\nb'),
    Operands: fc.constantFrom('month(a.b), count()', '`a`,\nb[1]'),
    Json: filters().map((ast) => JSON.stringify(ast, null, 1)),
  },
};

/** The spec's own filters, which have rare forms that a random text seldom reaches. */
const VECTOR_TEXTS = readVectors().flatMap(({ text }) => (text?.length < 200 ? [text] : []));

/**
 * Where a test of character codes could go wrong: beside A to Z and a to z, at the end of ASCII,
 * and on the letters that change case into ASCII (the Kelvin sign, dotted I and long s).
 */
const EDGE_CHARACTERS = [...'@AZ[`az{\0\x7f\x80\u212a\u0130\u017f\ud800'];

function generate(source: string, startRules?: string[]): string {
  return peggy.generate(source, {
    output: 'source',
    format: 'commonjs',
    allowedStartRules: startRules,
  });
}

function load(code: string): peggy.Parser {
  const module = { exports: {} };
  new Function('module', code)(module);
  return module.exports as peggy.Parser;
}

interface Call {
  readonly startRule: string;
  readonly text: string;
  /** Whether the actions record positions. */
  readonly locating: boolean;
  /** The callback that throws, as one does at a limit, counted from 1. */
  readonly abortAt: number | undefined;
}

/** Valid and damaged texts for one start rule. */
function textsFor(path: string, startRule: string, random: Random): string[] {
  const grammar = new Grammar(path);
  const donor = (): string => grammar.derive(random, startRule);
  const texts = [...VECTOR_TEXTS, ...Array.from({ length: TEXTS_PER_SOURCE }, donor)];
  const printed = PRINTED_TEXTS[path]?.[startRule];
  if (printed !== undefined) {
    const sampling = { seed: SEED, numRuns: TEXTS_PER_SOURCE };
    texts.push(...fc.sample(fc.oneof(printed, mutatedTexts(printed)), sampling));
  }
  return texts.flatMap((text) => {
    const at = random.below(text.length + 1);
    return [
      text,
      text.toUpperCase(),
      mutateText(text, { random, grammar, donor }),
      text.slice(0, at) + random.pick(EDGE_CHARACTERS) + text.slice(at + 1),
    ];
  });
}

/** Shuffled, so that each kind of call follows each other kind. */
function callsFor(path: string, startRules: readonly string[]): Call[] {
  const random = new Random(SEED);
  const calls: Call[] = [];
  for (const startRule of startRules) {
    for (const text of textsFor(path, startRule, random)) {
      const abortAt = random.oneIn(5) ? 1 + random.below(4) : undefined;
      const call = { startRule, text, locating: random.oneIn(2), abortAt };
      calls.splice(random.below(calls.length + 1), 0, call);
    }
  }
  return calls;
}

class Abort extends Error {}

/** All that a caller can see of one call: the tree or the error, and what the actions reported. */
function observe(parser: peggy.Parser, callbackNames: readonly string[], call: Call) {
  const { startRule, text, locating, abortAt } = call;
  const reports: unknown[] = [];
  const options = { startRule, locating };
  for (const name of callbackNames) {
    options[name] = (...args: unknown[]) => {
      reports.push(JSON.stringify([name, args]));
      if (reports.length === abortAt) {
        throw new Abort();
      }
      return { name, args };
    };
  }
  try {
    return { outcome: 'accepted', tree: parser.parse(text, options), reports };
  } catch (error) {
    if (error instanceof Abort) {
      return { outcome: 'aborted', reports };
    }
    if (!(error instanceof parser.SyntaxError)) {
      throw error;
    }
    const { message, location, expected, found } = error;
    return { outcome: 'refused', message, location, expected, found, reports };
  }
}

test('some grammar is tuned', () => {
  expect(TUNED_GRAMMARS).not.toEqual([]);
});

test.each(TUNED_GRAMMARS)(
  'tuning changes no tree and no error of $path',
  ({ path, startRules }) => {
    const source = readFileSync(join(ROOT, path), 'utf8');
    const callbackNames = [...source.matchAll(/options\.(\w+)\(/g)].map(([, name]) => name);
    const code = generate(source, startRules);
    const stock = load(code);
    // One instance takes every call, since it keeps its state from one to the next.
    const tuned = load(tuneParser(code));

    const seen = new Set<string>();
    for (const call of callsFor(path, startRules)) {
      const expected = observe(stock, callbackNames, call);
      expect(observe(tuned, callbackNames, call), JSON.stringify(call)).toEqual(expected);
      seen.add(`${call.startRule} ${expected.outcome}`);
    }
    for (const startRule of startRules) {
      for (const outcome of ['accepted', 'refused', 'aborted']) {
        expect(seen).toContain(`${startRule} ${outcome}`);
      }
    }
  },
);

describe('the build fails', () => {
  const rules = 'Start = "and"i [0-9] "or"i [a-z] "x"i [0-9]';
  const code = generate(rules);

  test('not for the code that Peggy writes', () => {
    const parser = load(tuneParser(code));
    expect(parser.parse('And1ORbx2', { startRule: 'Start' })).toEqual([
      'And',
      '1',
      'OR',
      'b',
      'x',
      '2',
    ]);
  });

  test.each([
    ['caseless words', '.toLowerCase() ===', '.toLocaleLowerCase() ===', 3],
    ['caseless words', 'input.substr(', 'input.slice(', 3],
    ['character classes', '.test(s', '.exec(s', 3],
    ['the tables of classes', 'const peg$r0', 'const  peg$r0', 2],
  ])('if the patch for %s misses one place, where %s has changed', (name, from, to, places) => {
    const changed = code.replace(from, () => to);
    expect(() => tuneParser(changed)).toThrow(`${name} applies to ${places - 1} of ${places} `);
  });

  test.each([
    ['caseless words', '.toLowerCase() ===', '.toLocaleLowerCase() ==='],
    ['character classes', '.test(s', '.exec(s'],
    ['the tables of classes', '  const peg$r', '    const peg$r'],
    ['the start of the parse function', 'peg$parse(input, options)', 'peg$parse(text, options)'],
    ['the call of the start rule', 'peg$startRuleFunction();', 'peg$startRuleFunction(0);'],
    ['the end of the parse function', '    peg$throw();', '    return peg$throw();'],
  ])('if the patch for %s misses every place', (name, from, to) => {
    const changed = code.replaceAll(from, () => to);
    expect(() => tuneParser(changed)).toThrow(`${name} applies to 0 of `);
  });

  test('if a patch finds more places than it is for', () => {
    const call = '  peg$result = peg$startRuleFunction();\n';
    const changed = code.replace(call, () => call + call);
    expect(() => tuneParser(changed)).toThrow('applies to 2 of 1 places');
  });

  test('if the parser has a variable that would not be reset', () => {
    const counting = generate(`{\n  let depth = 0;\n}\n${rules}`);
    expect(() => tuneParser(counting)).toThrow('would not reset "depth"');
  });

  test.each(['like', 'é', 'ж'])('for the caseless word "%s", which would match less', (word) => {
    expect(() => tuneParser(generate(`${rules} "${word}"i`))).toThrow('as classes');
  });
});
