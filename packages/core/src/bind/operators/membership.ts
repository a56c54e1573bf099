// The values at the end of a to-many path, treated as a collection: `tags.name has all ('a', 'b')`.
import type { CollectionNode, FieldNode, ValueNode } from '../../syntax/ast.js';
import { rulesOf } from '../../values/field-types/index.js';
import type { Binder } from '../binder.js';
import { and, not } from '../logic.js';
import type { Condition } from '../plan.js';
import { hasToMany, type ValueTarget } from '../target.js';
import { through } from '../through.js';
import { anyOf, countDays, equalTo } from './comparison.js';
import { bindEachValue } from './node-values.js';

const COLLECTION_OPERATORS: readonly FieldNode['op'][] = ['has', 'has_any', 'has_all', 'within'];

/** Whether the node applies a collection's operator to the scalars of a to-many path. */
export function isMembership(node: FieldNode, { hops, subject }: ValueTarget): boolean {
  return (
    hasToMany(hops) && COLLECTION_OPERATORS.includes(node.op) && !rulesOf(subject.type).isCollection
  );
}

/** Binds a node for which `isMembership` holds, with the hops of its path. */
export function bindMembership(
  binder: Binder,
  fieldNode: FieldNode,
  { hops, subject }: ValueTarget,
): Condition {
  const node = fieldNode as ValueNode | CollectionNode;
  const equalities = bindEachValue(binder, node, (value) => equalTo(binder, subject, value));
  if (node.op === 'has_all') {
    // Each value can be in a different row, and so costs a subquery.
    binder.countAs(node, equalities.length);
    return and(equalities.map((equality) => through(hops, equality)));
  }
  countDays(binder, node, equalities);
  const isListed = anyOf(equalities);
  if (node.op === 'within') {
    const hasOtherValue = through(hops, not(isListed));
    return not(hasOtherValue);
  }
  return through(hops, isListed);
}
