/** Every code that a `FilterError` can have. */
export const ERROR_CODES = [
  'syntax',
  'unknown_field',
  'operator_not_allowed',
  'invalid_value',
  'ambiguous_quantifier',
  'limit_exceeded',
  'invalid_cursor',
  'unsupported',
] as const;

/** The kind of a fault in a request. docs/errors.md says what to do about each. */
export type ErrorCode = (typeof ERROR_CODES)[number];

/** A range in a parameter's value. It counts code points, so cut `[...text]` rather than `text`. */
export interface Span {
  /** The position of the first code point, from 0. */
  readonly start: number;
  /** The position just after the last code point. */
  readonly end: number;
}

/** Where in a request something was written. */
export interface Place {
  /** The parameter's name, such as `filter`, or `body` for the request as a whole. */
  readonly param: string;
  /** The part of the parameter's value. */
  readonly span: Span;
  /** Which of a repeated parameter's values, from 0. Absent when it was given once. */
  readonly index?: number;
  /** A JSON Pointer, when the value was in the JSON form. */
  readonly pointer?: string;
}

/** One fault in a request, and its place. */
export interface FilterIssue extends Place {
  /** The kind of fault, for programs. */
  readonly code: ErrorCode;
  /** The fault in English, safe to show to whoever sent the request. */
  readonly message: string;
  /** What the user may have meant, such as `name` for `nmae`. Often empty. */
  readonly suggestions: readonly string[];
}

const BRAND = /* @__PURE__ */ Symbol.for('filterspec.FilterError');

/**
 * The request is at fault. Its messages are safe to show to whoever sent it. A fault in the
 * server's own resource, guard or scope is a `TypeError` instead.
 *
 * @example
 * ```ts
 * import { defineResource, evaluate, FilterError } from '@filterspec/core';
 *
 * const tracks = defineResource({ table: 'tracks', fields: { id: 'integer', name: 'string' } });
 * try {
 *   evaluate([], tracks, 'filter=nmae eq Dusk');
 * } catch (error) {
 *   if (!(error instanceof FilterError)) {
 *     throw error;
 *   }
 *   console.log(error.status, error.code); // 400 unknown_field
 *   console.log(error.errors[0]?.suggestions); // [ 'name' ]
 * }
 * ```
 */
export class FilterError extends Error {
  /** Names the class in logs and stack traces. */
  override readonly name = 'FilterError';
  /** The HTTP status to answer with. */
  readonly status = 400;
  /** The same as `status`, under the name that NestJS reads. */
  readonly statusCode = 400;
  /** Each fault that was found. `message` joins their messages. */
  readonly errors: readonly FilterIssue[];
  /** The code of the first of `errors`. */
  readonly code: ErrorCode;

  constructor(errors: readonly FilterIssue[]) {
    super(errors.map((issue) => issue.message).join(' '));
    this.errors = errors;
    this.code = errors[0]?.code ?? 'syntax';
    Object.defineProperty(this, BRAND, { value: true });
  }

  /**
   * Lets `instanceof` work in a program that loads both the ESM and the CommonJS build, each with
   * its own copy of this class.
   */
  static override [Symbol.hasInstance](value: unknown): value is FilterError {
    return typeof value === 'object' && value !== null && BRAND in value;
  }
}

/** Makes a `FilterError` with one fault. */
export function filterError(
  code: ErrorCode,
  message: string,
  place: Place,
  suggestions: readonly string[] = [],
): FilterError {
  return new FilterError([{ code, message, ...place, suggestions }]);
}

/** The place of a fault that belongs to no particular characters of a parameter. */
export function startOfParam(param: string): Place {
  return { param, span: { start: 0, end: 0 } };
}

/**
 * Thrown by code that knows what is wrong but not where, such as the reader of one value. Its
 * caller adds the place and throws a `FilterError`.
 */
export class Refusal {
  constructor(
    readonly code: ErrorCode,
    readonly message: string,
    readonly suggestions: readonly string[] = [],
    /**
     * The keys that lead from the node being read to the part at fault, such as `['values', 1]`.
     */
    readonly at: readonly (string | number)[] = [],
  ) {}
}

/** Makes a `Refusal` with the code `invalid_value`. */
export function invalidValue(message: string, suggestions?: readonly string[]): Refusal {
  return new Refusal('invalid_value', message, suggestions);
}

const MAX_QUOTED_LENGTH = 60;
const CONTROLS_AND_LINE_BREAKS = /[\p{C}\p{Zl}\p{Zp}]/gu;

/**
 * Puts a user's text in quotes for a message. It is cut short, and its control characters are
 * escaped, so that a line break cannot forge a line of a log.
 */
export function quote(text: string): string {
  let shown = text;
  if (text.length > MAX_QUOTED_LENGTH) {
    shown = `${text.slice(0, MAX_QUOTED_LENGTH)}…`;
  }
  return `"${shown.replace(CONTROLS_AND_LINE_BREAKS, escapeCharacter)}"`;
}

function escapeCharacter(char: string): string {
  const hex = char.codePointAt(0)?.toString(16);
  return `\\u{${hex}}`;
}

/** Converts UTF-16 offsets in `text` to a span of code points. Default: the whole text. */
export function spanOf(text: string, start = 0, end: number = text.length): Span {
  const before = countCodePoints(text.slice(0, start));
  const inside = countCodePoints(text.slice(start, end));
  return { start: before, end: before + inside };
}

const SURROGATE_PAIRS = /[\ud800-\udbff][\udc00-\udfff]/g;

function countCodePoints(text: string): number {
  return text.replace(SURROGATE_PAIRS, '.').length;
}
