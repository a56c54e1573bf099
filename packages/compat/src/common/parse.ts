// Runs a parser that Peggy generated, and words its syntax errors for the user.
import type { Limits } from '@filterspec/core';
import { isPeggyError, quote } from '@filterspec/core/backend';
import type { Expression } from './expression.js';
import { Host } from './host.js';
import type { Source } from './origin.js';

/** The `startRule`, and whatever a grammar's actions need besides the host. */
type ParserOptions = Readonly<Record<string, unknown>>;

/** The `parse` of a `parser.generated.js`. */
export type Parser = (text: string, options: ParserOptions) => unknown;

/** Something that Peggy would have accepted where the parse failed. */
interface Expectation {
  readonly type: string;
  readonly text?: string;
  readonly description?: string;
}

const END_OF_INPUT = 'the end of the input';

const WORD_OR_CHARACTER = /^(?:[\p{L}\p{N}_]+|.)/su;

/** The most of an unexpected word that an error's span covers, in UTF-16 units. */
const MAX_FOUND_LENGTH = 200;

/** Parses all of a parameter's value. Throws `FilterError`. */
export function parseSource<T = Expression>(
  parser: Parser,
  source: Source,
  limits: Limits,
  options?: ParserOptions,
): T {
  return parseText(parser, source.text, new Host(source, limits), options);
}

/** Parses a text whose place in the request `host` knows. Throws `FilterError`. */
export function parseText<T>(parser: Parser, text: string, host: Host, options?: ParserOptions): T {
  try {
    return parser(text, { ...options, host }) as T;
  } catch (error) {
    if (!isPeggyError(error)) {
      throw error;
    }
    const start = error.location.start.offset;
    const found = foundAt(text, start);
    const shown = found === '' ? END_OF_INPUT : quote(found);
    let message = `Expected ${listExpected(error.expected)}, but found ${shown}.`;
    const isQuote = found === "'" || found === '"';
    if (isQuote && !text.includes(found, start + 1)) {
      message += ' This quote is never closed.';
    }
    return host.refuse('syntax', message, { start, end: start + found.length });
  }
}

/** The word or the single character at `start`. Empty at the end of the text. */
function foundAt(text: string, start: number): string {
  const rest = text.slice(start, start + MAX_FOUND_LENGTH);
  return WORD_OR_CHARACTER.exec(rest)?.[0] ?? '';
}

/** Such as `"and", ")" or the end of the input`. */
function listExpected(expectations: readonly Expectation[]): string {
  const names = new Set<string>();
  for (const expectation of expectations) {
    const name = nameOf(expectation);
    // The grammars allow their rule "space" almost anywhere, so naming it would tell nothing.
    if (name !== undefined && name !== 'space') {
      names.add(name);
    }
  }
  const list = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(names);
  return list || 'something else';
}

function nameOf({ type, text, description }: Expectation): string | undefined {
  switch (type) {
    case 'end':
      return END_OF_INPUT;
    case 'literal':
      return `"${text}"`;
    default:
      return description;
  }
}
