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
  const merged = args.length > 1 && args.some(relationTestIn) ? mergeRelationTests(kind, args) : args;
  return merged.length > 1 ? { kind, args: merged } : (merged[0] ?? (kind === 'and' ? TRUE : FALSE));
}

function relationTestIn(condition: Condition): Extract<Condition, { kind: 'exists' }> | undefined {
  const test = condition.kind === 'not' ? condition.arg : condition;
  return test.kind === 'exists' ? test : undefined;
}

/**
 * Makes one subquery of several on one relation. "Some row has p, or some row has q" is "some row has p or q".
 * The same holds for `and` only where there is one row at most.
 */
function mergeRelationTests(kind: 'and' | 'or', args: readonly Condition[]): Condition[] {
  const groups: { hop: Hop; negated: boolean; inner: 'and' | 'or'; wheres: Condition[]; index: number }[] = [];
  const merged: Condition[] = [];
  for (const arg of args) {
    const test = relationTestIn(arg);
    const negated = arg.kind === 'not';
    const inner = (kind === 'or') === negated ? 'and' : 'or';
    if (test !== undefined && (inner === 'or' || test.hop.join.isByKey)) {
      const { hop, where } = test;
      const group = groups.find(
        (known) => known.hop.relation === hop.relation && known.hop.guard === hop.guard && known.negated === negated,
      );
      if (group !== undefined) {
        group.wheres.push(where);
        continue;
      }
      groups.push({ hop, negated, inner, wheres: [where], index: merged.length });
    }
    merged.push(arg);
  }
  for (const { hop, negated, inner, wheres, index } of groups) {
    if (wheres.length === 1) continue;
    const test = exists(hop, junction(inner, wheres));
    merged[index] = negated ? not(test) : test;
  }
  return merged;
}

/** How many times the condition enters a relation, leaving guards aside. */
export function countRelationTests(condition: Condition): number {
  if (condition.kind === 'exists') return 1 + countRelationTests(condition.where);
  if (condition.kind === 'not') return countRelationTests(condition.arg);
  if (condition.kind === 'and' || condition.kind === 'or')
    return condition.args.reduce((sum, arg) => sum + countRelationTests(arg), 0);
  return 'subject' in condition && condition.subject.kind === 'count' ? condition.subject.hops.length : 0;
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
