import type { Value } from '../../syntax/ast.js';
import type { Binder } from '../binder.js';
import { FALSE } from '../logic.js';
import type { Condition } from '../plan.js';

interface WithValue {
  readonly value: Value;
}

interface WithValues {
  readonly values: readonly Value[];
}

/** Binds a node's one value. A `Refusal` is reported at that value, and gives `FALSE`. */
export function bindValue(
  binder: Binder,
  node: WithValue,
  bind: (value: Value) => Condition,
): Condition {
  return binder.attempt(node, ['value'], () => bind(node.value)) ?? FALSE;
}

/** Like `bindValue` for each of a node's values, so that one bad value does not hide the next. */
export function bindEachValue(
  binder: Binder,
  node: WithValue | WithValues,
  bind: (value: Value, index: number) => Condition,
): Condition[] {
  if (!('values' in node)) {
    return [bindValue(binder, node, (value) => bind(value, 0))];
  }
  return node.values.map(
    (value, i) => binder.attempt(node, ['values', i], () => bind(value, i)) ?? FALSE,
  );
}
