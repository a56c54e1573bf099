import { exists, not } from './logic.js';
import type { Comparison, Condition, Hop } from './plan.js';

/**
 * Turns a condition on the row at the far end of a path into one on the row where it starts. Over a
 * to-many hop, any row may pass. An absent to-one row counts as one whose fields are all null.
 */
export function through(hops: readonly Hop[], condition: Condition): Condition {
  const [hop] = hops;
  if (hop === undefined) {
    return condition;
  }
  const inner = through(hops.slice(1), condition);
  // `album.title is null` must hold for a track with no album, so it is "no album has a title".
  if (!hop.relation.many && holdsWhenAbsent(inner)) {
    return not(exists(hop, not(inner)));
  }
  return exists(hop, inner);
}

/** Whether a condition holds for an absent row, in which every value is null and every size 0. */
function holdsWhenAbsent(condition: Condition): boolean {
  switch (condition.kind) {
    case 'constant':
      return condition.value;
    case 'and':
      return condition.args.every(holdsWhenAbsent);
    case 'or':
      return condition.args.some(holdsWhenAbsent);
    case 'not':
      return !holdsWhenAbsent(condition.arg);
    case 'null':
      return condition.subject.kind !== 'size';
    case 'in':
      return condition.subject.kind === 'size' && condition.values.includes(0);
    case 'compare':
      return (
        condition.subject.kind === 'size' && holdsForZero(condition.op, condition.value as number)
      );
    default:
      return false;
  }
}

function holdsForZero(op: Comparison, value: number): boolean {
  switch (op) {
    case 'eq':
      return 0 === value;
    case 'lt':
      return 0 < value;
    case 'le':
      return 0 <= value;
    case 'gt':
      return 0 > value;
    case 'ge':
      return 0 >= value;
  }
}
