// SQL's rule that a null matches neither a comparison nor its negation, in the two-valued language. A comparison is
// already false for null there, so only a negation changes. Where it can, it stays one condition.
import { type Expression, never, not, retest, type Test, type TestOperator } from './expression.js';
import { allows, type Target } from './resolve.js';

interface TwoValued {
  readonly condition: Expression;
  /** That the field is not null, if `condition` does not say so. */
  readonly guard?: Expression;
}

type ByOperator<T> = Readonly<Partial<Record<TestOperator, T>>>;

const COMPLEMENTS: ByOperator<TestOperator> = { lt: 'ge', le: 'gt', gt: 'le', ge: 'lt' };

/** For a field that allows no null test: the value with which an operator matches any text. */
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

/** The rows for which SQL finds the test true or, if `negated`, false. */
export function applyNullRule(written: Test, negated: boolean, target: Target): TwoValued {
  const { op } = written;
  const values =
    op === 'in' ? written.values.filter(({ value }) => value !== null) : written.values;
  const test: Test = { ...written, values, unknownOnNull: false };
  const condition = negated ? not(test) : test;
  const holdsForNull = negated !== (op === 'ne');
  // Another operator in place of a forbidden one would get around the allow-list.
  if (!holdsForNull || !allows(target, op === 'custom' ? test.operator.value : op)) {
    return { condition };
  }

  // A null in the list makes NOT IN unknown for every row that is not in it.
  if (values.length < written.values.length) {
    return { condition: never(test) };
  }
  if (!target.nullable || (op === 'in' && values.length === 0)) {
    return { condition };
  }

  const complement = COMPLEMENTS[op];
  if (complement !== undefined && allows(target, complement)) {
    return { condition: { ...test, op: complement } };
  }
  if (
    (op === 'eq' || op === 'ne' || op === 'in') &&
    allows(target, 'in') &&
    !target.inJson &&
    !target.relation
  ) {
    return {
      condition: not({
        ...test,
        op: 'in',
        values: [...values, { value: null, origin: test.origin }],
      }),
    };
  }
  return { condition, guard: notNull(test, target) };
}

function notNull(test: Test, target: Target): Expression {
  if (allows(target, 'ne')) {
    return retest(test, 'ne', null);
  }
  const anyText = ANY_TEXT[test.op];
  return anyText === undefined ? not(retest(test, 'eq', null)) : retest(test, test.op, anyText);
}
