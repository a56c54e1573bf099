import { quote } from '../errors.js';
import { nearest } from '../suggest.js';

interface PeggyError {
  readonly expected: readonly {
    readonly type: string;
    readonly text?: string;
    readonly description?: string;
  }[];
  readonly location: { readonly start: { readonly offset: number } };
}

interface Diagnosis {
  readonly message: string;
  readonly start: number;
  readonly end: number;
  readonly suggestions: readonly string[];
}

export function isPeggyError(error: unknown): error is PeggyError {
  return error instanceof SyntaxError && 'expected' in error;
}

const OPERATOR_WORDS =
  'eq ne lt le gt ge in between is contains startswith endswith like ieq icontains istartswith iendswith ilike matches any all none has within';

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

const OPENING_QUOTE = /^['"`\u2018-\u201a\u201c-\u201e\u00ab]/;
const TOKEN = /^(?:[\p{L}\p{N}_]+|&&|\|\||.)/su;

/** Turns the parser's list of what could have come next into a cause that a person can act on. */
export function describeSyntaxError(text: string, error: PeggyError, isFilter: boolean): Diagnosis {
  const start = error.location.start.offset;
  const rest = text.slice(start);
  const token = TOKEN.exec(rest.slice(0, 200))?.[0] ?? '';
  const expected = expectations(error);
  const at = (message: string, suggestions: readonly string[] = []): Diagnosis => ({
    message,
    start,
    end: start + token.length,
    suggestions,
  });

  if (
    OPENING_QUOTE.test(rest) &&
    (expected.includes('a value') || token === '`') &&
    !rest.includes(token, 1)
  ) {
    return at('This quote is never closed. To put a quote inside a string, write it twice.');
  }
  const found = token === '' ? 'the end of the input' : quote(token);
  const message = `Expected ${listOf(expected)}, but found ${found}.`;
  if (!isFilter) {
    return at(message);
  }

  const before = text.slice(Math.max(0, start - 40), start);
  const cause = likelyCause(before, rest.slice(0, 40));
  if (cause !== undefined) {
    return at(`${message} ${cause}`);
  }
  if (expected.includes('a value') || token === '') {
    return at(message);
  }
  const foreign = token.toLowerCase();
  if (Object.hasOwn(FOREIGN_SPELLINGS, foreign)) {
    return at(message, [FOREIGN_SPELLINGS[foreign] as string]);
  }
  return at(
    message,
    nearest(token, expected.includes('an operator') ? OPERATOR_WORDS.split(' ') : ['and', 'or']),
  );
}

function likelyCause(before: string, rest: string): string | undefined {
  if (/\d$/.test(before) && /^,\d/.test(rest)) {
    return 'A number takes a decimal point and no separators, as in 1234.5; a list goes in parentheses after "in".';
  }
  if (/\b(?:now|today)\s+$/i.test(before) && /^\d/.test(rest)) {
    return 'In a URL, write a plus sign as %2B.';
  }
  if (/\b(?:now|today)\s*$/i.test(before) && /^[+-]/.test(rest)) {
    return 'A shift is written as in "now - 2 weeks".';
  }
  if (/\\['"]$/.test(before)) {
    return 'A backslash escapes nothing: to put a quote inside a string, write it twice.';
  }
  if (/\bin\s*$/i.test(before)) {
    return 'A list goes in parentheses, as in (1, 2).';
  }
  if (
    /(?:[=<>]|\b(?:eq|ne|ieq|i?contains))\s*\p{L}+\s+$/iu.test(before) &&
    /^[\p{L}\d]/u.test(rest)
  ) {
    return 'A value with spaces needs quotes.';
  }
  return undefined;
}

function expectations({ expected }: PeggyError): string[] {
  const names = expected.map(({ type, text, description }) => {
    if (type === 'end') {
      return 'the end of the input';
    }
    return type === 'literal' ? `"${text}"` : (description ?? 'space');
  });
  const noise = [
    'space',
    '"."',
    '"["',
    ...(names.includes('a field name') ? ['a condition', 'not'] : []),
  ];
  if (names.includes('an operator')) {
    noise.push('"("', '","');
  }
  const useful = [...new Set(names)].filter((name) => !noise.includes(name));
  return useful.map((name) => (['and', 'or', 'not'].includes(name) ? `"${name}"` : name));
}

function listOf(items: readonly string[]): string {
  if (items.length <= 1) {
    return items[0] ?? 'something else';
  }
  return `${items.slice(0, -1).join(', ')} or ${items.at(-1)}`;
}
