import { compareDecimals } from './decimal.js';
import type { Scalar, ValueType } from './types.js';

/** Orders by code point. JavaScript's `<` orders by UTF-16 unit, which puts U+FFFD after an emoji. */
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

export function comparatorFor({ type }: ValueType): (a: Scalar, b: Scalar) => number {
  if (type === 'string' || type === 'enum') {
    return compareText as (a: Scalar, b: Scalar) => number;
  }
  if (type === 'decimal') {
    return compareDecimals as (a: Scalar, b: Scalar) => number;
  }
  return (a, b) => (a < b ? -1 : a > b ? 1 : 0);
}
