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

export type ErrorCode = (typeof ERROR_CODES)[number];

/** A half-open range of code points in a parameter's value. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Place {
  readonly param: string;
  readonly span: Span;
  /** Which of a repeated parameter's values, from 0. Absent when it was given once. */
  readonly index?: number;
  /** A JSON Pointer, when the value was in the JSON form. */
  readonly pointer?: string;
}

export interface FilterIssue extends Place {
  readonly code: ErrorCode;
  readonly message: string;
  readonly suggestions: readonly string[];
}

const BRAND = /* @__PURE__ */ Symbol.for('filterspec.FilterError');

/** The request is at fault. Its messages are safe to show to whoever sent it. */
export class FilterError extends Error {
  override readonly name = 'FilterError';
  readonly status = 400;
  /** The name by which NestJS knows an error's status. */
  readonly statusCode = 400;
  readonly errors: readonly FilterIssue[];
  /** The code of the first of `errors`. */
  readonly code: ErrorCode;

  constructor(errors: readonly FilterIssue[]) {
    super(errors.map((issue) => issue.message).join(' '));
    this.errors = errors;
    this.code = errors[0]?.code ?? 'syntax';
    Object.defineProperty(this, BRAND, { value: true });
  }

  // A program can load both the ESM and the CommonJS build, each with its own copy of this class.
  static override [Symbol.hasInstance](value: unknown): value is FilterError {
    return typeof value === 'object' && value !== null && BRAND in value;
  }
}

export function filterError(
  code: ErrorCode,
  message: string,
  place: Place,
  suggestions: readonly string[] = [],
): FilterError {
  return new FilterError([{ code, message, ...place, suggestions }]);
}

/** Thrown by code that knows what is wrong but not where. Its caller adds the position. */
export class Refusal {
  constructor(
    readonly code: ErrorCode,
    readonly message: string,
    readonly suggestions: readonly string[] = [],
    /** Narrows the position to a part of what the caller was reading. */
    readonly at: readonly (string | number)[] = [],
  ) {}
}

export function invalidValue(message: string, suggestions?: readonly string[]): Refusal {
  return new Refusal('invalid_value', message, suggestions);
}

const QUOTED_LENGTH = 60;

/** A user's text for use in a message: short, and free of anything that a terminal or a log would act on. */
export function quote(text: string): string {
  const shown = text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text;
  const visible = shown.replace(
    /[\p{C}\p{Zl}\p{Zp}]/gu,
    (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`,
  );
  return `"${visible}"`;
}

/** Converts UTF-16 offsets in `text` to a span. */
export function spanOf(text: string, start = 0, end: number = text.length): Span {
  const codePoints = (from: number, to: number): number =>
    text.slice(from, to).replace(/[\ud800-\udbff][\udc00-\udfff]/g, '.').length;
  const before = codePoints(0, start);
  return { start: before, end: before + codePoints(start, end) };
}
