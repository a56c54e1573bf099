// Pieces of the user's input that remember where they came from, so that an error can point into
// the request as it was sent and not into its translation.
import type { ErrorCode, FilterError, Place } from '@filterspec/core';
import { filterError, nearest, quote, spanOf } from '@filterspec/core/backend';

/** One value of a parameter, as the user wrote it. */
export interface Source {
  readonly param: string;
  readonly text: string;
  /** Which of a repeated parameter's values this is. Absent if the parameter is not repeated. */
  readonly index?: number | undefined;
}

/** A stretch of text, in UTF-16 offsets. `end` is exclusive. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A stretch of one parameter's value. */
export interface Origin extends Range {
  readonly source: Source;
}

/** A name or a value, with the place that it was read from. */
export interface Token<T = string> {
  readonly value: T;
  readonly origin: Origin;
}

/** All of a parameter's value, as one token. */
export function wholeOf(source: Source): Token {
  return { value: source.text, origin: { source, start: 0, end: source.text.length } };
}

/**
 * A token for a part of a parameter's name, such as `age` in `query[age]=5`. Its range is empty,
 * because an error's span can only point into the value.
 */
export function keyToken(value: string, source: Source): Token {
  return { value, origin: { source, start: 0, end: 0 } };
}

/** Like `String.slice`, and narrows the origin to match where it can. */
export function sliceToken(token: Token, start: number, end: number): Token {
  const { origin } = token;
  const value = token.value.slice(start, end);
  // After an escape such as JSON's `\u0061`, offsets in the value are not offsets in the input.
  const isVerbatim = origin.end - origin.start === token.value.length;
  if (!isVerbatim) {
    return { value, origin };
  }
  return {
    value,
    origin: { source: origin.source, start: origin.start + start, end: origin.start + end },
  };
}

/** Like `String.split`, with an origin for each part. */
export function splitToken(token: Token, separator: string): Token[] {
  const parts: Token[] = [];
  let start = 0;
  for (const text of token.value.split(separator)) {
    const end = start + text.length;
    parts.push(sliceToken(token, start, end));
    start = end + separator.length;
  }
  return parts;
}

/** Like `String.trim`, and narrows the origin to match. */
export function trimToken(token: Token): Token {
  const start = token.value.length - token.value.trimStart().length;
  return sliceToken(token, start, start + token.value.trim().length);
}

/** A path as one text, such as `album.title`. */
export function dottedName(path: readonly Token[]): string {
  return path.map((step) => step.value).join('.');
}

/** The range from the first token to the last, or the first alone if their sources differ. */
export function originOf(tokens: readonly Token<unknown>[]): Origin | undefined {
  const first = tokens[0]?.origin;
  const last = tokens.at(-1)?.origin;
  if (first === undefined || first.source !== last?.source) {
    return first;
  }
  return { ...first, end: last.end };
}

/** An origin in the form that errors report. */
export function placeOf({ source, start, end }: Origin): Place {
  const place = { param: source.param, span: spanOf(source.text, start, end) };
  if (source.index === undefined) {
    return place;
  }
  return { ...place, index: source.index };
}

/** The error for a fault in a parameter's value. */
export function errorAt(
  origin: Origin,
  code: ErrorCode,
  message: string,
  suggestions?: readonly string[],
): FilterError {
  return filterError(code, message, placeOf(origin), suggestions);
}

/** The error for a fault in a parameter's name. Its span is empty. */
export function errorInName(source: Source, code: ErrorCode, message: string): FilterError {
  return errorAt({ source, start: 0, end: 0 }, code, message);
}

/** The error for an operator that is none of `known`. It suggests the nearest of them. */
export function unknownOperator({ value, origin }: Token, known: Iterable<string>): FilterError {
  const message = `${quote(value)} is not an operator.`;
  return errorAt(origin, 'operator_not_allowed', message, nearest(value, known));
}
