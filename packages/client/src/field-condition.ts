// From a method call on a field, such as `price.between(1, 2)`, to its node in the JSON form.
import type { Filter, Path, ValueNode } from '@filterspec/core';
import { toJson, toText, toValue, toValues } from './value.js';

/**
 * An operator is printed as it is, so it must be one word: `eq_1_or_b_eq` would add a condition.
 * The printer would take `true` and `false` for constants. The server refuses any other wrong word.
 */
const ONE_WORD = /^(?!true|false)[a-z]+$/;

/** A method's name in snake case, without `is`: `hasAny` is `has_any`, and `isBlank` is `blank`. */
export function operatorOf(method: string): string {
  const snakeCase = method.replace(/[A-Z]/g, '_$&').toLowerCase();
  return snakeCase.replace('is_', '');
}

/** The condition for a name that `operatorOf` gave, or undefined if it cannot be an operator. */
export function fieldCondition(op: string, field: Path, args: unknown[]): Filter | undefined {
  const [first, second] = args;
  switch (op) {
    case 'null':
      return { op: 'eq', field, value: null };
    case 'not_null':
      return { op: 'ne', field, value: null };
    case 'blank':
    case 'present':
    case 'missing':
      return { op, field };
    case 'between':
      return { op, field, values: toValues([first, second]) };
    case 'in':
    case 'within':
    case 'has_any':
    case 'has_all':
    case 'has_any_keys':
    case 'has_all_keys':
      return { op, field, values: toValues(first) };
    case 'not_in':
      return { op: 'in', field, values: toValues(first), not: true };
    case 'contains_json':
    case 'contained_by':
      return { op, field, document: toJson(first) };
    case 'is':
      return { op: 'custom', field, name: toText(first), args: toValues(args.slice(1)) };
  }
  // Every other operator, such as `eq` or `icontains`, takes one value.
  if (op === 'has_key' || ONE_WORD.test(op)) {
    return { op: op as ValueNode['op'], field, value: toValue(first) };
  }
  return undefined;
}
