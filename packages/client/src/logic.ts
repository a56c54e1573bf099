import type { Filter, JunctionNode } from '@filterspec/core';
import type { Using } from './types/fields.js';
import { refuse } from './value.js';

/**
 * Accepts a condition or undefined, and throws `TypeError` for all else. `flag && condition` can
 * give false, and nobody can tell whether that was meant as no condition or as no rows.
 */
export function asCondition(condition: Filter | undefined): Filter | undefined {
  if (condition !== undefined && typeof condition?.op !== 'string') {
    refuse(condition, 'a condition');
  }
  return condition;
}

function junction(
  op: 'and' | 'or',
  conditions: readonly (Filter | undefined)[],
): Filter | undefined {
  if (conditions.length === 0) {
    return { op: op === 'and' ? 'true' : 'false' };
  }
  const args = conditions.flatMap((condition) => argsFrom(op, condition));
  return args.length > 1 ? { op, args } : args[0];
}

/**
 * What a condition adds to a junction. An `and` inside an `and` is flattened, so that adding
 * conditions one by one never meets the server's limit on nesting.
 */
function argsFrom(op: 'and' | 'or', given: Filter | undefined): readonly Filter[] {
  const condition = asCondition(given);
  if (condition === undefined) {
    return [];
  }
  if (condition.op === op) {
    return (condition as JunctionNode).args;
  }
  return [condition];
}

/**
 * Holds if every condition does. With no arguments it is true.
 *
 * @throws `TypeError` for an argument that is no condition, such as false or null.
 */
export function and<Names = never>(...conditions: Using<Names>[]): Using<Names>;
/** Holds if every condition does. Undefined ones are left out, and if all are, so is this. */
export function and<Names = never>(
  ...conditions: (Using<Names> | undefined)[]
): Using<Names> | undefined;
export function and(...conditions: (Filter | undefined)[]): Filter | undefined {
  return junction('and', conditions);
}

/**
 * Holds if any condition does. With no arguments it is false.
 *
 * @throws `TypeError` for an argument that is no condition, such as false or null.
 */
export function or<Names = never>(...conditions: Using<Names>[]): Using<Names>;
/** Holds if any condition does. Undefined ones are left out, and if all are, so is this. */
export function or<Names = never>(
  ...conditions: (Using<Names> | undefined)[]
): Using<Names> | undefined;
export function or(...conditions: (Filter | undefined)[]): Filter | undefined {
  return junction('or', conditions);
}

/**
 * Holds for exactly the rows for which a condition does not.
 *
 * @throws `TypeError` for an argument that is no condition, such as false or null.
 */
export function not<Names = never>(condition: Using<Names>): Using<Names>;
/** The opposite of a condition. An undefined condition stays undefined, and so is left out. */
export function not<Names = never>(condition: Using<Names> | undefined): Using<Names> | undefined;
export function not(arg: Filter | undefined): Filter | undefined {
  const condition = asCondition(arg);
  return condition && { op: 'not', arg: condition };
}

/**
 * A condition for an optional input: `ifDefined(form.name, t.name.icontains)`. Only undefined
 * leaves it out: null, `''`, 0, false and `[]` are values.
 */
export function ifDefined<Value, Result>(
  value: Value | undefined,
  make: (value: Value) => Result,
): Result | undefined {
  return value === undefined ? undefined : make(value);
}
