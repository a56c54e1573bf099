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

interface Argument extends Token {
  readonly isBare?: true;
}

const OPERATORS: ReadonlyMap<string, TestOperator> = new Map(
  Object.entries({
    '==': 'eq',
    '!=': 'eq',
    '=lt=': 'lt',
    '=le=': 'le',
    '=gt=': 'gt',
    '=ge=': 'ge',
    '=in=': 'in',
    '=out=': 'in',
    '<': 'lt',
    '<=': 'le',
    '>': 'gt',
    '>=': 'ge',
  } as const),
);

/** As in FIQL, a comparison holds if one of the field's values matches, and `!=` and `=out=` if none does. */
export function compare(
  scope: Scope,
  path: readonly Token[],
  operator: Token,
  args: readonly [Argument, ...Argument[]],
  origin: Origin,
): Expression {
  const op = OPERATORS.get(operator.value);
  if (op === undefined) {
    const message = `The operator ${quote(operator.value)} is not supported.`;
    throw errorAt(
      operator.origin,
      'operator_not_allowed',
      message,
      nearest(operator.value, OPERATORS.keys()),
    );
  }
  if (op !== 'in' && args[1] !== undefined) {
    throw errorAt(
      args[1].origin,
      'syntax',
      `${quote(operator.value)} takes one value. A list goes with =in= or =out=.`,
    );
  }
  const { type, manySteps } = resolve(scope, path);
  const values = args.map((arg) => ({
    origin: arg.origin,
    value: type === 'json' ? jsonValueOf(arg) : textOf(arg),
  }));
  const test: Test = {
    kind: 'test',
    path,
    op,
    operator,
    values,
    origin,
    ...(op === 'eq' && wildcardMatch(args[0])),
  };
  const negated = operator.value === '!=' || operator.value === '=out=';
  if (type === 'array') {
    return negatedIf(negated, onSomeElement(test));
  }
  return negated && test.op === 'eq' && manySteps === undefined
    ? { ...test, op: 'ne' }
    : negatedIf(negated, test);
}

function textOf({ value }: Argument): string {
  return value.replace(/\\(.)/gs, '$1');
}

/** Inside JSON no type reads the text, so quotes tell `'10'` from `10`. */
function jsonValueOf(arg: Argument): Value {
  const text = textOf(arg);
  if (!arg.isBare) {
    return text;
  }
  if (text === 'true' || text === 'false') {
    return text === 'true';
  }
  return /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(text) ? { number: text } : text;
}

/** The narrowest operator for a text with wildcards, since a field may allow `startswith` and not `like`. */
function wildcardMatch({ value, origin }: Token): Pick<Test, 'op' | 'values'> | undefined {
  const parts = [''];
  for (const [token] of value.matchAll(/\\.|\*+|[^\\*]+/gs)) {
    if (token.startsWith('*')) {
      parts.push('');
    } else {
      parts[parts.length - 1] += token.startsWith('\\') ? token.slice(1) : token;
    }
  }
  const match = (op: TestOperator, text = ''): Pick<Test, 'op' | 'values'> => ({
    op,
    values: [{ value: text, origin }],
  });
  const [first, second, third] = parts;
  if (parts.length === 1) {
    return undefined;
  }
  if (parts.length === 2 && second === '') {
    return match('startswith', first);
  }
  if (parts.length === 2 && first === '') {
    return match('endswith', second);
  }
  if (parts.length === 3 && first === '' && third === '') {
    return match('contains', second);
  }
  return match('like', parts.map((part) => part.replace(/[%_\\]/g, '\\$&')).join('%'));
}
