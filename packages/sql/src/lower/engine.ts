import type { Field } from '@filterspec/core';
import type { Aggregate, Engine, Leaf, Pattern, Subject } from '@filterspec/core/backend';
import type { Dialect } from '../dialects/dialect.js';
import { foldingsFor, MAX_FOLDED_LETTERS } from './like.js';
import { templateFor } from './template.js';

/** No letter has more cases besides the one that it is folded to. */
const MAX_OTHER_CASES = 3;

/** Tells the binder what the lowering, or else the dialect, cannot do. */
export function engineFor(dialect: Dialect): Engine {
  return { lacks: (item) => loweringLacks(dialect, item) ?? dialect.lacks(item) };
}

function loweringLacks(dialect: Dialect, item: Leaf | Subject | Aggregate): string | undefined {
  if (item.kind === 'field' && lacksTemplate(dialect, item.type)) {
    return `"${item.type.name}" has no form for this database.`;
  }
  if (item.kind === 'custom' && templateFor(item.operator.sql, dialect.name) === undefined) {
    return `"${item.operator.name}" has no form for this database.`;
  }
  if (item.kind === 'like' && item.caseless && hasTooManyLetters(item.pattern)) {
    return 'This caseless pattern has too many different letters.';
  }
  return undefined;
}

function lacksTemplate(dialect: Dialect, { sql, compute }: Field): boolean {
  const isComputed = sql !== undefined || compute !== undefined;
  return isComputed && templateFor(sql, dialect.name) === undefined;
}

function hasTooManyLetters(pattern: Pattern): boolean {
  // Most patterns are too short for the count to be worth working out.
  const isLong = pattern.join('').length * MAX_OTHER_CASES > MAX_FOLDED_LETTERS;
  return isLong && foldingsFor(pattern).size > MAX_FOLDED_LETTERS;
}
