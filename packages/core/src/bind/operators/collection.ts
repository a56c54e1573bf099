import { invalidValue } from '../../errors.js';
import type { CollectionNode, ValueNode } from '../../syntax/ast.js';
import { JSON_VALUE, type Scalar } from '../../values/types.js';
import type { Binder } from '../binder.js';
import { and, FALSE, not, some, TRUE } from '../logic.js';
import type { Condition, Subject } from '../plan.js';
import { anyOf, equalTo } from './comparison.js';
import { bindEachValue } from './node-values.js';

/** Binds `has`, `has any`, `has all` or `within` on an array field, or on an array in JSON. */
export function bindCollection(
  binder: Binder,
  node: ValueNode | CollectionNode,
  subject: Subject,
): Condition {
  const { items } = subject.type;
  const isJson = items === undefined;
  const all = node.op === 'has_all';
  // Inside JSON, each value of `has all` is looked for separately.
  if (all && isJson) {
    binder.countAs(node, node.values.length);
  }

  const element: Subject = { kind: 'element', type: items ?? JSON_VALUE };
  const equalities = bindEachValue(binder, node, (value) => {
    if (value === null && !isJson && node.op !== 'within') {
      throw invalidValue('"has" takes no null. Use "any (it is null)".');
    }
    return equalTo(binder, element, value);
  });

  if (node.op === 'within') {
    const hasOtherElement = some(subject, not(anyOf(equalities)));
    return not(hasOtherElement);
  }
  if (!isJson) {
    return arrayHas(subject, equalities, all);
  }
  if (all) {
    return and(equalities.map((equality) => some(subject, equality)));
  }
  return some(subject, anyOf(equalities));
}

/** An array field has a primitive of its own, which a GIN index of PostgreSQL can serve. */
function arrayHas(subject: Subject, equalities: readonly Condition[], all: boolean): Condition {
  const values = new Set<Scalar>();
  for (const equality of equalities) {
    if (equality.kind === 'compare') {
      values.add(equality.value);
    }
  }
  if (values.size === 0) {
    return all ? TRUE : FALSE;
  }
  return { kind: 'has', subject, all, values: [...values] };
}
