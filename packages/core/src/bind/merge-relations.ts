import { exists, junction, not } from './logic.js';
import type { Condition, Hop } from './plan.js';

export function relationTestIn(
  condition: Condition,
): Extract<Condition, { kind: 'exists' }> | undefined {
  const test = condition.kind === 'not' ? condition.arg : condition;
  return test.kind === 'exists' ? test : undefined;
}

/**
 * Makes one subquery of several on one relation. "Some row has p, or some row has q" is "some row has p or q".
 * The same holds for `and` only where there is one row at most.
 */
export function mergeRelationTests(kind: 'and' | 'or', args: readonly Condition[]): Condition[] {
  const groups: {
    hop: Hop;
    negated: boolean;
    inner: 'and' | 'or';
    wheres: Condition[];
    index: number;
  }[] = [];
  const merged: Condition[] = [];
  for (const arg of args) {
    const test = relationTestIn(arg);
    const negated = arg.kind === 'not';
    const inner = (kind === 'or') === negated ? 'and' : 'or';
    if (test !== undefined && (inner === 'or' || test.hop.join.isByKey)) {
      const { hop, where } = test;
      const group = groups.find(
        (known) =>
          known.hop.relation === hop.relation &&
          known.hop.guard === hop.guard &&
          known.negated === negated,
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
    if (wheres.length === 1) {
      continue;
    }
    const test = exists(hop, junction(inner, wheres));
    merged[index] = negated ? not(test) : test;
  }
  return merged;
}
