import type { Scalar } from './types.js';

/**
 * Orders two strings by code point: negative if `a` comes first, and zero if they are equal.
 * JavaScript's `<` orders by UTF-16 unit instead, which puts U+FFFD after an emoji.
 */
export function compareText(a: string, b: string): number {
  if (a === b) {
    return 0;
  }
  const length = Math.min(a.length, b.length);
  for (let i = 0; i < length; i++) {
    if (a.charCodeAt(i) !== b.charCodeAt(i)) {
      return (a.codePointAt(i) as number) - (b.codePointAt(i) as number);
    }
  }
  return a.length - b.length;
}

/** Orders by JavaScript's `<`, which suits numbers, booleans and ASCII text such as dates. */
export function compareNatively(a: Scalar, b: Scalar): number {
  if (a < b) {
    return -1;
  }
  return a > b ? 1 : 0;
}
