import { quote } from '../errors.js';
import { nearest } from '../suggest.js';

/** What a parser made by Peggy throws: what could have come next, and where. */
interface PeggyError {
  readonly expected: readonly {
    readonly type: string;
    readonly text?: string;
    readonly description?: string;
  }[];
  readonly location: { readonly start: { readonly offset: number } };
}

/** A syntax error in a user's terms. `start` and `end` are the UTF-16 offsets of the bad token. */
interface Diagnosis {
  readonly message: string;
  readonly start: number;
  readonly end: number;
  readonly suggestions: readonly string[];
}

/** Whether a parser made by Peggy threw this because its input does not match the grammar. */
export function isPeggyError(error: unknown): error is PeggyError {
  return error instanceof SyntaxError && 'expected' in error;
}

const OPERATOR_WORDS = [
  'eq',
  'ne',
  'lt',
  'le',
  'gt',
  'ge',
  'in',
  'between',
  'is',
  'contains',
  'startswith',
  'endswith',
  'like',
  'ieq',
  'icontains',
  'istartswith',
  'iendswith',
  'ilike',
  'matches',
  'any',
  'all',
  'none',
  'has',
  'within',
];

/** Operators of other languages, each with ours. */
const FOREIGN_SPELLINGS: Readonly<Record<string, string>> = {
  '&&': 'and',
  '&': 'and',
  ';': 'and',
  '||': 'or',
  '|': 'or',
  '!': 'not',
  '~': 'contains',
  equals: 'eq',
  neq: 'ne',
  nin: 'not in',
};

/** A frequent mistake, known by the text on each side of the place where the parser stopped. */
interface Mistake {
  readonly before: RegExp;
  /** Absent if anything may follow. */
  readonly after?: RegExp;
  readonly advice: string;
}

/** The first that matches gives the advice. */
const MISTAKES: readonly Mistake[] = [
  {
    // price eq 1,5
    before: /\d$/,
    after: /^,\d/,
    advice:
      'A number takes a decimal point and no separators, as in 1234.5; a list goes in parentheses after "in".',
  },
  {
    // at gt now 2 days, where a URL has turned the plus into a space
    before: /\b(?:now|today)\s+$/i,
    after: /^\d/,
    advice: 'In a URL, write a plus sign as %2B.',
  },
  {
    // at gt now - 2 wks
    before: /\b(?:now|today)\s*$/i,
    after: /^[+-]/,
    advice: 'A shift is written as in "now - 2 weeks".',
  },
  {
    // name eq 'O\'Hara'
    before: /\\['"]$/,
    advice: 'A backslash escapes nothing: to put a quote inside a string, write it twice.',
  },
  {
    // id in 1, 2
    before: /\bin\s*$/i,
    advice: 'A list goes in parentheses, as in (1, 2).',
  },
  {
    // city eq New York
    before: /(?:[=<>]|\b(?:eq|ne|ieq|i?contains))\s*\p{L}+\s+$/iu,
    after: /^[\p{L}\d]/u,
    advice: 'A value with spaces needs quotes.',
  },
];

const OPENING_QUOTE = /^['"`\u2018-\u201a\u201c-\u201e\u00ab]/;
const TOKEN = /^(?:[\p{L}\p{N}_]+|&&|\|\||.)/su;

// The regular expressions see only this much of the text, so a long input costs them no more.
const MAX_TOKEN_LENGTH = 200;
const CONTEXT_LENGTH = 40;

/**
 * Turns the parser's list of what could have come next into a cause that a person can act on. Only
 * a filter gets advice and suggestions, since they are about its operators and values.
 */
export function describeSyntaxError(text: string, error: PeggyError, isFilter: boolean): Diagnosis {
  const start = error.location.start.offset;
  const rest = text.slice(start);
  const token = TOKEN.exec(rest.slice(0, MAX_TOKEN_LENGTH))?.[0] ?? '';
  const end = start + token.length;
  const expected = expectations(error);

  if (isUnclosedQuote(token, rest, expected)) {
    const message = 'This quote is never closed. To put a quote inside a string, write it twice.';
    return { message, start, end, suggestions: [] };
  }
  const found = token === '' ? 'the end of the input' : quote(token);
  const message = `Expected ${listOf(expected)}, but found ${found}.`;
  if (!isFilter) {
    return { message, start, end, suggestions: [] };
  }
  const advice = adviceAt(text, start);
  if (advice !== undefined) {
    return { message: `${message} ${advice}`, start, end, suggestions: [] };
  }
  return { message, start, end, suggestions: suggestionsFor(token, expected) };
}

function isUnclosedQuote(token: string, rest: string, expected: readonly string[]): boolean {
  // A backtick quotes a name, so it can open where no value is expected.
  const couldOpen = expected.includes('a value') || token === '`';
  return OPENING_QUOTE.test(rest) && couldOpen && !rest.includes(token, 1);
}

function adviceAt(text: string, offset: number): string | undefined {
  const textBefore = text.slice(Math.max(0, offset - CONTEXT_LENGTH), offset);
  const textAfter = text.slice(offset, offset + CONTEXT_LENGTH);
  for (const { before, after, advice } of MISTAKES) {
    if (before.test(textBefore) && (after === undefined || after.test(textAfter))) {
      return advice;
    }
  }
  return undefined;
}

function suggestionsFor(token: string, expected: readonly string[]): string[] {
  if (token === '' || expected.includes('a value')) {
    return [];
  }
  const lowerCase = token.toLowerCase();
  if (Object.hasOwn(FOREIGN_SPELLINGS, lowerCase)) {
    return [FOREIGN_SPELLINGS[lowerCase] as string];
  }
  const candidates = expected.includes('an operator') ? OPERATOR_WORDS : ['and', 'or'];
  return nearest(token, candidates);
}

/**
 * What the parser expected, less what is true but no help. After `name` it would also take `.`,
 * `[` or `(`, but what the user needs to hear is "an operator". The names are those that
 * spec/grammar.peggy gives its rules.
 */
function expectations({ expected }: PeggyError): string[] {
  const names = expected.map(nameOf);
  const unhelpful = ['space', '"."', '"["'];
  if (names.includes('a field name')) {
    unhelpful.push('a condition', 'not');
  }
  if (names.includes('an operator')) {
    unhelpful.push('"("', '","');
  }
  const helpful = [...new Set(names)].filter((name) => !unhelpful.includes(name));
  return helpful.map(quoteKeyword);
}

function nameOf({ type, text, description }: PeggyError['expected'][number]): string {
  switch (type) {
    case 'end':
      return 'the end of the input';
    case 'literal':
      return `"${text}"`;
    default:
      return description ?? 'space';
  }
}

function quoteKeyword(name: string): string {
  const isKeyword = name === 'and' || name === 'or' || name === 'not';
  return isKeyword ? `"${name}"` : name;
}

function listOf(items: readonly string[]): string {
  if (items.length <= 1) {
    return items[0] ?? 'something else';
  }
  return `${items.slice(0, -1).join(', ')} or ${items.at(-1)}`;
}
