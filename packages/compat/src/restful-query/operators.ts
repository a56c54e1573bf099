// The meaning of restful_query's operators and values.
import type { Value } from '@filterspec/core';
import { type Entry, isListStep, tokenOf } from '../common/entries.js';
import { type Expression, negatedIf, type Test, type TestOperator } from '../common/expression.js';
import { errorAt, splitToken, type Token, unknownOperator, wholeOf } from '../common/origin.js';
import type { LikeOperators } from '../sql-style/like.js';
import type { Condition } from './conditions.js';

type ValueOperator = 'lt' | 'gt' | 'ge' | 'le' | 'eq' | 'ne' | 'is' | 'not' | 'like';
type ListOperator = 'in' | 'notin';

/** The gem takes each operator by its name, and as SQL writes it. */
const OPERATORS: ReadonlyMap<string, ValueOperator | ListOperator> = new Map([
  ['lt', 'lt'],
  ['<', 'lt'],
  ['gt', 'gt'],
  ['>', 'gt'],
  ['gteq', 'ge'],
  ['>=', 'ge'],
  ['lteq', 'le'],
  ['<=', 'le'],
  ['eq', 'eq'],
  ['=', 'eq'],
  ['neq', 'ne'],
  ['!=', 'ne'],
  ['is', 'is'],
  ['not', 'not'],
  ['is not', 'not'],
  ['like', 'like'],
  ['in', 'in'],
  ['notin', 'notin'],
  ['not in', 'notin'],
]);

const SPECIAL_VALUES: ReadonlyMap<Value, Value> = new Map<Value, Value>([
  [':true', true],
  [':false', false],
  [':nil', null],
  [':null', null],
  [':blank', ''],
  [':empty', ''],
]);

/**
 * One test for `in` and `notin`, or else one for each value. An empty value gives no test, since
 * an unfilled form field sends one. Throws `FilterError`.
 */
export function testsOf(
  condition: Condition,
  like: LikeOperators,
  delimiter: string,
): Expression[] {
  const op = OPERATORS.get(condition.operator.value.toLowerCase());
  if (op === undefined) {
    throw unknownOperator(condition.operator, OPERATORS.keys());
  }
  if (op === 'in' || op === 'notin') {
    return listTests(condition, op, delimiter);
  }
  const filled = condition.entries.filter((entry) => entry.value !== '');
  return filled.map((entry) => valueTest(condition, entry, op, like));
}

function listTests(condition: Condition, op: ListOperator, delimiter: string): Expression[] {
  const filled = condition.entries.filter((entry) => entry.value !== '' || isListItem(entry));
  const [first] = filled;
  if (first === undefined) {
    return [];
  }
  const values = filled.flatMap((entry) => itemsOf(entry, delimiter)).map(readSpecial);
  return [negatedIf(op === 'notin', testOf(condition, first, 'in', values))];
}

function valueTest(
  condition: Condition,
  entry: Entry,
  op: ValueOperator,
  like: LikeOperators,
): Test {
  const written = tokenOf(entry);
  const isEmptyList = entry.value === undefined;
  if (isEmptyList) {
    throw errorAt(written.origin, 'invalid_value', 'A list goes with "in" or "notin".');
  }
  const values = [readSpecial(written)];
  switch (op) {
    case 'like':
      return testOf(condition, entry, like('contains'), [written]);
    // SQL's IS and IS NOT are true or false even for a null, unlike `=` and `<>`.
    case 'is':
      return { ...testOf(condition, entry, 'eq', values), unknownOnNull: false };
    case 'not':
      return { ...testOf(condition, entry, 'ne', values), unknownOnNull: false };
    default:
      return testOf(condition, entry, op, values);
  }
}

function testOf(
  { column, operator }: Condition,
  { source }: Entry,
  op: TestOperator,
  values: readonly Token<Value>[],
): Test {
  const path = splitToken(column, '.');
  return { kind: 'test', path, op, operator, values, origin: wholeOf(source).origin };
}

/** Whether the entry's name ends in `[]` or an index. */
function isListItem({ steps }: Entry): boolean {
  const last = steps.at(-1);
  return last !== undefined && isListStep(last);
}

/** `[in]=a,b` is split at the delimiter. A value under `[in][]` is not. */
function itemsOf(entry: Entry, delimiter: string): Token<Value>[] {
  if (entry.value === undefined) {
    return [];
  }
  if (typeof entry.value !== 'string' || isListItem(entry)) {
    return [tokenOf(entry)];
  }
  const items = splitToken(wholeOf(entry.source), delimiter);
  // The gem uses Ruby's `split`, which drops empty items at the end: `a,b,,` has two.
  const lastFilled = items.findLastIndex(({ value }) => value !== '');
  return items.slice(0, lastFilled + 1);
}

/** Replaces a word such as `:null` with the value that it stands for. */
function readSpecial(token: Token<Value>): Token<Value> {
  const value = SPECIAL_VALUES.get(token.value);
  return value === undefined ? token : { ...token, value };
}
