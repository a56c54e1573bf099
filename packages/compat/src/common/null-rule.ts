// In SQL a null matches neither `a > 1` nor `NOT (a > 1)`. In the native language every condition
// is true or false, so `not (a gt 1)` does match it. This rewrites a test to leave the nulls out.
import { type Expression, never, not, retest, type Test, type TestOperator } from './expression.js';
import { allows, type Target } from './resolve.js';

/** A test in native terms: `condition`, ANDed with `guard` if there is one. */
interface TwoValued {
  readonly condition: Expression;
  /** That the field is not null, where `condition` alone would match a null. */
  readonly guard?: Expression;
}

type ByOperator<T> = Readonly<Partial<Record<TestOperator, T>>>;

/** `NOT (a < 1)` is `a ge 1`, which matches no null. */
const COMPLEMENTS: ByOperator<TestOperator> = { lt: 'ge', le: 'gt', gt: 'le', ge: 'lt' };

/** The value with which an operator matches any text: `a contains ''` means `a is not null`. */
const ANY_TEXT: ByOperator<string> = {
  contains: '',
  startswith: '',
  endswith: '',
  icontains: '',
  istartswith: '',
  iendswith: '',
  like: '%',
  ilike: '%',
};

/**
 * The rows for which SQL finds the test true or, if `negated`, false. The result is one condition
 * where possible, since a guard counts against the limit on conditions.
 */
export function applyNullRule(written: Test, negated: boolean, target: Target): TwoValued {
  const test = withoutListedNulls(written);
  const { op, values } = test;
  const condition = negated ? not(test) : test;

  // Natively, `ne` is the one comparison that matches a null, and a negation turns that round.
  const matchesNull = op === 'ne' ? !negated : negated;
  if (!matchesNull) {
    return { condition };
  }
  // A forbidden operator must reach the binder as it is. Rewritten, it would pass the allow-list.
  const operatorName = op === 'custom' ? test.operator.value : op;
  if (!allows(target, operatorName)) {
    return { condition };
  }
  // In SQL, `a NOT IN (1, NULL)` is true for no row.
  const listedNull = values.length < written.values.length;
  if (listedNull) {
    return { condition: never(test) };
  }
  // In SQL, `a NOT IN ()` is true for every row, even for a null.
  const isEmptyList = op === 'in' && values.length === 0;
  if (!target.nullable || isEmptyList) {
    return { condition };
  }

  const single = asOneCondition(test, target);
  if (single !== undefined) {
    return { condition: single };
  }
  return { condition, guard: notNull(test, target) };
}

/** Natively `a in (1, null)` matches a null. In SQL it does not. */
function withoutListedNulls(test: Test): Test {
  let { values } = test;
  if (test.op === 'in') {
    values = values.filter(({ value }) => value !== null);
  }
  return { ...test, values, unknownOnNull: false };
}

/** One condition for `ne` or a negated test that leaves nulls out, if the field allows one. */
function asOneCondition(test: Test, target: Target): Expression | undefined {
  const complement = COMPLEMENTS[test.op];
  if (complement !== undefined && allows(target, complement)) {
    return { ...test, op: complement };
  }
  const isEquality = test.op === 'eq' || test.op === 'ne' || test.op === 'in';
  const takesListedNull = allows(target, 'in') && !target.inJson && target.relation === undefined;
  if (isEquality && takesListedNull) {
    // `a <> 1` is `a not in (1, null)`.
    const values = [...test.values, { value: null, origin: test.origin }];
    return not({ ...test, op: 'in', values });
  }
  return undefined;
}

/** That the field is not null, said with an operator that the field allows if there is one. */
function notNull(test: Test, target: Target): Expression {
  if (allows(target, 'ne')) {
    return retest(test, 'ne', null);
  }
  const anyText = ANY_TEXT[test.op];
  if (anyText !== undefined) {
    return retest(test, test.op, anyText);
  }
  return not(retest(test, 'eq', null));
}
