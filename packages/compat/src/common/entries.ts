// Parameters with bracketed names, such as `query[age][gt]=5`.
import type { Value } from '@filterspec/core';
import { type Source, type Token, wholeOf } from './origin.js';

/**
 * One value with the parts of its name. The query string `query[age][gt]=5` gives the same entry
 * as the object `{ query: { age: { gt: '5' } } }` that `qs` makes of it.
 */
export interface Entry {
  /** The name before any bracket: `query`. */
  readonly base: string;
  /** What is in each pair of brackets: `['age', 'gt']`. */
  readonly steps: readonly string[];
  /** Always text from a query string, but any value from an object. Undefined for an empty list. */
  readonly value: Value | undefined;
  readonly source: Source;
}

/** The name before any bracket. */
export function baseOf(key: string): string {
  const bracket = key.indexOf('[');
  return bracket === -1 ? key : key.slice(0, bracket);
}

/** Whether the step only says that the value is one of a list: `[]` or `[0]`. */
export function isListStep(step: string): boolean {
  return /^\d*$/.test(step);
}

/** The entry's steps without its list steps. */
export function namesOf({ steps }: Entry): string[] {
  return steps.filter((step) => !isListStep(step));
}

/** The entry's value with its origin. */
export function tokenOf({ value, source }: Entry): Token<Value> {
  return { value: value ?? null, origin: wholeOf(source).origin };
}
