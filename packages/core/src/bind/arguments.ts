import { quote, Refusal } from '../errors.js';
import type { CustomNode, ScopeNode } from '../syntax/ast.js';
import { readScalar } from '../values/read-scalar.js';
import type { Scalar, ValueType } from '../values/types.js';
import type { Binder } from './binder.js';

/**
 * The canonical arguments of a scope or a custom operator. Throws a `Refusal` if their number is
 * wrong. If a value does not fit its type, it reports that and returns undefined.
 */
export function readArguments(
  binder: Binder,
  node: ScopeNode | CustomNode,
  types: readonly ValueType[],
): Scalar[] | undefined {
  if (node.args.length !== types.length) {
    const names = types.map(({ type }) => type).join(', ');
    const wanted = types.length === 0 ? 'no arguments' : `(${names})`;
    throw new Refusal('invalid_value', `${quote(node.name)} takes ${wanted}.`, [], ['args']);
  }
  const args = node.args.map((value, i) =>
    binder.attempt(node, ['args', i], () => readScalar(types[i] as ValueType, value, binder.clock)),
  );
  return args.includes(undefined) ? undefined : (args as Scalar[]);
}
