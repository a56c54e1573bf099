import { quote, Refusal } from '../errors.js';
import type { CustomNode, ScopeNode } from '../syntax/ast.js';
import { readScalar } from '../values/read-scalar.js';
import type { Scalar, ValueType } from '../values/types.js';
import type { Binder } from './binder.js';

/** Undefined once it has reported a value that does not fit. */
export function readArguments(
  binder: Binder,
  node: ScopeNode | CustomNode,
  types: readonly ValueType[],
): Scalar[] | undefined {
  if (node.args.length !== types.length) {
    const wanted =
      types.length === 0 ? 'no arguments' : `(${types.map(({ type }) => type).join(', ')})`;
    throw new Refusal('invalid_value', `${quote(node.name)} takes ${wanted}.`, [], ['args']);
  }
  const args = node.args.map((value, i) =>
    binder.attempt(node, ['args', i], () => readScalar(types[i] as ValueType, value, binder.clock)),
  );
  return args.includes(undefined) ? undefined : (args as Scalar[]);
}
