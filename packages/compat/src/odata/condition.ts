// The meaning of `$filter`. In OData a comparison is true or false even for a null. But
// `contains(Name,'x')` is null when `Name` is, as is a bare boolean property without a value, and
// `not`, `and` and `or` treat that null as SQL treats unknown.
import type { ComparisonOperator } from '@filterspec/core';
import { quote } from '@filterspec/core/backend';
import {
  ALWAYS,
  type Expression,
  negatedIf,
  never,
  not,
  type Quantifier,
  retest,
  type Test,
} from '../common/expression.js';
import { errorAt } from '../common/origin.js';
import { referenceOf, unsupported } from './reference.js';
import type { Node } from './syntax.js';

/** The variable of the innermost `any` or `all`. Undefined outside them. */
type Variable = string | undefined;

/** A comparison with its sides named by their roles. */
interface Sides {
  readonly subject: Node;
  readonly op: ComparisonOperator;
  readonly literal: Node;
}

/** The operator that means the same with its sides swapped: `1 lt a` is `a gt 1`. */
const MIRRORED: Readonly<Record<ComparisonOperator, ComparisonOperator>> = {
  eq: 'eq',
  ne: 'ne',
  lt: 'gt',
  le: 'ge',
  gt: 'lt',
  ge: 'le',
};

/** Reads a node as a condition. Throws `FilterError` if it is none, or has no translation. */
export function conditionOf(node: Node, variable?: Variable): Expression {
  switch (node.type) {
    case 'logic':
      return { kind: node.op, args: node.args.map((arg) => conditionOf(arg, variable)) };
    case 'not':
      return not(conditionOf(node.arg, variable));
    case 'compare':
      if (node.operator.value === 'in') {
        return membership(node, variable);
      }
      return comparison(node, variable);
    case 'member':
      return booleanProperty(node, variable);
    case 'call':
      return textFunction(node, variable);
    case 'lambda':
      return quantifier(node, variable);
    default:
      if (node.type === 'literal' && typeof node.value === 'boolean') {
        return { kind: 'constant', value: node.value };
      }
      throw errorAt(node.origin, 'syntax', 'Expected a condition, but found a value.');
  }
}

function testOf(
  member: Node<'member'>,
  variable: Variable,
  parts: Omit<Test, 'kind' | 'path' | 'counted'>,
): Test {
  return { kind: 'test', ...referenceOf(member.path, variable), ...parts };
}

/** `Active` alone is `Active eq true`, except that it is unknown for a null. */
function booleanProperty(member: Node<'member'>, variable: Variable): Test {
  const { origin } = member;
  const operator = { value: 'eq', origin };
  const values = [{ value: true, origin }];
  return testOf(member, variable, { op: 'eq', operator, values, origin, unknownOnNull: true });
}

function textFunction({ operator, args, origin }: Node<'call'>, variable: Variable): Test {
  const op = operator.value;
  if (args.length !== 2) {
    throw errorAt(origin, 'syntax', `${quote(op)} takes two arguments.`);
  }
  const [subject, text] = args;
  if (subject?.type !== 'member' || text?.type !== 'literal') {
    throw unsupported(origin, `${quote(op)} of anything but a property and then a literal`);
  }
  return testOf(subject, variable, { op, operator, values: [text], origin, unknownOnNull: true });
}

function quantifier(lambda: Node<'lambda'>, outerVariable: Variable): Quantifier {
  const { body, origin } = lambda;
  const kind = lambda.operator.value;
  const { path, counted } = referenceOf(lambda.path, outerVariable);
  if (counted) {
    throw errorAt(origin, 'syntax', 'A count is no collection.');
  }
  if (body === undefined && kind === 'all') {
    throw errorAt(origin, 'syntax', '"all" needs a condition.');
  }
  const where = body === undefined ? ALWAYS : conditionOf(body, lambda.variable);
  return { kind, path, where, origin };
}

function comparison(node: Node<'compare'>, variable: Variable): Expression {
  const { operator, origin } = node;
  const { subject, op, literal } = sidesOf(node);
  if (literal.type !== 'literal') {
    const what = 'A comparison with a property or an expression, rather than a literal,';
    throw unsupported(literal.origin, what);
  }
  if (subject.type === 'literal') {
    throw unsupported(origin, 'A comparison of two literals');
  }
  if (subject.type !== 'member') {
    return comparedCondition(subject, op, literal, variable);
  }
  const test = testOf(subject, variable, { op, operator, values: [literal], origin });
  return literal.value === null ? comparedWithNull(test) : test;
}

/** OData allows the literal on either side. */
function sidesOf({ operator, left, right }: Node<'compare'>): Sides {
  const op = operator.value as ComparisonOperator;
  if (left.type === 'literal') {
    return { subject: right, op: MIRRORED[op], literal: left };
  }
  return { subject: left, op, literal: right };
}

/** In OData null is equal to null, and neither less nor greater than anything. */
function comparedWithNull(test: Test): Expression {
  switch (test.op) {
    case 'le':
    case 'ge':
      return retest(test, 'eq', null);
    case 'lt':
    case 'gt':
      return never(retest(test, 'eq', null));
    default:
      return test;
  }
}

/** Such as `contains(Name,'x') eq false`, which is false and not unknown when `Name` is null. */
function comparedCondition(
  condition: Node,
  op: ComparisonOperator,
  literal: Node<'literal'>,
  variable: Variable,
): Expression {
  if (typeof literal.value !== 'boolean' || (op !== 'eq' && op !== 'ne')) {
    let message = 'A condition can only be equal or not to true or false.';
    // `not Age eq 5` is read as `(not Age) eq 5`, which is seldom what was meant.
    if (condition.type === 'not') {
      message += ' "not" binds tightly: put the comparison after it in parentheses.';
    }
    throw errorAt(literal.origin, 'invalid_value', message);
  }
  const wanted = negatedIf(!literal.value, conditionOf(condition, variable));
  return negatedIf(op === 'ne', { kind: 'is-true', arg: wanted });
}

/** `Name in ('a','b')`, or `'a' in Tags`. */
function membership({ operator, left, right, origin }: Node<'compare'>, variable: Variable): Test {
  if (left.type === 'member' && right.type === 'list') {
    return testOf(left, variable, { op: 'in', operator, values: right.items, origin });
  }
  if (left.type === 'literal' && right.type === 'member') {
    return testOf(right, variable, { op: 'has', operator, values: [left], origin });
  }
  const what =
    '"in" with anything but a property and a list of literals, or a literal and a collection,';
  throw unsupported(origin, what);
}
