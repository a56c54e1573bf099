// The meaning of one `filter[param]`. The gem leaves operator names to the application, so here
// they are the native ones.
import type { Resource, Value } from '@filterspec/core';
import { type Entry, tokenOf } from '../common/entries.js';
import {
  type Expression,
  LIST_OPERATORS,
  negatedIf,
  STATE_OPERATORS,
  type Test,
  type TestOperator,
} from '../common/expression.js';
import { keyToken, splitToken, type Token, unknownOperator, wholeOf } from '../common/origin.js';
import { badValue, flagOf } from '../common/plain-values.js';
import type { LikeOperators } from '../sql-style/like.js';

/** One `filter[param][FIELD][OPERATOR][ALIAS]`, with every value given for it. */
export interface Parameter {
  readonly field: string;
  /** As it was written. */
  readonly operator: string;
  readonly alias: string;
  readonly entries: [Entry, ...Entry[]];
}

/** `is` takes a state as its value, as in `[is]=not blank`. */
type Operator = TestOperator | 'is';

/** The operators that take one value. */
const VALUE_OPERATORS: readonly TestOperator[] = [
  'eq',
  'ne',
  'lt',
  'le',
  'gt',
  'ge',
  'contains',
  'startswith',
  'endswith',
  'like',
  'ieq',
  'icontains',
  'istartswith',
  'iendswith',
  'ilike',
  'matches',
  'has',
  'has_key',
  'inside',
  'insideeq',
  'encloses',
  'encloseseq',
  'pathexists',
  'pathmatches',
  'search',
];

const OPERATORS: readonly Operator[] = [
  ...VALUE_OPERATORS,
  ...LIST_OPERATORS,
  ...STATE_OPERATORS,
  'is',
];

const OTHER_SPELLINGS: ReadonlyMap<string, Operator> = new Map([
  ['neq', 'ne'],
  ['lte', 'le'],
  ['gte', 'ge'],
]);

/** The value of `is`. It captures any `not`, and the state. */
const STATE = /^(not )?(null|blank|present|missing)$/;

/** One test for an operator that takes a list, or else one for each value. Throws `FilterError`. */
export function testsOf(
  parameter: Parameter,
  resource: Resource,
  like: LikeOperators,
): Expression[] {
  const { operator, entries } = parameter;
  const [first] = entries;
  const op = builtInOperator(operator);

  if (op === undefined) {
    if (!hasCustomOperator(resource, operator)) {
      throw unknownOperator(keyToken(operator, first.source), OPERATORS);
    }
    return [testOf(parameter, first, 'custom', entries.flatMap(itemsOf))];
  }
  if (op !== 'is' && LIST_OPERATORS.includes(op)) {
    const items = entries.flatMap(itemsOf);
    if (op === 'between' && items.length !== 2) {
      throw badValue(first.source, 'two values');
    }
    return [testOf(parameter, first, op, items)];
  }
  const nativeOp = op === 'like' ? like(op) : op;
  return entries.map((entry) => singleValueTest(parameter, entry, nativeOp));
}

function builtInOperator(written: string): Operator | undefined {
  const name = written.toLowerCase();
  return OTHER_SPELLINGS.get(name) ?? OPERATORS.find((op) => op === name);
}

function singleValueTest(parameter: Parameter, entry: Entry, op: Operator): Expression {
  const { source } = entry;
  const isEmptyList = entry.value === undefined;
  if (isEmptyList) {
    throw badValue(source, 'one value');
  }
  if (op === 'is') {
    return stateTest(parameter, entry);
  }
  if (STATE_OPERATORS.includes(op)) {
    // `[present]=` without a value is the same as `[present]=true`.
    const holds = source.text === '' || flagOf(source);
    return negatedIf(!holds, testOf(parameter, entry, op, []));
  }
  return testOf(parameter, entry, op, [tokenOf(entry)]);
}

/** For `[is]=null`, `[is]=not blank` and the like. */
function stateTest(parameter: Parameter, entry: Entry): Expression {
  const [, not, state] = STATE.exec(entry.source.text.toLowerCase()) ?? [];
  if (state === undefined) {
    throw badValue(entry.source, 'null, blank, present or missing, or "not" and one of them');
  }
  const negated = not !== undefined;
  if (state === 'null') {
    const op = negated ? 'ne' : 'eq';
    return testOf(parameter, entry, op, [{ ...tokenOf(entry), value: null }]);
  }
  return negatedIf(negated, testOf(parameter, entry, state as TestOperator, []));
}

function testOf(
  parameter: Parameter,
  { source }: Entry,
  op: TestOperator,
  values: readonly Token<Value>[],
): Test {
  const path = splitToken(keyToken(parameter.field, source), '.');
  const operator = keyToken(parameter.operator, source);
  return { kind: 'test', path, op, operator, values, origin: wholeOf(source).origin };
}

/** `[in]=a,b` is split at its commas. A value under `[in][]`, or one of several, is not. */
function itemsOf(entry: Entry): Token<Value>[] {
  const { value, source, steps } = entry;
  if (value === undefined) {
    return [];
  }
  const isOneItem = source.index !== undefined || steps.at(-1) === '';
  if (isOneItem || typeof value !== 'string') {
    return [tokenOf(entry)];
  }
  if (value === '') {
    return [];
  }
  return splitToken(wholeOf(source), ',');
}

/** Whether an exposed field allows the custom operator, here or through exposed relations. */
function hasCustomOperator(root: Resource, name: string): boolean {
  // A breadth-first search: a loop over a Map also visits the entries that are added during it.
  const depths = new Map([[root, 0]]);
  for (const [{ fields, relations }, depth] of depths) {
    if ([...fields.values()].some(({ hidden, operators }) => !hidden && operators.has(name))) {
      return true;
    }
    // A relation may build its target anew each time, and then `depths` would never see a repeat.
    if (depth === root.limits.hops) {
      continue;
    }
    for (const { hidden, join } of relations.values()) {
      if (!hidden && !depths.has(join().target)) {
        depths.set(join().target, depth + 1);
      }
    }
  }
  return false;
}
