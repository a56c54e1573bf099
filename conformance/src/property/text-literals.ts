import type { TextOperator } from '@filterspec/core';
import fc from 'fast-check';
import { mostlyFrom } from './choices.js';
import * as values from './values.js';

type Shape = 'whole' | 'prefix' | 'suffix' | 'part' | 'like' | 'regex';

const TEXT_OPERATORS: Readonly<Record<TextOperator, { shape: Shape; isCaseless: boolean }>> = {
  ieq: { shape: 'whole', isCaseless: true },
  startswith: { shape: 'prefix', isCaseless: false },
  istartswith: { shape: 'prefix', isCaseless: true },
  endswith: { shape: 'suffix', isCaseless: false },
  iendswith: { shape: 'suffix', isCaseless: true },
  contains: { shape: 'part', isCaseless: false },
  icontains: { shape: 'part', isCaseless: true },
  like: { shape: 'like', isCaseless: false },
  ilike: { shape: 'like', isCaseless: true },
  matches: { shape: 'regex', isCaseless: false },
};

/** The random numbers that turn a stored string into a literal. */
interface Draw {
  /** From 0 to 3: where a part starts, or how a pattern is anchored. */
  readonly skip: number;
  /** From 1 to 4: how many characters are kept. */
  readonly length: number;
  /** For each character, a number from 0 to 9 that decides its case and how a pattern writes it. */
  readonly digits: readonly number[];
}

interface PatternSyntax {
  /** Matches any run of characters. */
  readonly anyRun: string;
  /** Ten ways to write a character in a pattern. Most of them match it. */
  spellings(char: string): string[];
}

const DIGIT_COUNT = 8;

/** The values of `skip` at which a pattern keeps as much as it can, and starts with a wildcard. */
const LONG_PATTERN = 0;
const UNANCHORED_PATTERN = 3;

const LIKE: PatternSyntax = {
  anyRun: '%',
  spellings(char) {
    const plain = char.replace(/[%_\\]/, '\\$&');
    return [plain, plain, plain, plain, plain, plain, plain, plain, '_', '%'];
  },
};

const REGEX: PatternSyntax = {
  anyRun: '.*',
  spellings(char) {
    // I-Regexp (RFC 9485) has no escape `\$`.
    const plain = char === '$' ? '[$]' : char.replace(/[()*+\-.?[\\\]^{|}]/, '\\$&');
    const repeated = [`${plain}+`, `${plain}?`, `(${plain}|b){1,2}`];
    return [plain, plain, plain, ...repeated, '[^a]', '\\p{Ll}', '.', '.*'];
  },
};

/** Whether `textLiteral` makes the operator's values. */
export function isTextOperator(op: string): op is TextOperator {
  return Object.hasOwn(TEXT_OPERATORS, op);
}

/** A value for a text operator, mostly cut from one of the strings in `data` so that it matches. */
export function textLiteral(op: TextOperator, data: readonly unknown[]): fc.Arbitrary<string> {
  const { shape, isCaseless } = TEXT_OPERATORS[op];
  const stored = data.filter((value) => typeof value === 'string');
  const digitLists = fc.array(fc.nat(9), { minLength: DIGIT_COUNT, maxLength: DIGIT_COUNT });
  return fc
    .tuple(mostlyFrom(stored, values.text), fc.nat(3), fc.nat(3), digitLists)
    .map(([sample, skip, extraLength, digits]) => {
      const chars = isCaseless ? recase(sample, digits) : [...sample];
      return cut(chars, shape, { skip, length: extraLength + 1, digits });
    });
}

function recase(sample: string, digits: readonly number[]): string[] {
  return [...sample].map((char, index) => {
    const digit = digits[index % DIGIT_COUNT] as number;
    const recased = digit % 2 === 0 ? char.toUpperCase() : char.toLowerCase();
    // `ß` becomes `SS`, which a caseless match does not equate with it.
    return [...recased].length === 1 ? recased : char;
  });
}

function cut(chars: readonly string[], shape: Shape, draw: Draw): string {
  switch (shape) {
    case 'whole':
      return chars.join('');
    case 'prefix':
      return chars.slice(0, draw.length).join('');
    case 'suffix':
      return chars.slice(-draw.length).join('');
    case 'part': {
      const start = draw.skip % Math.max(chars.length, 1);
      return chars.slice(start, start + draw.length).join('');
    }
    case 'like':
      return toPattern(chars, LIKE, draw);
    case 'regex':
      return toPattern(chars, REGEX, draw);
  }
}

function toPattern(
  chars: readonly string[],
  syntax: PatternSyntax,
  { skip, length, digits }: Draw,
): string {
  const kept = chars.slice(0, skip === LONG_PATTERN ? DIGIT_COUNT : length);
  const spelt = kept.map((char, index) => syntax.spellings(char)[digits[index] as number]);
  const start = skip === UNANCHORED_PATTERN ? syntax.anyRun : '';
  const end = kept.length < chars.length ? syntax.anyRun : '';
  return start + spelt.join('') + end;
}
