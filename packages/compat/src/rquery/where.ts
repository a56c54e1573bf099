import type { Limits } from '@filterspec/core';
import { nearest, quote } from '@filterspec/core/backend';
import {
  type Expression,
  junction,
  not,
  type Test,
  type TestOperator,
} from '../common/expression.js';
import { errorAt, type Source, splitToken, type Token } from '../common/origin.js';
import { digitsOf } from '../common/plain-values.js';
import type { LikeOperators } from '../sql-style/sql-filter.js';
import { type Json, listOf, parseJson, scalarOf } from './json.js';
import { regexpTest } from './regexp.js';

const OPERATORS = '$lt $lte $gt $gte $ne $like $ilike $regex $regexp $exists $in $nin'.split(' ');

/** One condition for each entry of the JSON object in `where` or `or`. */
export function readEntries(
  source: Source,
  limits: Limits,
  like: LikeOperators,
): (Expression | undefined)[] {
  const { value: entries, origin } = parseJson(source, limits);
  if (!(entries instanceof Map)) {
    throw errorAt(origin, 'syntax', `${quote(source.param)} takes a JSON object.`);
  }
  return [...entries].map(([name, json]) => {
    const path = splitToken(name, '.');
    const test = (op: TestOperator, operator: Token, values: Test['values']): Test => {
      const whole = { source, start: name.origin.start - 1, end: json.origin.end };
      return { kind: 'test', path, op, operator, values, origin: whole };
    };
    if (!(json.value instanceof Map)) {
      return test('eq', name, [scalarOf(json)]);
    }
    if (json.value.size === 0) {
      throw errorAt(json.origin, 'syntax', 'Expected an operator, such as "$gt".');
    }

    const conditions = [...json.value].map(([operator, operand]) => {
      switch (operator.value) {
        case '$lt':
        case '$lte':
        case '$gt':
        case '$gte':
        case '$ne':
        case '$ilike':
          return test(operator.value.slice(1).replace('te', 'e') as TestOperator, operator, [
            scalarOf(operand),
          ]);
        case '$like':
          return test(like('like'), operator, [scalarOf(operand)]);
        case '$regex':
        case '$regexp': {
          const [op, value] = regexpTest(patternOf(operand));
          return test(op, operator, [{ ...operand, value }]);
        }
        case '$exists':
          return test(isTrue(operand) ? 'ne' : 'eq', operator, [{ ...operand, value: null }]);
        case '$in':
          return test('in', operator, listOf(operand, limits));
        case '$nin':
          return not(test('in', operator, listOf(operand, limits)));
        default: {
          const message = `${quote(operator.value)} is not an operator.`;
          throw errorAt(
            operator.origin,
            'operator_not_allowed',
            message,
            nearest(operator.value, OPERATORS),
          );
        }
      }
    });
    return junction('and', conditions);
  });
}

function patternOf({ value, origin }: Json): string {
  if (typeof value === 'string') {
    return value;
  }
  throw errorAt(origin, 'invalid_value', 'A regular expression is a string.');
}

function isTrue(json: Json): boolean {
  const { value, origin } = scalarOf(json);
  const text = digitsOf(value) ?? String(value);
  if (/^(?:1|true|0|false)$/.test(text)) {
    return text === '1' || text === 'true';
  }
  throw errorAt(origin, 'invalid_value', '"$exists" takes "1" or "0".');
}
