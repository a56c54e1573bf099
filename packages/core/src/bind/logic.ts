// Makes conditions, and simplifies them as it goes, so that no backend has to.
import type { Scalar } from '../values/types.js';
import { mergeRelationTests, relationTestIn } from './merge-relations.js';
import type { Comparison, Condition, Hop, Subject } from './plan.js';

/** The condition that every row passes. */
export const TRUE: Condition = { kind: 'constant', value: true };

/** The condition that no row passes. */
export const FALSE: Condition = { kind: 'constant', value: false };

/** `and` or `or`, with constants folded, nesting flattened, and tests of one relation merged. */
export function junction(kind: 'and' | 'or', conditions: readonly Condition[]): Condition {
  // One true decides an `or`, and one false an `and`. The other constant changes nothing.
  const decidingValue = kind === 'or';
  let args: Condition[] = [];
  for (const condition of conditions) {
    if (condition.kind === 'constant') {
      if (condition.value === decidingValue) {
        return condition;
      }
    } else if (condition.kind === kind) {
      for (const arg of condition.args) {
        args.push(arg);
      }
    } else {
      args.push(condition);
    }
  }
  if (args.length > 1 && args.some(relationTestIn)) {
    args = mergeRelationTests(kind, args);
  }
  if (args.length === 0) {
    return kind === 'and' ? TRUE : FALSE;
  }
  if (args.length === 1) {
    return args[0] as Condition;
  }
  return { kind, args };
}

/** Holds if all of the conditions do, and so is `TRUE` for none. */
export function and(conditions: readonly Condition[]): Condition {
  return junction('and', conditions);
}

/** Holds if any of the conditions does, and so is `FALSE` for none. */
export function or(conditions: readonly Condition[]): Condition {
  return junction('or', conditions);
}

/** Holds if the condition does not. Unlike SQL's `NOT`, that includes a comparison with null. */
export function not(arg: Condition): Condition {
  if (arg.kind === 'constant') {
    return arg.value ? FALSE : TRUE;
  }
  if (arg.kind === 'not') {
    return arg.arg;
  }
  return { kind: 'not', arg };
}

/** Compares the subject with a canonical value. It is false if the subject is null. */
export function compare(subject: Subject, op: Comparison, value: Scalar): Condition {
  return { kind: 'compare', subject, op, value };
}

/** Holds if the subject equals one of the canonical values, and so is `FALSE` for none. */
export function among(subject: Subject, values: readonly Scalar[]): Condition {
  const unique = [...new Set(values)];
  if (unique.length > 1) {
    return { kind: 'in', subject, values: unique };
  }
  const [only] = unique;
  return only === undefined ? FALSE : compare(subject, 'eq', only);
}

/** Holds if the subject is null. */
export function isNull(subject: Subject): Condition {
  return { kind: 'null', subject };
}

/** Holds if some visible row of the relation passes `where`. */
export function exists(hop: Hop, where: Condition): Condition {
  if (isFalse(where)) {
    return FALSE;
  }
  return { kind: 'exists', hop, where };
}

/** Holds if the subject is an array, and some element of it passes `where`. */
export function some(subject: Subject, where: Condition): Condition {
  if (isFalse(where)) {
    return FALSE;
  }
  return { kind: 'some', subject, where };
}

function isFalse(condition: Condition): boolean {
  return condition.kind === 'constant' && !condition.value;
}
