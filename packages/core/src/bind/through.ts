import { exists, not } from './logic.js';
import type { Condition, Hop } from './plan.js';

/** Moves a condition to the far end of a path: any row of a to-many hop, and nulls for an absent to-one. */
export function through(hops: readonly Hop[], condition: Condition): Condition {
  return hops.reduceRight(
    (inner, hop) =>
      !hop.relation.many && holdsWhenAbsent(inner)
        ? not(exists(hop, not(inner)))
        : exists(hop, inner),
    condition,
  );
}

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
    case 'compare': {
      const value = condition.value as number;
      const holdsForZero = {
        eq: value === 0,
        lt: value > 0,
        le: value >= 0,
        gt: value < 0,
        ge: value <= 0,
      };
      return condition.subject.kind === 'size' && holdsForZero[condition.op];
    }
    default:
      return false;
  }
}
