import type { Value } from '@filterspec/core';
import { append, nearest, quote } from '@filterspec/core/backend';
import { type Entry, isListStep, namesOf, tokenOf } from '../common/entries.js';
import { type Expression, negatedIf, type Test, type TestOperator } from '../common/expression.js';
import {
  errorAt,
  errorInName,
  keyToken,
  splitToken,
  type Token,
  wholeOf,
} from '../common/origin.js';
import type { LikeOperators } from '../sql-style/sql-filter.js';

/** A column and an operator, with every value given for the two. */
interface Condition {
  readonly column: Token;
  readonly operator: Token;
  readonly entries: Entry[];
}

/** The gem takes each operator's SQL too. */
const OPERATORS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    lt: 'lt,<',
    gt: 'gt,>',
    ge: 'gteq,>=',
    le: 'lteq,<=',
    eq: 'eq,=',
    ne: 'neq,!=',
    is: 'is',
    not: 'not,is not',
    like: 'like',
    in: 'in',
    notin: 'notin,not in',
  }).flatMap(([op, spellings]) => spellings.split(',').map((spelling) => [spelling, op])),
);

const SPECIAL_VALUES: ReadonlyMap<Value, Value> = new Map(
  Object.entries({
    ':true': true,
    ':false': false,
    ':nil': null,
    ':null': null,
    ':blank': '',
    ':empty': '',
  }),
);

/** From `query[COLUMN][OPERATOR]`, which may also stand under `query[conditions]`. */
export function keyedConditions(entries: readonly Entry[]): Condition[] {
  const conditions = new Map<string, Condition>();
  for (const entry of entries) {
    const { source } = entry;
    const names = namesOf(entry);
    const [column, operator = 'eq', extra] = names[0] === 'conditions' ? names.slice(1) : names;
    if (column === undefined && source.text.trim() === '') {
      continue;
    }
    if (column === undefined || extra !== undefined) {
      throw notACondition(entry, 'query[name][eq]');
    }
    const known = conditions.get(source.param);
    const condition = known ?? {
      column: keyToken(column, source),
      operator: keyToken(operator, source),
      entries: [],
    };
    condition.entries.push(entry);
    conditions.set(source.param, condition);
  }
  return [...conditions.values()];
}

export function isListed({ steps: [first, second] }: Entry): boolean {
  return first === 'conditions' && second !== undefined && isListStep(second);
}

/** From `query[conditions][0][column]` with its `operator` and `value`. */
export function listedConditions(entries: readonly Entry[]): Condition[] {
  const items = new Map<string, Map<string, Entry[]>>();
  let unnumbered = 0;
  for (const entry of entries) {
    const [, number, member = '', ...rest] = entry.steps;
    const isListItem = member === 'value' && rest.length === 1 && rest.every(isListStep);
    if (!['column', 'operator', 'value'].includes(member) || (rest.length > 0 && !isListItem)) {
      throw notACondition(entry, 'query[conditions][0][column]');
    }
    // Under `[]`, a member that comes again starts the next condition.
    if (number === '' && !isListItem && items.get(`[${unnumbered}]`)?.has(member)) {
      unnumbered++;
    }
    const key = number || `[${unnumbered}]`;
    const item = items.get(key) ?? new Map<string, Entry[]>();
    items.set(key, item);
    if (item.has(member) && !isListItem) {
      throw notACondition(entry, 'query[conditions][0][column]');
    }
    append(item, member, entry);
  }
  return [...items.values()].map((item) => {
    const [column, operator, values] = [
      item.get('column')?.[0],
      item.get('operator')?.[0],
      item.get('value'),
    ];
    if (column === undefined || values === undefined) {
      const { source } = [...item.values()].flat()[0] as Entry;
      throw errorAt(
        wholeOf(source).origin,
        'syntax',
        'A listed condition needs both "column" and "value".',
      );
    }
    return {
      column: wholeOf(column.source),
      operator: operator?.source.text ? wholeOf(operator.source) : keyToken('eq', column.source),
      entries: values,
    };
  });
}

/** An empty value is no condition, as a form's empty field sends one. */
export function testsOf(
  { column, operator, entries }: Condition,
  like: LikeOperators,
  delimiter: string,
): Expression[] {
  const op = OPERATORS.get(operator.value.toLowerCase());
  if (op === undefined) {
    const message = `${quote(operator.value)} is not an operator.`;
    throw errorAt(
      operator.origin,
      'operator_not_allowed',
      message,
      nearest(operator.value, OPERATORS.keys()),
    );
  }
  const test = (testOp: TestOperator, values: readonly Token<Value>[], { source }: Entry): Test => {
    const { origin } = wholeOf(source);
    return { kind: 'test', path: splitToken(column, '.'), op: testOp, operator, values, origin };
  };
  const isListItem = ({ steps }: Entry): boolean => isListStep(steps.at(-1) ?? 'name');

  if (op === 'in' || op === 'notin') {
    const given = entries.filter((entry) => entry.value !== '' || isListItem(entry));
    const items = given.flatMap((entry): Token<Value>[] => {
      if (entry.value === undefined) {
        return [];
      }
      return typeof entry.value === 'string' && !isListItem(entry)
        ? split(entry, delimiter)
        : [tokenOf(entry)];
    });
    return given[0] === undefined
      ? []
      : [negatedIf(op === 'notin', test('in', items.map(special), given[0]))];
  }
  return entries
    .filter((entry) => entry.value !== '')
    .map((entry) => {
      const value = tokenOf(entry);
      if (entry.value === undefined) {
        throw errorAt(value.origin, 'invalid_value', 'A list goes with "in" or "notin".');
      }
      if (op === 'like') {
        return test(like('contains'), [value], entry);
      }
      if (op !== 'is' && op !== 'not') {
        return test(op as TestOperator, [special(value)], entry);
      }
      // SQL's IS and IS NOT are never unknown.
      return { ...test(op === 'is' ? 'eq' : 'ne', [special(value)], entry), unknownOnNull: false };
    });
}

/** Like Ruby's `split`, it drops empty items at the end. */
function split({ source }: Entry, delimiter: string): Token[] {
  const items = splitToken(wholeOf(source), delimiter);
  return items.slice(0, items.findLastIndex(({ value }) => value !== '') + 1);
}

function special(token: Token<Value>): Token<Value> {
  const value = SPECIAL_VALUES.get(token.value);
  return value === undefined ? token : { ...token, value };
}

function notACondition({ source }: Entry, example: string): Error {
  return errorInName(
    source,
    'syntax',
    `${quote(source.param)} is not a condition such as ${example}.`,
  );
}
