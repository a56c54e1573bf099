import type { CollectionNode, FieldNode, ValueNode } from '../../syntax/ast.js';
import type { Binder } from '../binder.js';
import { and, FALSE, not } from '../logic.js';
import type { Condition } from '../plan.js';
import type { ValueTarget } from '../target.js';
import { through } from '../through.js';
import { anyOf, countDays, equalTo } from './comparison.js';

/** Whether the node treats the values at the end of a to-many path as a collection: `tags.name has all (…)`. */
export function isMembership(node: FieldNode, { hops, subject }: ValueTarget): boolean {
  const isScalar = subject.type.type !== 'array' && subject.type.type !== 'json';
  const isCollectionOperator =
    node.op === 'has' || node.op === 'has_any' || node.op === 'has_all' || node.op === 'within';
  return isCollectionOperator && isScalar && hops.some((hop) => hop.relation.many);
}

export function bindMembership(
  binder: Binder,
  fieldNode: FieldNode,
  { hops, subject }: ValueTarget,
): Condition {
  const node = fieldNode as ValueNode | CollectionNode;
  const equalities = ('values' in node ? node.values : [node.value]).map(
    (value, i) =>
      binder.attempt(node, 'values' in node ? ['values', i] : ['value'], () =>
        equalTo(binder, subject, value),
      ) ?? FALSE,
  );
  if (node.op !== 'has_all') {
    countDays(binder, node, equalities);
  }
  if (node.op === 'within') {
    return not(through(hops, not(anyOf(equalities))));
  }
  if (node.op !== 'has_all') {
    return through(hops, anyOf(equalities));
  }
  // Each value costs a subquery.
  binder.countAs(node, equalities.length);
  return and(equalities.map((equality) => through(hops, equality)));
}
