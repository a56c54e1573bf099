// Checks what a caller passes in. The printer trusts its input, so nothing unchecked may reach it.
import type { Json, Value } from '@filterspec/core';

/** With the `u` flag a whole surrogate pair is one character, so only half of one matches. */
const LONE_SURROGATE = /\p{Cs}/u;

const DIGITS = /^\d+$/;
const SIGNED_DIGITS = /^-?\d+$/;

/** Throws a `TypeError` such as "NaN is not a value." */
export function refuse(value: unknown, expected: string): never {
  throw new TypeError(`${value} is not ${expected}.`);
}

/** Accepts a string that a URL can hold. Half of a surrogate pair has no UTF-8 to escape. */
export function toText(text: unknown): string {
  if (typeof text !== 'string' || LONE_SURROGATE.test(text)) {
    refuse(text, 'Unicode text');
  }
  return text;
}

/** Accepts a number that prints as digits alone: no sign, fraction or exponent. */
export function toWhole(number: number): number {
  if (!DIGITS.test(`${number}`)) {
    refuse(number, 'a whole number');
  }
  return number;
}

/**
 * The objects that `now` and `today` made. A lookalike from a user's JSON, such as
 * `{ "time": "now or true" }`, would be printed as syntax, so it is not accepted as a value.
 */
export const relativeTimes = new WeakSet<object>();

/** Converts an operator's argument to a value of the JSON form, or throws `TypeError`. */
export function toValue(value: unknown): Value {
  if (typeof value === 'string') {
    return toText(value);
  }
  if (value === null || typeof value === 'boolean' || relativeTimes.has(value as object)) {
    return value as Value;
  }
  if (value instanceof Date) {
    // `toJSON` gives null for an invalid date.
    return value.toJSON() ?? refuse(value, 'a value');
  }
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) {
    return { number: `${value}` };
  }
  if (!Number.isFinite(value)) {
    refuse(value, 'a value');
  }
  // JavaScript rounds 9007199254740993 to 9007199254740992, which could be another row's id. From
  // 1e21 a number prints with an exponent, and no longer looks exact.
  if (SIGNED_DIGITS.test(`${value}`)) {
    refuse(value, 'a safe integer');
  }
  return { number: `${value}` };
}

/** Converts each item of an array, or throws `TypeError`. */
export function toValues(values: unknown): Value[] {
  if (!Array.isArray(values)) {
    refuse(values, 'an array');
  }
  // `map` skips the holes of a sparse array. The spread makes them undefined, which is refused.
  return [...values].map(toValue);
}

/**
 * Copies a JSON document, or throws `TypeError`. `JSON.stringify` would turn `{ owner: undefined }`
 * into `{}`, which every object contains.
 */
export function toJson(json: unknown): Json {
  if (Array.isArray(json)) {
    return [...json].map(toJson);
  }
  if (isOrdinaryObject(json)) {
    const members = Object.entries(json).map(([key, value]) => [toText(key), toJson(value)]);
    return Object.fromEntries(members);
  }
  if (Number.isFinite(json)) {
    return json as number;
  }
  if (typeof json === 'bigint') {
    refuse(json, 'JSON');
  }
  return toValue(json) as Json;
}

/** False for a `Date`, a `Set` or a `Map`, whose contents `Object.entries` does not see. */
function isOrdinaryObject(value: unknown): value is object {
  return Object.prototype.toString.call(value) === '[object Object]';
}
