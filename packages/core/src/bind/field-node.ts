import { quote, Refusal } from '../errors.js';
import type { FieldNode, Filter, Path } from '../syntax/ast.js';
import { valuesIn } from '../syntax/node-shapes.js';
import { printFilter, printOperand } from '../syntax/print.js';
import { JSON_VALUE } from '../values/types.js';
import type { Binder } from './binder.js';
import { checkOperator } from './check-operator.js';
import { bindFilter } from './filter.js';
import { checkJsonPlace } from './json-place.js';
import { exists, FALSE, not, some, TRUE } from './logic.js';
import { resolveOperand } from './operand.js';
import { bindOperator } from './operators/index.js';
import { bindMembership, isMembership } from './operators/membership.js';
import type { Condition, Hop } from './plan.js';
import { checkDepth, type Environment } from './resolve.js';
import type { Target, ValueTarget } from './target.js';
import { through } from './through.js';

/** Binds a condition on one operand: resolves its path, checks its operator, and lays it over the path's hops. */
export function bindFieldNode(binder: Binder, env: Environment, node: FieldNode): Condition {
  binder.count(node, 1, valuesIn(node));
  const target = binder.attempt(node, ['field'], () => {
    const found = resolveOperand(binder, env, node.field);
    if (found.subject !== undefined) {
      checkJsonPlace(binder, found, 'where' in node);
    }
    return found;
  });
  if (target === undefined) {
    return FALSE;
  }
  return binder.attempt(node, [], () => bindTarget(binder, env, node, target)) ?? FALSE;
}

function bindTarget(binder: Binder, env: Environment, node: FieldNode, target: Target): Condition {
  const isNegated =
    node.op === 'ne' ||
    node.op === 'all' ||
    node.op === 'none' ||
    ('not' in node && node.not === true);
  let hops = target.hops;
  let condition: Condition;

  if (target.subject === undefined) {
    hops = hops.slice(0, -1);
    condition = bindRelation(binder, env, node, target.hops);
  } else if (isMembership(node, target)) {
    checkOperator(binder, node, target, 'eq');
    return bindMembership(binder, node, target);
  } else {
    checkOperator(binder, node, target, node.op === 'custom' ? node.name : node.op);
    const resource = hops.at(-1)?.join.target ?? env.resource;
    condition =
      'where' in node
        ? bindElements(binder, env, node, target)
        : bindOperator(binder, node, target, resource);
  }
  if (!isNegated) {
    return through(hops, condition);
  }
  const many = hops.findIndex((hop) => hop.relation.many);
  if (many !== -1) {
    throw ambiguity(node, many);
  }
  return not(through(hops, condition));
}

/** Like the other binders, it gives the positive form: `all (p)` and `none (p)` are `not` of an `any`. */
function bindRelation(
  binder: Binder,
  env: Environment,
  node: FieldNode,
  hops: readonly Hop[],
): Condition {
  const hop = hops.at(-1) as Hop;
  if ('where' in node) {
    const where = bindFilter(
      binder,
      { resource: hop.join.target, depth: env.depth + hops.length },
      node.where,
    );
    return exists(hop, node.op === 'all' ? not(where) : where);
  }
  const isNullTest = (node.op === 'eq' || node.op === 'ne') && node.value === null;
  if (!hop.relation.many && (isNullTest || node.op === 'blank')) {
    return not(exists(hop, TRUE));
  }
  if (!hop.relation.many && node.op === 'present') {
    return exists(hop, TRUE);
  }

  const name = printOperand(node.field);
  const suggestions = hop.relation.many
    ? [`${name} any (true)`, `${name} none (true)`]
    : [`${name} is null`];
  const message = `${quote(name)} is a relation. Name one of its fields, or use "any", "all" or "none".`;
  throw new Refusal('operator_not_allowed', message, suggestions, [
    node.op === 'custom' ? 'name' : 'op',
  ]);
}

function bindElements(
  binder: Binder,
  env: Environment,
  node: FieldNode & { where: Filter },
  target: ValueTarget,
): Condition {
  const depth = env.depth + target.hops.length + 1;
  checkDepth(binder, depth);
  const element: ValueTarget = {
    hops: [],
    subject: { kind: 'element', type: target.subject.type.items ?? JSON_VALUE },
    field: target.subject.type.type === 'json' ? target.field : undefined,
    inside: [...target.inside, '*'],
  };
  const where = bindFilter(binder, { resource: env.resource, depth, element }, node.where);
  return some(target.subject, node.op === 'all' ? not(where) : where);
}

/** `tracks.name ne 'x'` could mean that some track has another name, or that no track has this one. */
function ambiguity(node: FieldNode, many: number): Refusal {
  const path = ('fn' in node.field ? node.field.field : node.field) as Path;
  const where = { ...node, field: path.slice(many + 1) } as Filter;
  const spellings = (['any', 'all'] as const).map((op) =>
    printFilter({ op, field: path.slice(0, many + 1), where }),
  );
  const relation = quote(printOperand(path.slice(0, many + 1)));
  return new Refusal(
    'ambiguous_quantifier',
    `Say whether this holds for any or for all of ${relation}.`,
    spellings,
  );
}
