// The meaning of one RSQL comparison, such as `age=gt=30`.
import type { Value } from '@filterspec/core';
import { nearest, quote } from '@filterspec/core/backend';
import {
  type Expression,
  negatedIf,
  onSomeElement,
  type Test,
  type TestOperator,
} from '../common/expression.js';
import { errorAt, type Origin, type Token } from '../common/origin.js';
import { resolve, type Scope } from '../common/resolve.js';
import { wildcardMatch } from './wildcards.js';

/** A value from the grammar, which still has its backslash escapes. */
interface Argument extends Token {
  /** Set if it was written without quotes. */
  readonly isBare?: true;
}

interface Meaning {
  readonly op: TestOperator;
  readonly negated?: true;
}

const OPERATORS: ReadonlyMap<string, Meaning> = new Map([
  ['==', { op: 'eq' }],
  ['!=', { op: 'eq', negated: true }],
  ['=lt=', { op: 'lt' }],
  ['=le=', { op: 'le' }],
  ['=gt=', { op: 'gt' }],
  ['=ge=', { op: 'ge' }],
  ['=in=', { op: 'in' }],
  ['=out=', { op: 'in', negated: true }],
  ['<', { op: 'lt' }],
  ['<=', { op: 'le' }],
  ['>', { op: 'gt' }],
  ['>=', { op: 'ge' }],
]);

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;

/**
 * As in FIQL, a comparison on an array or through a to-many relation holds if one of the values
 * matches, and `!=` and `=out=` hold if none does.
 */
export function compare(
  scope: Scope,
  path: readonly Token[],
  operator: Token,
  args: readonly [Argument, ...Argument[]],
  origin: Origin,
): Expression {
  const { op, negated = false } = meaningOf(operator);
  const [first, second] = args;
  if (op !== 'in' && second !== undefined) {
    const message = `${quote(operator.value)} takes one value. A list goes with =in= or =out=.`;
    throw errorAt(second.origin, 'syntax', message);
  }

  const { type, manySteps } = resolve(scope, path);
  const readValue = type === 'json' ? jsonValueOf : textOf;
  const values = args.map((arg) => ({ origin: arg.origin, value: readValue(arg) }));
  let test: Test = { kind: 'test', path, op, operator, values, origin };
  const match = op === 'eq' ? wildcardMatch(first.value) : undefined;
  if (match !== undefined) {
    test = { ...test, op: match.op, values: [{ value: match.text, origin: first.origin }] };
  }

  if (type === 'array') {
    return negatedIf(negated, onSomeElement(test));
  }
  // As `ne`, the test also works on a field that allows `ne` but not `eq`.
  if (negated && test.op === 'eq' && manySteps === undefined) {
    return { ...test, op: 'ne' };
  }
  return negatedIf(negated, test);
}

function meaningOf({ value, origin }: Token): Meaning {
  const meaning = OPERATORS.get(value);
  if (meaning === undefined) {
    const message = `The operator ${quote(value)} is not supported.`;
    throw errorAt(origin, 'operator_not_allowed', message, nearest(value, OPERATORS.keys()));
  }
  return meaning;
}

function textOf({ value }: Argument): string {
  return value.replace(/\\(.)/gs, '$1');
}

/** A value inside JSON has no declared type, so only quotes tell the text `'10'` from `10`. */
function jsonValueOf(arg: Argument): Value {
  const text = textOf(arg);
  if (!arg.isBare) {
    return text;
  }
  if (text === 'true' || text === 'false') {
    return text === 'true';
  }
  return JSON_NUMBER.test(text) ? { number: text } : text;
}
