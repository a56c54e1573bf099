import { quote, Refusal } from '../errors.js';
import { scopeFilter } from '../resource/trusted-filter.js';
import { nearest } from '../suggest.js';
import type { Filter, ScopeNode } from '../syntax/ast.js';
import { printValue } from '../syntax/print.js';
import { readArguments } from './arguments.js';
import { asServerFault, type Binder } from './binder.js';
import { bindFieldNode } from './field-node.js';
import { and, FALSE, not, or, TRUE } from './logic.js';
import type { Condition } from './plan.js';
import type { Environment } from './resolve.js';
import { bindTuples } from './tuples.js';

/** Reports every fault to the binder. What it returns after a fault means nothing. */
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

function bindScope(binder: Binder, env: Environment, node: ScopeNode): Condition {
  const { resource } = env;
  const scopes =
    env.element === undefined && env.column === undefined ? resource.scopes : new Map();
  const scope = scopes.get(node.name);
  if (scope === undefined) {
    throw new Refusal(
      'unknown_field',
      `There is no scope ${quote(node.name)}.`,
      nearest(node.name, scopes.keys()),
      ['name'],
    );
  }
  const args = readArguments(binder, node, scope.args);
  if (args === undefined) {
    return FALSE;
  }
  const what = `scope "${node.name}"`;
  const filter = scopeFilter(what, scope.filter, args, binder.settings.context);
  try {
    return bindFilter(
      binder.forScope(),
      { resource: resource.serverView ?? resource, depth: 0 },
      filter,
    );
  } catch (error) {
    // The scope's own message could name a hidden field, so the user gets only the kind of fault.
    if (error instanceof Refusal && error.code === 'unsupported') {
      throw new Refusal(error.code, `The scope ${quote(node.name)} is not supported here.`);
    }
    if (
      error instanceof Refusal &&
      args.length > 0 &&
      ['invalid_value', 'limit_exceeded'].includes(error.code)
    ) {
      const given = quote(node.args.map(printValue).join(', '));
      throw new Refusal(
        error.code,
        `The scope ${quote(node.name)} cannot take ${given}.`,
        [],
        ['args'],
      );
    }
    return asServerFault(what, resource, () => {
      throw error;
    });
  }
}
