import type { Json, Value } from '@filterspec/core';

export function refuse(value: unknown, expected: string): never {
  throw new TypeError(`${value} is not ${expected}.`);
}

/** Half of a surrogate pair has no UTF-8, and so no place in a URL. */
export function toText(text: unknown): string {
  return typeof text === 'string' && !/\p{Cs}/u.test(text) ? text : refuse(text, 'Unicode text');
}

export function toWhole(number: number): number {
  return /^\d+$/.test(`${number}`) ? number : refuse(number, 'a whole number');
}

/** Made by `now` and `today`. No other object is a value: one from a user's JSON could be printed as syntax. */
export const relativeTimes = new WeakSet<object>();

export function toValue(value: unknown): Value {
  if (typeof value === 'string') {
    return toText(value);
  }
  if (value === null || typeof value === 'boolean' || relativeTimes.has(value as object)) {
    return value as Value;
  }
  if (value instanceof Date) {
    return value.toJSON() ?? refuse(value, 'a value');
  }
  if (typeof value !== 'bigint' && !Number.isSafeInteger(value)) {
    if (!Number.isFinite(value)) {
      refuse(value, 'a value');
    }
    // From 2^53 until it prints with an exponent, a number's digits may not be those that it was made from.
    if (/^-?\d+$/.test(`${value}`)) {
      refuse(value, 'a safe integer');
    }
  }
  return { number: `${value}` };
}

export function toValues(values: unknown): Value[] {
  return Array.isArray(values) ? [...values].map(toValue) : refuse(values, 'an array');
}

/** A copy. `JSON.stringify` would drop what JSON cannot hold, and the condition would match more rows. */
export function toJson(json: unknown): Json {
  if (Array.isArray(json)) {
    return [...json].map(toJson);
  }
  if ({}.toString.call(json) === '[object Object]') {
    return Object.fromEntries(
      Object.entries(json as object).map(([key, value]) => [toText(key), toJson(value)]),
    );
  }
  return (
    Number.isFinite(json) ? json : typeof json === 'bigint' ? refuse(json, 'JSON') : toValue(json)
  ) as Json;
}
