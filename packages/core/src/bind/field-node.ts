import { quote, Refusal } from '../errors.js';
import type { FieldNode, Filter, Path, QuantifierNode } from '../syntax/ast.js';
import { valuesIn } from '../syntax/node-shapes.js';
import { printFilter, printOperand } from '../syntax/print.js';
import { JSON_VALUE } from '../values/types.js';
import type { Binder } from './binder.js';
import { checkOperator, operatorNameOf, operatorPointer } from './check-operator.js';
import { bindFilter } from './filter.js';
import { ANY_STEP, checkJsonPlace } from './json-place.js';
import { exists, FALSE, not, some, TRUE } from './logic.js';
import { resolveOperand } from './operand.js';
import { bindOperator } from './operators/index.js';
import { bindMembership, isMembership } from './operators/membership.js';
import type { Condition, Hop } from './plan.js';
import { checkDepth, type Environment } from './resolve.js';
import type { Target, ValueTarget } from './target.js';
import { through } from './through.js';

/**
 * Binds a condition on one operand: resolves its path, checks and binds its operator, and then adds
 * the path's hops and the node's negation.
 */
export function bindFieldNode(binder: Binder, env: Environment, node: FieldNode): Condition {
  binder.count(node, 1, valuesIn(node));
  const target = binder.attempt(node, ['field'], () => resolveTarget(binder, env, node));
  if (target === undefined) {
    return FALSE;
  }
  return binder.attempt(node, [], () => bindTarget(binder, env, node, target)) ?? FALSE;
}

function resolveTarget(binder: Binder, env: Environment, node: FieldNode): Target {
  const target = resolveOperand(binder, env, node.field);
  if (target.subject !== undefined) {
    checkJsonPlace(binder, target, isQuantifier(node));
  }
  return target;
}

function bindTarget(binder: Binder, env: Environment, node: FieldNode, target: Target): Condition {
  const { hops } = target;
  if (target.subject === undefined) {
    // The condition on a relation already enters it, so the last hop is not added again.
    return applyPath(node, hops.slice(0, -1), bindRelation(binder, env, node, hops));
  }
  if (isMembership(node, target)) {
    checkOperator(binder, node, target, 'eq');
    return bindMembership(binder, node, target);
  }
  checkOperator(binder, node, target, operatorNameOf(node));
  if (isQuantifier(node)) {
    return applyPath(node, hops, bindElements(binder, env, node, target));
  }
  const resource = hops.at(-1)?.join.target ?? env.resource;
  return applyPath(node, hops, bindOperator(binder, node, target, resource));
}

/** Moves the positive form of a node's condition over its hops, and negates it if the node asks. */
function applyPath(node: FieldNode, hops: readonly Hop[], positive: Condition): Condition {
  if (!isNegated(node)) {
    return through(hops, positive);
  }
  const toManyIndex = hops.findIndex((hop) => hop.relation.many);
  if (toManyIndex !== -1) {
    throw ambiguity(node, toManyIndex);
  }
  return not(through(hops, positive));
}

/** `ne` is `not eq`, `none (p)` is `not any (p)`, and `all (p)` is `not any (not p)`. */
function isNegated(node: FieldNode): boolean {
  if (node.op === 'ne' || node.op === 'all' || node.op === 'none') {
    return true;
  }
  return 'not' in node && node.not === true;
}

function isQuantifier(node: FieldNode): node is QuantifierNode {
  return 'where' in node;
}

/** What the positive form of a quantifier looks for: with `all`, a row or element that fails. */
function bindSought(binder: Binder, env: Environment, node: QuantifierNode): Condition {
  const where = bindFilter(binder, env, node.where);
  return node.op === 'all' ? not(where) : where;
}

/** The positive form of a condition on the relation that is the last of `hops`. */
function bindRelation(
  binder: Binder,
  env: Environment,
  node: FieldNode,
  hops: readonly Hop[],
): Condition {
  const hop = hops.at(-1) as Hop;
  if (isQuantifier(node)) {
    const inner = { resource: hop.join.target, depth: env.depth + hops.length };
    return exists(hop, bindSought(binder, inner, node));
  }
  if (!hop.relation.many) {
    const isNullTest = (node.op === 'eq' || node.op === 'ne') && node.value === null;
    if (isNullTest || node.op === 'blank') {
      return not(exists(hop, TRUE));
    }
    if (node.op === 'present') {
      return exists(hop, TRUE);
    }
  }
  throw notForRelation(node, hop);
}

function notForRelation(node: FieldNode, hop: Hop): Refusal {
  const name = printOperand(node.field);
  const message = `${quote(name)} is a relation. Name one of its fields, or use "any", "all" or "none".`;
  const tests = hop.relation.many ? ['any (true)', 'none (true)'] : ['is null'];
  const suggestions = tests.map((test) => `${name} ${test}`);
  return new Refusal('operator_not_allowed', message, suggestions, operatorPointer(node));
}

/** The positive form of a quantifier over the elements of an array. */
function bindElements(
  binder: Binder,
  env: Environment,
  node: QuantifierNode,
  target: ValueTarget,
): Condition {
  const depth = env.depth + target.hops.length + 1;
  checkDepth(binder, depth);
  const { type, items } = target.subject.type;
  const element: ValueTarget = {
    hops: [],
    subject: { kind: 'element', type: items ?? JSON_VALUE },
    // A JSON field's `operators` and `paths` hold for its elements too. An array's are its own.
    field: type === 'json' ? target.field : undefined,
    inside: [...target.inside, ANY_STEP],
  };
  const inner = { resource: env.resource, depth, element };
  return some(target.subject, bindSought(binder, inner, node));
}

/** `tracks.name ne 'x'` could mean that some track has another name, or that none has this one. */
function ambiguity(node: FieldNode, toManyIndex: number): Refusal {
  const path = ('fn' in node.field ? node.field.field : node.field) as Path;
  const relation = path.slice(0, toManyIndex + 1);
  const where = { ...node, field: path.slice(toManyIndex + 1) } as Filter;
  const suggestions = [
    printFilter({ op: 'any', field: relation, where }),
    printFilter({ op: 'all', field: relation, where }),
  ];
  const message = `Say whether this holds for any or for all of ${quote(printOperand(relation))}.`;
  return new Refusal('ambiguous_quantifier', message, suggestions);
}
