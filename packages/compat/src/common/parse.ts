import type { ErrorCode, Limits, Value } from '@filterspec/core';
import { isPeggyError, LIMIT_MESSAGES, quote } from '@filterspec/core/backend';
import { type Expression, junction, not, type Test, type TestOperator } from './expression.js';
import { errorAt, type Origin, type Range, type Source, splitToken, type Token } from './origin.js';

/** The rule to start at, and whatever a grammar's actions need besides the host. */
type ParserOptions = Readonly<Record<string, unknown>>;

export type Parser = (text: string, options: ParserOptions) => unknown;

/** What the grammars' actions call. It refuses nesting on the way in, before the stack is at risk. */
export class Host {
  readonly junction = junction;
  readonly not = not;
  private depth = 0;
  private readonly counts = { conditions: 0, values: 0 };

  constructor(
    private readonly source: Source,
    private readonly limits: Limits,
    /** Where the parsed text starts in the source. */
    private readonly shift = 0,
  ) {}

  origin({ start, end }: Range): Origin {
    return { source: this.source, start: start + this.shift, end: end + this.shift };
  }

  token<T>(value: T, range: Range): Token<T> {
    return { value, origin: this.origin(range) };
  }

  path(name: string, range: Range): Token[] {
    return splitToken(this.token(name, range), '.');
  }

  test(
    path: readonly Token[],
    operator: Token<TestOperator>,
    values: readonly Token<Value>[],
    range: Range,
  ): Test {
    this.count('conditions', range);
    return { kind: 'test', path, op: operator.value, operator, values, origin: this.origin(range) };
  }

  /** A backslash escapes a quote or itself. Before anything else it stays, as a LIKE pattern needs. */
  unescape(body: string): string {
    return body.replace(/\\(['"\\])/g, '$1');
  }

  /** The binder has the last word. This only stops a parse that has no hope. */
  count(limit: 'conditions' | 'values', range: Range): void {
    if (++this.counts[limit] <= this.limits[limit]) {
      return;
    }
    this.refuse('limit_exceeded', LIMIT_MESSAGES[limit](this.limits[limit]), range);
  }

  enter(offset: number): void {
    this.checkDepth(++this.depth, offset);
  }

  leave<T = Expression>(inner: T): T {
    this.depth--;
    return inner;
  }

  checkDepth(depth: number, offset: number): void {
    if (depth <= this.limits.depth) {
      return;
    }
    this.refuse('limit_exceeded', LIMIT_MESSAGES.depth(this.limits.depth), {
      start: offset,
      end: offset + 1,
    });
  }

  unsupported(kind: string, name: string, range: Range): never {
    this.refuse('unsupported', `The ${kind} ${quote(name)} is not supported.`, range);
  }

  refuse(code: ErrorCode, message: string, range: Range): never {
    throw errorAt(this.origin(range), code, message);
  }
}

export function parseSource<T = Expression>(
  parser: Parser,
  source: Source,
  limits: Limits,
  options?: ParserOptions,
): T {
  return parseText(parser, source.text, new Host(source, limits), options);
}

export function parseText<T>(parser: Parser, text: string, host: Host, options?: ParserOptions): T {
  try {
    return parser(text, { ...options, host }) as T;
  } catch (error) {
    if (!isPeggyError(error)) {
      throw error;
    }
    const start = error.location.start.offset;
    const [found = ''] = /^(?:[\p{L}\p{N}_]+|.)/su.exec(text.slice(start, start + 200)) ?? [];
    const names = error.expected.map(({ type, text: literal, description }) => {
      if (type === 'end') {
        return 'the end of the input';
      }
      return type === 'literal' ? `"${literal}"` : description;
    });
    const expected = [...new Set(names)].filter((name) => name !== undefined && name !== 'space');
    const wanted = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(
      expected as string[],
    );
    const isUnclosed = /^['"]$/.test(found) && !text.includes(found, start + 1);
    const cause = isUnclosed ? ' This quote is never closed.' : '';
    const shown = found === '' ? 'the end of the input' : quote(found);
    return host.refuse(
      'syntax',
      `Expected ${wanted || 'something else'}, but found ${shown}.${cause}`,
      {
        start,
        end: start + found.length,
      },
    );
  }
}
