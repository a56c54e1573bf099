// The conditions in rquery's `where` and `or`, such as `{"name":"Ann","age":{"$gt":30}}`.
import type { Limits, Value } from '@filterspec/core';
import { quote } from '@filterspec/core/backend';
import { type Expression, junction, negatedIf, type TestOperator } from '../common/expression.js';
import { errorAt, type Source, splitToken, type Token, unknownOperator } from '../common/origin.js';
import { digitsOf } from '../common/plain-values.js';
import type { LikeOperators } from '../sql-style/like.js';
import { type Json, listOf, parseJson, scalarOf } from './json.js';
import { regexpMatch } from './regexp.js';

/** What an operator and its operand ask of a field, in native terms. */
interface Meaning {
  readonly op: TestOperator;
  readonly values: readonly Token<Value>[];
  readonly negated?: true;
}

interface Context {
  readonly limits: Limits;
  readonly like: LikeOperators;
}

type OperandReader = (operand: Json, context: Context) => Meaning;

const OPERATORS: ReadonlyMap<string, OperandReader> = new Map<string, OperandReader>([
  ['$lt', (operand) => comparison('lt', operand)],
  ['$lte', (operand) => comparison('le', operand)],
  ['$gt', (operand) => comparison('gt', operand)],
  ['$gte', (operand) => comparison('ge', operand)],
  ['$ne', (operand) => comparison('ne', operand)],
  ['$like', (operand, { like }) => comparison(like('like'), operand)],
  ['$ilike', (operand) => comparison('ilike', operand)],
  ['$regex', regexp],
  ['$regexp', regexp],
  ['$exists', exists],
  ['$in', membership],
  ['$nin', (operand, context) => ({ ...membership(operand, context), negated: true })],
]);

/** One condition for each member of the JSON object in `source`. Throws `FilterError`. */
export function readConditions(source: Source, limits: Limits, like: LikeOperators): Expression[] {
  const { value: members, origin } = parseJson(source, limits);
  if (!(members instanceof Map)) {
    throw errorAt(origin, 'syntax', `${quote(source.param)} takes a JSON object.`);
  }
  return [...members].map(([name, json]) => conditionOn(name, json, { limits, like }));
}

/** `json` is the value that the field must equal, or an object of operators that must all hold. */
function conditionOn(name: Token, json: Json, context: Context): Expression {
  const path = splitToken(name, '.');
  // The origin of a key leaves out its quotes, but that of the condition starts at the first one.
  const origin = { source: name.origin.source, start: name.origin.start - 1, end: json.origin.end };
  const conditionOf = (operator: Token, { op, values, negated }: Meaning): Expression =>
    negatedIf(negated === true, { kind: 'test', path, op, operator, values, origin });

  if (!(json.value instanceof Map)) {
    return conditionOf(name, comparison('eq', json));
  }
  if (json.value.size === 0) {
    throw errorAt(json.origin, 'syntax', 'Expected an operator, such as "$gt".');
  }
  const conditions: Expression[] = [];
  for (const [operator, operand] of json.value) {
    const readOperand = OPERATORS.get(operator.value);
    if (readOperand === undefined) {
      throw unknownOperator(operator, OPERATORS.keys());
    }
    conditions.push(conditionOf(operator, readOperand(operand, context)));
  }
  return junction('and', conditions) as Expression;
}

function comparison(op: TestOperator, operand: Json): Meaning {
  return { op, values: [scalarOf(operand)] };
}

function membership(operand: Json, { limits }: Context): Meaning {
  return { op: 'in', values: listOf(operand, limits) };
}

function regexp({ value, origin }: Json): Meaning {
  if (typeof value !== 'string') {
    throw errorAt(origin, 'invalid_value', 'A regular expression is a string.');
  }
  const { op, text } = regexpMatch(value);
  return { op, values: [{ value: text, origin }] };
}

function exists(operand: Json): Meaning {
  const { value, origin } = scalarOf(operand);
  const text = digitsOf(value) ?? String(value);
  const values = [{ value: null, origin }];
  switch (text) {
    case '1':
    case 'true':
      return { op: 'ne', values };
    case '0':
    case 'false':
      return { op: 'eq', values };
    default:
      throw errorAt(origin, 'invalid_value', '"$exists" takes "1" or "0".');
  }
}
