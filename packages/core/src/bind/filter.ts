import type { Filter } from '../syntax/ast.js';
import type { Binder } from './binder.js';
import { bindFieldNode } from './field-node.js';
import { and, FALSE, not, or, TRUE } from './logic.js';
import type { Condition } from './plan.js';
import type { Environment } from './resolve.js';
import { bindScope } from './scope.js';
import { bindTuples } from './tuples.js';

/**
 * Reduces a filter to the primitives of a plan. It reports a fault to the binder and goes on, to
 * find the others, so its result means nothing once the binder has failed.
 */
export function bindFilter(binder: Binder, env: Environment, node: Filter): Condition {
  switch (node.op) {
    case 'true':
    case 'false':
      binder.count(node, 1, 0);
      return node.op === 'true' ? TRUE : FALSE;
    case 'and':
      return and(node.args.map((arg) => bindFilter(binder, env, arg)));
    case 'or':
      return or(node.args.map((arg) => bindFilter(binder, env, arg)));
    case 'not':
      return not(bindFilter(binder, env, node.arg));
    case 'scope':
      binder.count(node, 1, node.args.length);
      return binder.attempt(node, [], () => bindScope(binder, env, node)) ?? FALSE;
    case 'tuple_in':
      return bindTuples(binder, env, node);
    default:
      return bindFieldNode(binder, env, node);
  }
}
