import type { Filter, Operand, Path } from '@filterspec/core';
import { asCondition } from './logic.js';
import type { Untyped } from './types/fields.js';
import { refuse, toJson, toText, toValue, toValues, toWhole } from './value.js';

export const OPERAND = Symbol();

/** Turns the first property of a callback's parameter into an operand. */
export type ReadName = (name: string) => Operand;

/** Runs a callback with a stand-in for a row. */
export function describe(
  write: (row: unknown) => Filter | undefined,
  read?: ReadName,
): Filter | undefined {
  let isInQuantifier = false;

  // A property is a step of the path, and a call takes the last step as its operator. So no name is reserved.
  const proxy = (operand: Operand, parent?: Operand, last?: string): unknown =>
    new Proxy(proxy, {
      get: (_, name) => {
        // The other symbol that reaches here turns a misplaced field into text for an error.
        if (typeof name !== 'string') {
          return name === OPERAND ? operand : () => 'A field';
        }
        if (read && !parent) {
          return proxy(read(name), operand);
        }
        return proxy([operand, toText(name)].flat() as Path, operand, name);
      },
      apply: (_, __, args) => call(parent as Path, last as string, args),
    });

  const call = (field: Path, method: string, args: Untyped[]): unknown => {
    // The name would be looked up in the related row, which may well have one like it.
    if (isInQuantifier) {
      refuse(field, 'an inner field');
    }
    if (field.length === 0) {
      return { op: 'scope', name: method, args: toValues(args) };
    }
    const [first, second] = args;
    const op = method.replace(/[A-Z]/g, '_$&').toLowerCase().replace('is_', '');

    if (op === 'at') {
      return proxy([
        ...field,
        ...args.map((step) => (typeof step === 'string' ? toText(step) : toWhole(step))),
      ]);
    }
    if (op === 'count') {
      return proxy({ fn: op, field });
    }
    if (op === 'is') {
      return { op: 'custom', field, name: toText(first), args: toValues(args.slice(1)) };
    }
    if (op === 'between') {
      return { op, field, values: toValues([first, second]) };
    }
    if (op === 'not_in') {
      return { op: 'in', field, values: toValues(first), not: true };
    }
    if (/^(not_)?null$/.test(op)) {
      return { op: op === 'null' ? 'eq' : 'ne', field, value: null };
    }
    if (/^(blank|present|missing)$/.test(op)) {
      return { op, field };
    }
    if (/^(in|within|has_(any|all)(_keys)?)$/.test(op)) {
      return { op, field, values: toValues(first) };
    }
    if (/^contain(s_json|ed_by)$/.test(op)) {
      return { op, field, document: toJson(first) };
    }
    if (/^(any|all|none)$/.test(op)) {
      isInQuantifier = true;
      const where = args.length > 0 ? describe(first) : { op: 'true' };
      isInQuantifier = false;
      return where && { op, field, where };
    }
    // One word cannot change the structure around it, and the server refuses one that is no operator.
    return /^(?!true|false)(has_key|[a-z]+)$/.test(op)
      ? { op, field, value: toValue(first) }
      : refuse(method, 'an operator');
  };

  return asCondition(write(proxy([])));
}
