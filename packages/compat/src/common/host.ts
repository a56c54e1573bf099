import type { ErrorCode, Limits, Value } from '@filterspec/core';
import { LIMIT_MESSAGES, quote } from '@filterspec/core/backend';
import { type Expression, junction, not, type Test, type TestOperator } from './expression.js';
import { errorAt, type Origin, type Range, type Source, splitToken, type Token } from './origin.js';

/**
 * What the actions in the `grammar.peggy` files call, as `host`. It builds their tokens and tests,
 * and enforces the limits during the parse. The type checker does not see those calls.
 */
export class Host {
  readonly junction = junction;
  readonly not = not;
  private depth = 0;
  private readonly counts = { conditions: 0, values: 0 };

  constructor(
    private readonly source: Source,
    private readonly limits: Limits,
    /** Where the parsed text starts in the source, if it is only a part of it. */
    private readonly shift = 0,
  ) {}

  origin({ start, end }: Range): Origin {
    return { source: this.source, start: start + this.shift, end: end + this.shift };
  }

  token<T>(value: T, range: Range): Token<T> {
    return { value, origin: this.origin(range) };
  }

  /** The steps of a dotted name. */
  path(name: string, range: Range): Token[] {
    return splitToken(this.token(name, range), '.');
  }

  /** Builds a test, and counts it against the limit on conditions. */
  test(
    path: readonly Token[],
    operator: Token<TestOperator>,
    values: readonly Token<Value>[],
    range: Range,
  ): Test {
    this.count('conditions', range);
    return { kind: 'test', path, op: operator.value, operator, values, origin: this.origin(range) };
  }

  /**
   * Drops a backslash before a quote or another backslash. Any other stays, so that `\%` is still
   * an escaped percent sign in a LIKE pattern.
   */
  unescape(body: string): string {
    return body.replace(/\\(['"\\])/g, '$1');
  }

  /** Stops parsing input that is over a limit already. The binder makes the exact count later. */
  count(limit: 'conditions' | 'values', range: Range): void {
    this.counts[limit]++;
    if (this.counts[limit] > this.limits[limit]) {
      this.refuse('limit_exceeded', LIMIT_MESSAGES[limit](this.limits[limit]), range);
    }
  }

  /** Opens a level of nesting. Checking on the way in keeps `((((…` from overflowing the stack. */
  enter(offset: number): void {
    this.depth++;
    this.checkDepth(this.depth, offset);
  }

  /** Closes a level of nesting, and returns what was inside it. */
  leave<T = Expression>(inner: T): T {
    this.depth--;
    return inner;
  }

  checkDepth(depth: number, offset: number): void {
    if (depth > this.limits.depth) {
      const range = { start: offset, end: offset + 1 };
      this.refuse('limit_exceeded', LIMIT_MESSAGES.depth(this.limits.depth), range);
    }
  }

  /** Refuses a part of the format that has no translation, such as the "operator" `add`. */
  unsupported(kind: string, name: string, range: Range): never {
    this.refuse('unsupported', `The ${kind} ${quote(name)} is not supported.`, range);
  }

  refuse(code: ErrorCode, message: string, range: Range): never {
    throw errorAt(this.origin(range), code, message);
  }
}
