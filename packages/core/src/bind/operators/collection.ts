import { invalidValue } from '../../errors.js';
import type { Value } from '../../syntax/ast.js';
import { JSON_VALUE } from '../../values/types.js';
import type { Binder } from '../binder.js';
import { and, FALSE, not, some, TRUE } from '../logic.js';
import type { Condition, Subject } from '../plan.js';
import { anyOf, equalTo } from './comparison.js';

/** `eachValue` binds each of the node's values with the given function, and reports those that do not fit. */
export function bindCollection(
  binder: Binder,
  subject: Subject,
  op: 'has_any' | 'has_all' | 'within',
  eachValue: (bind: (value: Value) => Condition) => readonly Condition[],
): Condition {
  const { items } = subject.type;
  const element: Subject = { kind: 'element', type: items ?? JSON_VALUE };
  const equalities = eachValue((value) => {
    if (value === null && items !== undefined && op !== 'within') {
      throw invalidValue('"has" takes no null. Use "any (it is null)".');
    }
    return equalTo(binder, element, value);
  });
  if (op === 'within') {
    return not(some(subject, not(anyOf(equalities))));
  }
  const all = op === 'has_all';
  if (items === undefined) {
    return all
      ? and(equalities.map((where) => some(subject, where)))
      : some(subject, anyOf(equalities));
  }

  const values = [
    ...new Set(
      equalities.flatMap((equality) => (equality.kind === 'compare' ? [equality.value] : [])),
    ),
  ];
  if (values.length === 0) {
    return all ? TRUE : FALSE;
  }
  return { kind: 'has', subject, all, values };
}
