// What every reader makes of its input. It differs from the AST in carrying positions and in knowing SQL's unknown.
import type { FieldOperator, Value } from '@filterspec/core';
import type { Origin, Token } from './origin.js';

export type TestOperator =
  | Exclude<FieldOperator, 'any' | 'all' | 'none' | 'count' | 'contains_json' | 'contained_by'>
  | 'custom';

/** A path, or with `counted` the number of rows or elements at its end. An empty path is a collection's element. */
export interface Reference {
  readonly path: readonly Token[];
  readonly counted?: boolean;
}

export interface Test extends Reference {
  readonly kind: 'test';
  readonly op: TestOperator;
  /** The operator as written, which is the name of a custom one. */
  readonly operator: Token;
  readonly values: readonly Token<Value>[];
  readonly origin: Origin;
  /** Whether a null field makes neither the test nor its negation hold. */
  readonly unknownOnNull?: boolean;
}

export interface Quantifier {
  readonly kind: 'any' | 'all';
  readonly path: readonly Token[];
  readonly where: Expression;
  readonly origin: Origin;
}

interface ScopeCall {
  readonly kind: 'scope';
  readonly name: Token;
  readonly values: readonly Token<Value>[];
  readonly origin: Origin;
}

export type Expression =
  | Test
  | Quantifier
  | ScopeCall
  | { readonly kind: 'constant'; readonly value: boolean }
  | { readonly kind: 'and' | 'or'; readonly args: readonly Expression[] }
  // `is-true` is false, not unknown, when its argument is unknown.
  | { readonly kind: 'not' | 'is-true'; readonly arg: Expression };

export const ALWAYS: Expression = { kind: 'constant', value: true };

export const LIST_OPERATORS: readonly TestOperator[] = [
  'in',
  'between',
  'has_any',
  'has_all',
  'within',
  'has_any_keys',
  'has_all_keys',
];

export const STATE_OPERATORS: readonly TestOperator[] = ['blank', 'present', 'missing'];

export function not(arg: Expression): Expression {
  return { kind: 'not', arg };
}

export function negatedIf(negated: boolean, arg: Expression): Expression {
  return negated ? not(arg) : arg;
}

/** Leaves out absent parts, and is itself absent without any. */
export function junction(
  kind: 'and' | 'or',
  parts: readonly (Expression | undefined)[],
): Expression | undefined {
  const args = parts.flatMap((part) => (part?.kind === kind ? part.args : (part ?? [])));
  return args.length > 1 ? { kind, args } : args[0];
}

/** Another test on the same field, reported at the same place. */
export function retest(test: Test, op: TestOperator, ...values: Value[]): Test {
  const { origin } = test.values[0] ?? test;
  return { ...test, op, values: values.map((value) => ({ value, origin })), unknownOnNull: false };
}

/** Matches no row, but still has its field and values checked. */
export function never(test: Test): Expression {
  return { kind: 'and', args: [test, { kind: 'constant', value: false }] };
}

export function isNullTest({ op, values }: Test): boolean {
  return (op === 'eq' || op === 'ne') && values[0]?.value === null;
}

export function anyOf(path: readonly Token[], where: Expression, origin: Origin): Quantifier {
  return { kind: 'any', path, where, origin };
}

/** The test on an array field that holds if `test` holds for one of its elements. */
export function onSomeElement(test: Test): Expression {
  if (test.op === 'eq' || test.op === 'in') {
    return { ...test, op: test.op === 'eq' ? 'has' : 'has_any' };
  }
  return anyOf(test.path, { ...test, path: [] }, test.origin);
}

/** Replaces the tests outside quantifiers. */
export function mapTests(expression: Expression, replace: (test: Test) => Expression): Expression {
  if (expression.kind === 'test') {
    return replace(expression);
  }
  if ('arg' in expression) {
    return { ...expression, arg: mapTests(expression.arg, replace) };
  }
  if ('args' in expression) {
    return { ...expression, args: expression.args.map((arg) => mapTests(arg, replace)) };
  }
  return expression;
}
