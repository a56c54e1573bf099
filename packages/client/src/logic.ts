import type { Filter, JunctionNode } from '@filterspec/core';
import type { Using } from './types/fields.js';
import { refuse } from './value.js';

/** `flag && condition` can give false, which could mean no condition or no rows. */
export function asCondition(condition: Filter | undefined): Filter | undefined {
  return condition === undefined || typeof condition?.op === 'string'
    ? condition
    : refuse(condition, 'a condition');
}

function junction(
  op: 'and' | 'or',
  conditions: readonly (Filter | undefined)[],
): Filter | undefined {
  if (conditions.length === 0) {
    return { op: `${op === 'and'}` };
  }
  // Flat, so that adding conditions one by one never meets the server's limit on nesting.
  const args = conditions.flatMap((arg) =>
    asCondition(arg)?.op === op ? (arg as JunctionNode).args : (arg ?? []),
  );
  return args.length > 1 ? { op, args } : args[0];
}

/** Undefined conditions are left out, and if all are, so is this. With no arguments it is true. */
export function and<Names = never>(...conditions: Using<Names>[]): Using<Names>;
export function and<Names = never>(
  ...conditions: (Using<Names> | undefined)[]
): Using<Names> | undefined;
export function and(...conditions: (Filter | undefined)[]): Filter | undefined {
  return junction('and', conditions);
}

/** Undefined conditions are left out, and if all are, so is this. With no arguments it is false. */
export function or<Names = never>(...conditions: Using<Names>[]): Using<Names>;
export function or<Names = never>(
  ...conditions: (Using<Names> | undefined)[]
): Using<Names> | undefined;
export function or(...conditions: (Filter | undefined)[]): Filter | undefined {
  return junction('or', conditions);
}

/** The opposite of a condition that was left out is left out too. */
export function not<Names = never>(condition: Using<Names>): Using<Names>;
export function not<Names = never>(condition: Using<Names> | undefined): Using<Names> | undefined;
export function not(arg: Filter | undefined): Filter | undefined {
  return asCondition(arg) && { op: 'not', arg: arg as Filter };
}

/** A condition for an optional input. Only undefined leaves it out: null, `''`, 0, false and `[]` are values. */
export function ifDefined<Value, Result>(
  value: Value | undefined,
  make: (value: Value) => Result,
): Result | undefined {
  return value === undefined ? undefined : make(value);
}
