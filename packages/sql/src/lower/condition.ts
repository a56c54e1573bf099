// Conditions as SQL. The plan's are true or false, while SQL's can also be null.
import type { Condition } from '@filterspec/core/backend';
import { ALWAYS, allOf, anyOf, NEVER, opaque, type Sql } from '../sql.js';
import { isReadableInGuard } from './guard.js';
import { lowerLeaf, lowerNegatedLeaf } from './leaf.js';
import { closedRanges, excludedRanges, type Lowered, rangeLists } from './ranges.js';
import { isLookup } from './relation-planner.js';
import { lowerRelationTest } from './relation-test.js';
import type { Scope } from './scope.js';

/** Planners take quadratic time to look for an index for each term. Only tuple lists have more. */
const MAX_PLANNED_TERMS = 500;

type Junction = Extract<Condition, { kind: 'and' | 'or' }>;

/**
 * SQL that is true exactly when the condition is, or with `negated` when it is not. Otherwise it is
 * false or null. Negation is pushed to the leaves: `NOT COALESCE(a = 1, FALSE)` would be right too,
 * but no index serves a test inside COALESCE.
 */
export function lowerCondition(scope: Scope, condition: Condition, negated = false): Sql {
  switch (condition.kind) {
    case 'constant': {
      const holds = negated ? !condition.value : condition.value;
      return holds ? ALWAYS : NEVER;
    }
    case 'and':
    case 'or':
      return lowerJunction(scope, condition, negated);
    case 'not':
      return lowerCondition(scope, condition.arg, !negated);
    case 'exists':
      return lowerRelationTest(scope, condition.hop, condition.where, negated);
    default: {
      const test = negated ? lowerNegatedLeaf(scope, condition) : lowerLeaf(scope, condition);
      const isReadable = isReadableInGuard(scope, condition.subject);
      return isReadable === ALWAYS ? test : allOf([test, isReadable]);
    }
  }
}

function lowerRanges(scope: Scope, { kind, args }: Junction, negated: boolean): Lowered {
  if (kind === 'or') {
    return negated ? excludedRanges(scope, args) : rangeLists(scope, args);
  }
  return negated ? { ranges: [], others: args } : closedRanges(scope, args);
}

function lowerJunction(scope: Scope, { kind, args }: Junction, negated: boolean): Sql {
  const isConjunction = kind === 'and' && !negated;
  const inner = isConjunction && args.some(isLookup) ? { ...scope, isNarrowed: true } : scope;
  const { ranges, others } = lowerRanges(scope, { kind, args }, negated);
  const parts = [...ranges, ...others.map((arg) => lowerCondition(inner, arg, negated))];

  // By De Morgan's laws, negation swaps the two kinds.
  const needsAll = negated ? kind === 'or' : kind === 'and';
  const test = needsAll ? allOf(parts) : anyOf(parts);
  return parts.length > MAX_PLANNED_TERMS ? opaque(test) : test;
}
