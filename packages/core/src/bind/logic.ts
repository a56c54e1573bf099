import type { Scalar } from '../values/types.js';
import type { Comparison, Condition, Hop, Subject } from './plan.js';

export const TRUE: Condition = { kind: 'constant', value: true };
export const FALSE: Condition = { kind: 'constant', value: false };

function junction(kind: 'and' | 'or', conditions: readonly Condition[]): Condition {
  const args: Condition[] = [];
  for (const condition of conditions) {
    if (condition.kind === 'constant') {
      if (condition.value === (kind === 'or')) return condition;
    } else if (condition.kind === kind) for (const arg of condition.args) args.push(arg);
    else args.push(condition);
  }
  return args.length > 1 ? { kind, args } : (args[0] ?? (kind === 'and' ? TRUE : FALSE));
}

export function and(conditions: readonly Condition[]): Condition {
  return junction('and', conditions);
}

export function or(conditions: readonly Condition[]): Condition {
  return junction('or', conditions);
}

export function not(arg: Condition): Condition {
  if (arg.kind === 'constant') return arg.value ? FALSE : TRUE;
  return arg.kind === 'not' ? arg.arg : { kind: 'not', arg };
}

export function compare(subject: Subject, op: Comparison, value: Scalar): Condition {
  return { kind: 'compare', subject, op, value };
}

export function among(subject: Subject, values: readonly Scalar[]): Condition {
  const unique = [...new Set(values)];
  if (unique.length > 1) return { kind: 'in', subject, values: unique };
  return unique[0] === undefined ? FALSE : compare(subject, 'eq', unique[0]);
}

export function isNull(subject: Subject): Condition {
  return { kind: 'null', subject };
}

export function exists(hop: Hop, where: Condition): Condition {
  return where.kind === 'constant' && !where.value ? FALSE : { kind: 'exists', hop, where };
}

export function some(subject: Subject, where: Condition): Condition {
  return where.kind === 'constant' && !where.value ? FALSE : { kind: 'some', subject, where };
}

/** Moves a condition to the far end of a path: any row of a to-many hop, and nulls for an absent to-one. */
export function through(hops: readonly Hop[], condition: Condition): Condition {
  return hops.reduceRight(
    (inner, hop) => (!hop.relation.many && holdsWhenAbsent(inner) ? not(exists(hop, not(inner))) : exists(hop, inner)),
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
      const holdsForZero = { eq: value === 0, lt: value > 0, le: value >= 0, gt: value < 0, ge: value <= 0 };
      return condition.subject.kind === 'size' && holdsForZero[condition.op];
    }
    default:
      return false;
  }
}
