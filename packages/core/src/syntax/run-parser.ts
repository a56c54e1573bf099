import {
  type ErrorCode,
  type FilterError,
  filterError,
  quote,
  Refusal,
  spanOf,
} from '../errors.js';
import { LIMIT_MESSAGES, type Limits } from '../limits.js';
import { Digits, toDocument } from './json-value.js';
import { parse } from './parser.generated.js';
import { describeSyntaxError, isPeggyError } from './syntax-error.js';

export type StartRule = 'Filter' | 'Sort' | 'Operands' | 'Json';

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A part of the tree with its UTF-16 range. Only a locating parse makes these. */
export class Box {
  constructor(
    readonly value: unknown,
    readonly range: Range,
  ) {}
}

interface Member {
  readonly key: string;
  readonly value: unknown;
  readonly start: number;
}

/** The parser's options, which the grammar's actions call. */
class Host {
  private depth = 0;
  private conditions = 0;
  private values = 0;
  private parts = 0;
  private readonly maxDepth: number;
  private readonly maxParts: number;

  constructor(
    private readonly text: string,
    private readonly param: string,
    private readonly limits: Limits,
    readonly startRule: StartRule,
    readonly locating: boolean,
  ) {
    // One level of text is up to five of JSON: a quantifier, then an `or` and an `and`, each with its array.
    this.maxDepth = startRule === 'Json' ? limits.depth * 5 + 16 : limits.depth;
    this.maxParts = (startRule === 'Json' ? 4 : 1) * limits.values + 40 * limits.conditions + 1000;
  }

  box(value: unknown, range: Range): Box {
    return new Box(value, range);
  }

  enter(offset: number): void {
    if (++this.depth > this.maxDepth) {
      throw this.overLimit('depth', offset);
    }
  }

  leave(): void {
    this.depth--;
  }

  countCondition(offset: number): void {
    if (++this.conditions > this.limits.conditions) {
      throw this.overLimit('conditions', offset);
    }
  }

  countValue(offset: number): void {
    if (++this.values > this.limits.values) {
      throw this.overLimit('values', offset);
    }
  }

  /** Names and JSON values. Only a flood has more than any request within the other limits, and this stops it early. */
  countPart(offset: number): void {
    if (++this.parts > this.maxParts) {
      throw this.overLimit('values', offset);
    }
  }

  number(text: string): Digits {
    return new Digits(text);
  }

  object(members: readonly Member[]): object {
    const object: Record<string, unknown> = Object.create(null);
    for (const { key, value, start } of members) {
      if (key in object) {
        throw this.error('syntax', `The key ${quote(key)} appears twice.`, start, start + 1);
      }
      object[key] = value;
    }
    return object;
  }

  document(json: unknown, range: Range): unknown {
    if (this.locating) {
      return json;
    }
    try {
      return toDocument(json, this.limits.depth);
    } catch (error) {
      throw error instanceof Refusal
        ? this.error(error.code, error.message, range.start, range.end)
        : error;
    }
  }

  private overLimit(limit: keyof typeof LIMIT_MESSAGES, offset: number): FilterError {
    return this.error(
      'limit_exceeded',
      LIMIT_MESSAGES[limit](this.limits[limit]),
      offset,
      offset + 1,
    );
  }

  private error(code: ErrorCode, message: string, start: number, end: number): FilterError {
    return filterError(code, message, { param: this.param, span: spanOf(this.text, start, end) });
  }
}

export function runParser(
  text: string,
  rule: StartRule,
  param: string,
  limits: Limits,
  locating = false,
): unknown {
  try {
    return parse(text, new Host(text, param, limits, rule, locating));
  } catch (error) {
    if (!isPeggyError(error)) {
      throw error;
    }
    const { message, start, end, suggestions } = describeSyntaxError(
      text,
      error,
      rule === 'Filter',
    );
    throw filterError('syntax', message, { param, span: spanOf(text, start, end) }, suggestions);
  }
}
