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
  type SortKey,
} from '@filterspec/core/backend';

/** The order in which rows are read: away from the cursor. */
export function scanOrder({ order, cursor }: Plan): readonly SortKey[] {
  return cursor?.backwards
    ? order.map((key) => ({ ...key, descending: !key.descending, nullsFirst: !key.nullsFirst }))
    : order;
}

/** The rows after a position. Each key is bounded before the next is looked at, so an index can start there. */
export function afterPosition(order: readonly SortKey[], position: Position): Condition {
  return order.reduceRight<Condition>((tied, { subject, descending, nullsFirst }, i) => {
    const at = position[i] ?? null;
    if (at === null) {
      return nullsFirst ? or([not(isNull(subject)), tied]) : and([isNull(subject), tied]);
    }
    const beyond = compare(subject, descending ? 'lt' : 'gt', at);
    const values =
      tied === FALSE
        ? beyond
        : and([compare(subject, descending ? 'le' : 'ge', at), or([beyond, tied])]);
    return subject.type.nullable && !nullsFirst ? or([values, isNull(subject)]) : values;
  }, FALSE);
}
