// The tree that every format's reader builds, and that `lower.ts` turns into the native AST. Unlike
// the AST it carries positions, and a test in it can be unknown for a null, as in SQL.
import type { FieldOperator, Value } from '@filterspec/core';
import type { Origin, Token } from './origin.js';

/** The native operators that a format can ask for, and `custom` for one of the resource's own. */
export type TestOperator =
  | Exclude<FieldOperator, 'any' | 'all' | 'none' | 'count' | 'contains_json' | 'contained_by'>
  | 'custom';

/** What a test or a sort term is about. */
export interface Reference {
  /** Inside a quantifier over an array, an empty path is the element itself. */
  readonly path: readonly Token[];
  /** Whether this is the number of rows or elements at the path, and not its value. */
  readonly counted?: boolean;
}

/** One operator applied to one field. */
export interface Test extends Reference {
  readonly kind: 'test';
  readonly op: TestOperator;
  /** Where the operator was written. If `op` is `custom`, its value is the operator's name. */
  readonly operator: Token;
  readonly values: readonly Token<Value>[];
  readonly origin: Origin;
  /** Whether a null field makes neither the test nor its negation hold, as in SQL. */
  readonly unknownOnNull?: boolean;
}

/** A native operator and its text, for a pattern in a format's own syntax. */
export interface TextMatch {
  readonly op: TestOperator;
  readonly text: string;
}

/** A condition on the rows of a relation or the elements of an array. */
export interface Quantifier {
  readonly kind: 'any' | 'all';
  readonly path: readonly Token[];
  readonly where: Expression;
  readonly origin: Origin;
}

/** A call of one of the resource's named scopes. */
export interface ScopeCall {
  readonly kind: 'scope';
  readonly name: Token;
  readonly values: readonly Token<Value>[];
  readonly origin: Origin;
}

/** A condition. Where its argument is unknown, `not` is unknown too, but `is-true` is false. */
export type Expression =
  | Test
  | Quantifier
  | ScopeCall
  | { readonly kind: 'constant'; readonly value: boolean }
  | { readonly kind: 'and' | 'or'; readonly args: readonly Expression[] }
  | { readonly kind: 'not' | 'is-true'; readonly arg: Expression };

/** Holds for every row. */
export const ALWAYS: Expression = { kind: 'constant', value: true };

/** The operators that take a list of values. */
export const LIST_OPERATORS: readonly TestOperator[] = [
  'in',
  'between',
  'has_any',
  'has_all',
  'within',
  'has_any_keys',
  'has_all_keys',
];

/** The operators that take no value. */
export const STATE_OPERATORS: readonly TestOperator[] = ['blank', 'present', 'missing'];

/** What each connective becomes when a negation moves inside it, by De Morgan's laws. */
export const DUAL = { and: 'or', or: 'and' } as const;

/** The negation of `arg`. */
export function not(arg: Expression): Expression {
  return { kind: 'not', arg };
}

/** The negation of `arg` if `negated`, or else `arg` itself. */
export function negatedIf(negated: boolean, arg: Expression): Expression {
  return negated ? not(arg) : arg;
}

/** A flat `and` or `or` of the parts that are defined. Undefined if there are none. */
export function junction(
  kind: 'and' | 'or',
  parts: readonly (Expression | undefined)[],
): Expression | undefined {
  const args = parts
    .filter((part) => part !== undefined)
    .flatMap((part) => (part.kind === kind ? part.args : part));
  return args.length > 1 ? { kind, args } : args[0];
}

/** Another test on the same field, reported at the same place. It is never unknown. */
export function retest(test: Test, op: TestOperator, ...values: Value[]): Test {
  const { origin } = test.values[0] ?? test;
  const tokens = values.map((value) => ({ value, origin }));
  return { ...test, op, values: tokens, unknownOnNull: false };
}

/** Matches no row. The test stays in it so that the binder still checks its field and values. */
export function never(test: Test): Expression {
  return { kind: 'and', args: [test, { kind: 'constant', value: false }] };
}

/** Whether the test is `eq null` or `ne null`. */
export function isNullTest({ op, values }: Test): boolean {
  return (op === 'eq' || op === 'ne') && values[0]?.value === null;
}

/** Holds if `where` holds for some row or element at `path`. */
export function anyOf(path: readonly Token[], where: Expression, origin: Origin): Quantifier {
  return { kind: 'any', path, where, origin };
}

/** The test on an array field that holds if `test` holds for one of its elements. */
export function onSomeElement(test: Test): Expression {
  switch (test.op) {
    case 'eq':
      return { ...test, op: 'has' };
    case 'in':
      return { ...test, op: 'has_any' };
    default:
      return anyOf(test.path, { ...test, path: [] }, test.origin);
  }
}

/** Replaces each test, except those inside a quantifier. */
export function mapTests(expression: Expression, replace: (test: Test) => Expression): Expression {
  switch (expression.kind) {
    case 'test':
      return replace(expression);
    case 'not':
    case 'is-true':
      return { ...expression, arg: mapTests(expression.arg, replace) };
    case 'and':
    case 'or':
      return { ...expression, args: expression.args.map((arg) => mapTests(arg, replace)) };
    default:
      return expression;
  }
}
