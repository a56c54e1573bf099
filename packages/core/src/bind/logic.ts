import type { Scalar } from '../values/types.js';
import { mergeRelationTests, relationTestIn } from './merge-relations.js';
import type { Comparison, Condition, Hop, Subject } from './plan.js';

export const TRUE: Condition = { kind: 'constant', value: true };
export const FALSE: Condition = { kind: 'constant', value: false };

export function junction(kind: 'and' | 'or', conditions: readonly Condition[]): Condition {
  const args: Condition[] = [];
  for (const condition of conditions) {
    if (condition.kind === 'constant') {
      if (condition.value === (kind === 'or')) {
        return condition;
      }
    } else if (condition.kind === kind) {
      for (const arg of condition.args) {
        args.push(arg);
      }
    } else {
      args.push(condition);
    }
  }
  const merged =
    args.length > 1 && args.some(relationTestIn) ? mergeRelationTests(kind, args) : args;
  return merged.length > 1
    ? { kind, args: merged }
    : (merged[0] ?? (kind === 'and' ? TRUE : FALSE));
}

export function and(conditions: readonly Condition[]): Condition {
  return junction('and', conditions);
}

export function or(conditions: readonly Condition[]): Condition {
  return junction('or', conditions);
}

export function not(arg: Condition): Condition {
  if (arg.kind === 'constant') {
    return arg.value ? FALSE : TRUE;
  }
  return arg.kind === 'not' ? arg.arg : { kind: 'not', arg };
}

export function compare(subject: Subject, op: Comparison, value: Scalar): Condition {
  return { kind: 'compare', subject, op, value };
}

export function among(subject: Subject, values: readonly Scalar[]): Condition {
  const unique = [...new Set(values)];
  if (unique.length > 1) {
    return { kind: 'in', subject, values: unique };
  }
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
