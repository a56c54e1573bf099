// In OData a comparison is true or false even with null. A function of null is null, as is a boolean property
// without a value, and `not`, `and` and `or` treat that null as SQL treats unknown.
import type { ComparisonOperator, Value } from '@filterspec/core';
import { quote } from '@filterspec/core/backend';
import {
  ALWAYS,
  type Expression,
  negatedIf,
  never,
  retest,
  type Test,
  type TestOperator,
} from '../common/expression.js';
import { errorAt, type Origin, type Token } from '../common/origin.js';
import { referenceOf, unsupported } from './reference.js';
import type { Node } from './syntax.js';

const MIRRORED: Readonly<Record<ComparisonOperator, ComparisonOperator>> = {
  eq: 'eq',
  ne: 'ne',
  lt: 'gt',
  le: 'ge',
  gt: 'lt',
  ge: 'le',
};

/** `variable` is that of the innermost `any` or `all`. */
export function conditionOf(node: Node, variable?: string): Expression {
  const { origin } = node;
  switch (node.type) {
    case 'logic':
      return { kind: node.op, args: node.args.map((arg) => conditionOf(arg, variable)) };
    case 'not':
      return { kind: 'not', arg: conditionOf(node.arg, variable) };
    case 'compare':
      return node.operator.value === 'in' ? membership(node, variable) : comparison(node, variable);
    case 'member': {
      const test = testOf(
        node,
        'eq',
        { value: 'eq', origin },
        [{ value: true, origin }],
        origin,
        variable,
      );
      return { ...test, unknownOnNull: true };
    }
    case 'call': {
      const { operator, args } = node;
      const [subject, text] = args;
      if (args.length !== 2) {
        throw errorAt(origin, 'syntax', `${quote(operator.value)} takes two arguments.`);
      }
      if (subject?.type !== 'member' || text?.type !== 'literal') {
        throw unsupported(
          origin,
          `${quote(operator.value)} of anything but a property and then a literal`,
        );
      }
      return {
        ...testOf(subject, operator.value, operator, [text], origin, variable),
        unknownOnNull: true,
      };
    }
    case 'lambda': {
      const { operator, body } = node;
      const { path, counted } = referenceOf(node.path, variable);
      if (counted) {
        throw errorAt(origin, 'syntax', 'A count is no collection.');
      }
      if (body === undefined && operator.value === 'all') {
        throw errorAt(origin, 'syntax', '"all" needs a condition.');
      }
      return {
        kind: operator.value,
        path,
        where: body ? conditionOf(body, node.variable) : ALWAYS,
        origin,
      };
    }
    default:
      if (node.type === 'literal' && typeof node.value === 'boolean') {
        return { kind: 'constant', value: node.value };
      }
      throw errorAt(origin, 'syntax', 'Expected a condition, but found a value.');
  }
}

function testOf(
  member: Node<'member'>,
  op: TestOperator,
  operator: Token,
  values: readonly Token<Value>[],
  origin: Origin,
  variable: string | undefined,
): Test {
  return { kind: 'test', ...referenceOf(member.path, variable), op, operator, values, origin };
}

function comparison(
  { operator, left, right, origin }: Node<'compare'>,
  variable: string | undefined,
): Expression {
  const written = operator.value as ComparisonOperator;
  const [subject, literal, op] =
    left.type === 'literal' ? [right, left, MIRRORED[written]] : [left, right, written];
  if (literal.type !== 'literal') {
    throw unsupported(
      literal.origin,
      'A comparison with a property or an expression, rather than a literal,',
    );
  }
  if (subject.type === 'literal') {
    throw unsupported(origin, 'A comparison of two literals');
  }

  if (subject.type === 'member') {
    const test = testOf(subject, op, operator, [literal], origin, variable);
    if (literal.value !== null || op === 'eq' || op === 'ne') {
      return test;
    }
    // Null is equal to null, and neither less nor greater than anything.
    const isNull = retest(test, 'eq', null);
    return op === 'le' || op === 'ge' ? isNull : never(isNull);
  }
  if (typeof literal.value !== 'boolean' || (op !== 'eq' && op !== 'ne')) {
    const advice =
      subject.type === 'not'
        ? ' "not" binds tightly: put the comparison after it in parentheses.'
        : '';
    throw errorAt(
      literal.origin,
      'invalid_value',
      `A condition can only be equal or not to true or false.${advice}`,
    );
  }
  const holds: Expression = {
    kind: 'is-true',
    arg: negatedIf(!literal.value, conditionOf(subject, variable)),
  };
  return negatedIf(op === 'ne', holds);
}

function membership(
  { operator, left, right, origin }: Node<'compare'>,
  variable: string | undefined,
): Test {
  if (left.type === 'member' && right.type === 'list') {
    return testOf(left, 'in', operator, right.items, origin, variable);
  }
  if (left.type === 'literal' && right.type === 'member') {
    return testOf(right, 'has', operator, [left], origin, variable);
  }
  throw unsupported(
    origin,
    '"in" with anything but a property and a list of literals, or a literal and a collection,',
  );
}
