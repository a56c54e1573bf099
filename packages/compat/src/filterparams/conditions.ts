import type { Resource, Value } from '@filterspec/core';
import { append, nearest, quote } from '@filterspec/core/backend';
import { type Entry, isListStep, tokenOf } from '../common/entries.js';
import {
  type Expression,
  junction,
  LIST_OPERATORS,
  negatedIf,
  STATE_OPERATORS,
  type Test,
  type TestOperator,
} from '../common/expression.js';
import { errorInName, keyToken, splitToken, type Token, wholeOf } from '../common/origin.js';
import { badValue, flagOf } from '../common/plain-values.js';
import type { LikeOperators } from '../sql-style/sql-filter.js';

const VALUE_OPERATORS =
  `eq ne lt le gt ge contains startswith endswith like ieq icontains istartswith iendswith ilike
  matches has has_key inside insideeq encloses encloseseq pathexists pathmatches search`.split(
    /\s+/,
  );

const OPERATORS = [...VALUE_OPERATORS, ...LIST_OPERATORS, ...STATE_OPERATORS, 'is'];

const SPELLINGS: ReadonlyMap<string, string> = new Map(
  Object.entries({ neq: 'ne', lte: 'le', gte: 'ge' }),
);

/** One `filter[param][FIELD][OPERATOR][ALIAS]`, with every value given for it. */
interface Parameter {
  readonly field: string;
  readonly operator: string;
  readonly alias: string;
  readonly entries: [Entry, ...Entry[]];
}

/** The condition under each alias. A number after the operator is a list's index, unless `binding` names it. */
export function conditionsByAlias(
  entries: readonly Entry[],
  binding: string,
  resource: Resource,
  like: LikeOperators,
): Map<string, Expression> {
  const named = new Set(binding.match(/[\w.-]+/g));
  const parameters = new Map<string, Parameter>();
  for (const entry of entries) {
    const steps = entry.steps.filter(
      (step, i) => !isListStep(step) || (i === 3 && named.has(step)),
    );
    const [, field, operator = 'eq', alias = field, extra] = steps;
    if (field === undefined || alias === undefined || extra !== undefined) {
      const message = `${quote(entry.source.param)} is not of the form filter[param][FIELD][OPERATOR][ALIAS].`;
      throw errorInName(entry.source, 'syntax', message);
    }
    const key = JSON.stringify([field, operator, alias]);
    const known = parameters.get(key);
    if (known === undefined) {
      parameters.set(key, { field, operator, alias, entries: [entry] });
    } else {
      known.entries.push(entry);
    }
  }
  const tests = new Map<string, Expression[]>();
  for (const parameter of parameters.values()) {
    const condition = junction('and', testsOf(parameter, resource, like)) as Expression;
    append(tests, parameter.alias, condition);
  }
  return new Map([...tests].map(([alias, args]) => [alias, junction('and', args) as Expression]));
}

function testsOf(
  { field, operator: written, entries }: Parameter,
  resource: Resource,
  like: LikeOperators,
): Expression[] {
  const op = (SPELLINGS.get(written.toLowerCase()) ?? written.toLowerCase()) as TestOperator | 'is';
  const test = (testOp: TestOperator, values: readonly Token<Value>[], { source }: Entry): Test => {
    const [path, operator] = [splitToken(keyToken(field, source), '.'), keyToken(written, source)];
    return { kind: 'test', path, op: testOp, operator, values, origin: wholeOf(source).origin };
  };
  const [first] = entries;

  if (!OPERATORS.includes(op)) {
    if (hasOperator(resource, written)) {
      return [test('custom', entries.flatMap(itemsOf), first)];
    }
    const message = `${quote(written)} is not an operator.`;
    throw errorInName(first.source, 'operator_not_allowed', message, nearest(written, OPERATORS));
  }
  if (op !== 'is' && LIST_OPERATORS.includes(op)) {
    const items = entries.flatMap(itemsOf);
    if (op === 'between' && items.length !== 2) {
      throw badValue(first.source, 'two values');
    }
    return [test(op, items, first)];
  }
  return entries.map((entry) => {
    const { source } = entry;
    if (entry.value === undefined) {
      throw badValue(source, 'one value');
    }
    if (op === 'is') {
      const [, not, state] =
        /^(not )?(null|blank|present|missing)$/.exec(source.text.toLowerCase()) ?? [];
      if (state === undefined) {
        throw badValue(source, 'null, blank, present or missing, or "not" and one of them');
      }
      if (state === 'null') {
        return test(not ? 'ne' : 'eq', [{ ...tokenOf(entry), value: null }], entry);
      }
      return negatedIf(not !== undefined, test(state as TestOperator, [], entry));
    }
    if (STATE_OPERATORS.includes(op)) {
      return negatedIf(source.text !== '' && !flagOf(source), test(op, [], entry));
    }
    return test(op === 'like' ? like(op) : op, [tokenOf(entry)], entry);
  });
}

/** Whether an exposed field, here or beyond relations, allows the custom operator. */
function hasOperator(root: Resource, name: string): boolean {
  // The limit on hops ends the search when each lookup of a relation makes a new resource.
  const depths = new Map([[root, 0]]);
  for (const [{ fields, relations }, depth] of depths) {
    if ([...fields.values()].some(({ hidden, operators }) => !hidden && operators.has(name))) {
      return true;
    }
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

/** A value is split at its commas, unless it is one item of a list already. */
function itemsOf(entry: Entry): Token<Value>[] {
  const isItem = entry.source.index !== undefined || entry.steps.at(-1) === '';
  if (entry.value === undefined || (entry.value === '' && !isItem)) {
    return [];
  }
  return typeof entry.value === 'string' && !isItem
    ? splitToken(wholeOf(entry.source), ',')
    : [tokenOf(entry)];
}
