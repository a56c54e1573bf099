import { invalidValue, quote, Refusal } from '../errors.js';
import { survivesDouble } from '../values/decimal.js';
import type { Json } from './ast.js';

/** A JSON number read from text, before anything could round it. */
export class Digits {
  constructor(readonly text: string) {}

  toJSON(): number {
    return Number(this.text);
  }
}

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  if (typeof value !== 'object' || value === null) {
    return false;
  }
  const prototype = Object.getPrototypeOf(value);
  // The second test also passes plain objects from another realm, such as Jest's.
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function readJsonNumber(text: string): number {
  if (survivesDouble(text)) {
    return Number(text) + 0;
  }
  throw invalidValue(`${quote(text)} has more digits than a number inside JSON can hold.`);
}

/** Copies a value as a document: plain JSON, at most `depth` levels deep, whose numbers are doubles. */
export function toDocument(value: unknown, depth: number): Json {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') {
    return value;
  }
  if (typeof value === 'number' && Number.isFinite(value)) {
    return value + 0;
  }
  if (value instanceof Digits) {
    return readJsonNumber(value.text);
  }
  if (depth <= 0) {
    throw new Refusal('limit_exceeded', 'The document is nested too deeply.');
  }
  if (Array.isArray(value)) {
    return Array.from(value, (item) => toDocument(item, depth - 1));
  }
  if (!isRecord(value)) {
    throw new Refusal('syntax', 'A document holds only JSON values.');
  }
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, toDocument(item, depth - 1)]),
  );
}
