import type { ErrorCode, FilterError, Place } from '@filterspec/core';
import { filterError, spanOf } from '@filterspec/core/backend';

/** One value of a parameter, as the user wrote it. */
export interface Source {
  readonly param: string;
  readonly text: string;
  /** Which of a repeated parameter's values. */
  readonly index?: number | undefined;
}

/** UTF-16 offsets. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Origin extends Range {
  readonly source: Source;
}

export interface Token<T = string> {
  readonly value: T;
  readonly origin: Origin;
}

export function wholeOf(source: Source): Token {
  return { value: source.text, origin: { source, start: 0, end: source.text.length } };
}

/** Text from a parameter's name. A span is in the value, so this one is empty. */
export function keyToken(value: string, source: Source): Token {
  return { value, origin: { source, start: 0, end: 0 } };
}

export function sliceToken({ value, origin }: Token, start: number, end: number): Token {
  // Escapes shift the offsets, so a part of a text that had any keeps the whole range.
  const isVerbatim = origin.end - origin.start === value.length;
  return {
    value: value.slice(start, end),
    origin: isVerbatim
      ? { source: origin.source, start: origin.start + start, end: origin.start + end }
      : origin,
  };
}

export function splitToken(token: Token, separator: string): Token[] {
  let next = 0;
  return token.value.split(separator).map((part) => {
    const start = next;
    next += part.length + separator.length;
    return sliceToken(token, start, start + part.length);
  });
}

export function trimToken(token: Token): Token {
  const start = token.value.length - token.value.trimStart().length;
  return sliceToken(token, start, start + token.value.trim().length);
}

export function placeOf({ source: { param, text, index }, start, end }: Origin): Place {
  return { param, span: spanOf(text, start, end), ...(index === undefined ? {} : { index }) };
}

export function errorAt(
  origin: Origin,
  code: ErrorCode,
  message: string,
  suggestions?: readonly string[],
): FilterError {
  return filterError(code, message, placeOf(origin), suggestions);
}

/** For a fault in a parameter's name, which has no span. */
export function errorInName(
  source: Source,
  code: ErrorCode,
  message: string,
  suggestions?: readonly string[],
): FilterError {
  return errorAt({ source, start: 0, end: 0 }, code, message, suggestions);
}
