import { invalidValue, quote, Refusal } from '../errors.js';
import { survivesDouble } from '../values/decimal.js';
import type { Json } from './ast.js';

/** A JSON number read from text, before anything could round it. */
export class Digits {
  constructor(readonly text: string) {}

  /** Lets `JSON.stringify` write it as a number. */
  toJSON(): number {
    return Number(this.text);
  }
}

/**
 * Whether a value is a plain object, and not an array, a `Date` or an instance of another class.
 */
export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  if (typeof value !== 'object' || value === null) {
    return false;
  }
  const prototype = Object.getPrototypeOf(value);
  // A comparison with `Object.prototype` would fail for objects from another realm, as in Jest.
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** -0 prints as `0`, so an AST that held it would not come back the same from its own text. */
export function withoutNegativeZero(value: number): number {
  return value === 0 ? 0 : value;
}

/**
 * Reads a number inside JSON, as a double. Throws a `Refusal` if that changes it, as with
 * 9007199254740993.
 */
export function readJsonNumber(text: string): number {
  if (survivesDouble(text)) {
    return withoutNegativeZero(Number(text));
  }
  throw invalidValue(`${quote(text)} has more digits than a number inside JSON can hold.`);
}

/**
 * Copies a value as a document: plain JSON, at most `depth` levels deep, whose numbers are doubles.
 * Throws a `Refusal` for anything else.
 */
export function toDocument(value: unknown, depth: number): Json {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') {
    return value;
  }
  if (typeof value === 'number' && Number.isFinite(value)) {
    return withoutNegativeZero(value);
  }
  if (value instanceof Digits) {
    return readJsonNumber(value.text);
  }
  if (depth <= 0) {
    throw new Refusal('limit_exceeded', 'The document is nested too deeply.');
  }
  if (Array.isArray(value)) {
    // Unlike `map`, this visits the holes of a sparse array, which are then refused.
    return Array.from(value, (item) => toDocument(item, depth - 1));
  }
  if (!isRecord(value)) {
    throw new Refusal('syntax', 'A document holds only JSON values.');
  }
  const members = Object.entries(value).map(([key, item]) => [key, toDocument(item, depth - 1)]);
  return Object.fromEntries(members);
}
