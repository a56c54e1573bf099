// A cursor as a condition: the rows that come after its position.
import type { Field } from '@filterspec/core';
import {
  and,
  type Condition,
  compare,
  FALSE,
  isNull,
  not,
  or,
  type Plan,
  type Position,
  type Scalar,
  type SortKey,
  type Subject,
} from '@filterspec/core/backend';
import { termsOf } from './visible.js';

/** The order in which rows are read: away from the cursor. */
export function scanOrder({ order, cursor }: Plan): readonly SortKey[] {
  if (!cursor?.backwards) {
    return order;
  }
  return order.map((key) => ({ ...key, descending: !key.descending, nullsFirst: !key.nullsFirst }));
}

/**
 * The rows after a position. It is built from the last key, by which no row ties, to the first.
 * The nulls of a key for which `isNeverNull` holds are not looked for.
 */
export function afterPosition(
  order: readonly SortKey[],
  position: Position,
  isNeverNull: (key: SortKey) => boolean,
): Condition {
  let after: Condition = FALSE;
  for (let index = order.length - 1; index >= 0; index--) {
    const key = order[index] as SortKey;
    const at = position[index] ?? null;
    if (at === null) {
      after = afterNull(key, after);
    } else {
      after = afterValue(key, at, after);
      if (!key.nullsFirst && !isNeverNull(key)) {
        after = or([after, isNull(key.subject)]);
      }
    }
  }
  return after;
}

/** `ifTied` decides among the rows that are null too. */
function afterNull({ subject, nullsFirst }: SortKey, ifTied: Condition): Condition {
  if (nullsFirst) {
    return or([not(isNull(subject)), ifTied]);
  }
  return and([isNull(subject), ifTied]);
}

/** `ifTied` decides among the rows that have the same value. */
function afterValue({ subject, descending }: SortKey, at: Scalar, ifTied: Condition): Condition {
  const isBeyond = compare(subject, descending ? 'lt' : 'gt', at);
  if (ifTied === FALSE) {
    return isBeyond;
  }
  // Unlike `a > 1 or (a = 1 and …)`, the form `a >= 1 and (a > 1 or …)` lets an index start at 1.
  const isNotBefore = compare(subject, descending ? 'le' : 'ge', at);
  return and([isNotBefore, or([isBeyond, ifTied])]);
}

/** The rows whose value for a key is not beyond a bound. */
export function upTo({ subject, descending }: SortKey, bound: Scalar): Condition {
  return compare(subject, descending ? 'ge' : 'le', bound);
}

/** The field that a subject gives unchanged, in its own row or in a related one. */
export function sortedField(subject: Subject): Field | undefined {
  if (subject.kind === 'related') {
    return sortedField(subject.of);
  }
  return subject.kind === 'field' ? subject.type : undefined;
}

/** Whether a condition compares a field of the row with a value, which no null passes. */
export function excludesNulls(condition: Condition, subject: Subject): boolean {
  const isOnField = (term: Condition): boolean =>
    (term.kind === 'compare' || term.kind === 'in' || term.kind === 'like') &&
    term.subject.kind === 'field' &&
    term.subject.type === subject.type;
  return subject.kind === 'field' && termsOf(condition).some(isOnField);
}
