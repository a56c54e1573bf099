import { quote, Refusal } from '../errors.js';
import type { Resource, Scope } from '../resource/resource.js';
import { scopeFilter } from '../resource/trusted-filter.js';
import { nearest } from '../suggest.js';
import type { ScopeNode } from '../syntax/ast.js';
import { printValue } from '../syntax/print.js';
import { readArguments } from './arguments.js';
import { type Binder, serverFault } from './binder.js';
import { bindFilter } from './filter.js';
import { FALSE } from './logic.js';
import type { Condition } from './plan.js';
import type { Environment } from './resolve.js';

/**
 * Binds the filter that a scope stands for. Throws a `Refusal` if the user called it wrongly, and a
 * `TypeError` if the scope itself is at fault.
 */
export function bindScope(binder: Binder, env: Environment, node: ScopeNode): Condition {
  const { resource } = env;
  const scope = findScope(env, node.name);
  const args = readArguments(binder, node, scope.args);
  if (args === undefined) {
    return FALSE;
  }
  const filter = scopeFilter(describe(node), scope.filter, args, binder.settings.context);
  const inner = { resource: resource.serverView ?? resource, depth: 0 };
  try {
    return bindFilter(binder.forServer(), inner, filter);
  } catch (error) {
    if (error instanceof Refusal) {
      throw assignBlame(error, node, resource);
    }
    throw error;
  }
}

function findScope(env: Environment, name: string): Scope {
  // A scope tests a row, so there is none for an array's element or in `having`.
  const isAtRow = env.element === undefined && env.column === undefined;
  const scopes = isAtRow ? env.resource.scopes : new Map<string, Scope>();
  const scope = scopes.get(name);
  if (scope === undefined) {
    const suggestions = nearest(name, scopes.keys());
    throw new Refusal('unknown_field', `There is no scope ${quote(name)}.`, suggestions, ['name']);
  }
  return scope;
}

/**
 * Decides whether a refusal inside a scope is the user's fault or the server's. Its message could
 * name a hidden field, so a user is told only the kind of fault.
 */
function assignBlame(refusal: Refusal, node: ScopeNode, resource: Resource): Refusal | TypeError {
  const { code } = refusal;
  if (code === 'unsupported') {
    return new Refusal(code, `The scope ${quote(node.name)} is not supported here.`);
  }
  const isAboutValue = code === 'invalid_value' || code === 'limit_exceeded';
  if (isAboutValue && node.args.length > 0) {
    const given = quote(node.args.map(printValue).join(', '));
    return new Refusal(code, `The scope ${quote(node.name)} cannot take ${given}.`, [], ['args']);
  }
  return serverFault(describe(node), resource, refusal);
}

function describe(node: ScopeNode): string {
  return `scope "${node.name}"`;
}
