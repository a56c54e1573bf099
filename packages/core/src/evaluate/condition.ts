import type { Comparison, Condition, JsonKind, Leaf } from '../bind/plan.js';
import type { Json, NetworkOperator } from '../syntax/ast.js';
import { regexpMatcher } from '../text/automaton.js';
import { patternMatcher } from '../text/match-pattern.js';
import { rulesOf } from '../values/field-types/index.js';
import { encloses, type Network, parseNetwork } from '../values/inet.js';
import type { Scalar } from '../values/types.js';
import { contains, kindOf } from './json.js';
import { compileSubject, type Reader, visibleRelated } from './subject.js';

/** Tests the current item: a row, an element of an array, or a group's cells. */
export type Predicate = (item: unknown) => boolean;

/** Whether a comparison holds, given the sign of comparing the cell with the filter's value. */
const HOLDS: Readonly<Record<Comparison, (sign: number) => boolean>> = {
  eq: (sign) => sign === 0,
  lt: (sign) => sign < 0,
  le: (sign) => sign <= 0,
  gt: (sign) => sign > 0,
  ge: (sign) => sign >= 0,
};

const NETWORK_TESTS: Readonly<
  Record<NetworkOperator, (stored: Network, given: Network) => boolean>
> = {
  inside: (stored, given) => encloses(given, stored, false),
  insideeq: (stored, given) => encloses(given, stored, true),
  encloses: (stored, given) => encloses(stored, given, false),
  encloseseq: (stored, given) => encloses(stored, given, true),
};

/** Turns a condition into a function once, so that testing a row does not walk the plan. */
export function compileCondition(condition: Condition): Predicate {
  switch (condition.kind) {
    case 'constant':
      return () => condition.value;
    case 'and':
      return passesAll(condition.args.map(compileCondition));
    case 'or':
      return passesAny(condition.args.map(compileCondition));
    case 'not': {
      const test = compileCondition(condition.arg);
      return (item) => !test(item);
    }
    case 'exists': {
      const related = visibleRelated(condition.hop);
      const test = compileCondition(condition.where);
      return (item) => related(item).some(test);
    }
    default:
      return compileLeaf(condition);
  }
}

function passesAll(tests: readonly Predicate[]): Predicate {
  return (item) => {
    for (const test of tests) {
      if (!test(item)) {
        return false;
      }
    }
    return true;
  };
}

function passesAny(tests: readonly Predicate[]): Predicate {
  return (item) => {
    for (const test of tests) {
      if (test(item)) {
        return true;
      }
    }
    return false;
  };
}

function compileLeaf(leaf: Leaf): Predicate {
  const read = compileSubject(leaf.subject);
  switch (leaf.kind) {
    case 'null':
      return (item) => read(item) === null;
    case 'compare': {
      const { value } = leaf;
      if (leaf.op === 'eq') {
        return (item) => read(item) === value;
      }
      const { compare } = rulesOf(leaf.subject.type);
      const holds = HOLDS[leaf.op];
      return whenPresent(read, (cell: Scalar) => holds(compare(cell, value)));
    }
    case 'in': {
      const values = new Set<unknown>(leaf.values);
      return (item) => values.has(read(item));
    }
    case 'spaces':
      return whenPresent(read, (text: string) => /^ *$/.test(text));
    case 'like':
      return whenPresent(read, patternMatcher(leaf.pattern, leaf.caseless));
    case 'regexp':
      return whenPresent(read, regexpMatcher(leaf.regexp));
    case 'some': {
      const test = compileCondition(leaf.where);
      return whenPresent(read, (value) => Array.isArray(value) && value.some(test));
    }
    case 'has':
      return whenPresent(read, (items: Scalar[]) => hasValues(items, leaf.values, leaf.all));
    case 'exists-json':
      return (item) => isJsonOfKind(read(item) as Json | undefined, leaf.as);
    case 'document':
      if (leaf.op === 'contains') {
        return whenPresent(read, (json: Json) => contains(json, leaf.document));
      }
      return whenPresent(read, (json: Json) => contains(leaf.document, json));
    case 'network': {
      const given = parseNetwork(leaf.value) as Network;
      const holds = NETWORK_TESTS[leaf.op];
      return whenPresent(read, (text: string) => holds(parseNetwork(text) as Network, given));
    }
    case 'custom':
      return whenPresent(read, (value) => leaf.operator.test?.(value, ...leaf.args) === true);
    case 'jsonpath':
    case 'fulltext':
      throw new TypeError(
        `The evaluator was given a ${leaf.kind} condition, which it refuses when binding.`,
      );
  }
}

/** A predicate that is false for a null or missing value, and asks `test` about any other. */
function whenPresent<Value>(read: Reader, test: (value: Value) => boolean): Predicate {
  return (item) => {
    const value = read(item);
    return value !== null && value !== undefined && test(value as Value);
  };
}

function hasValues(items: readonly Scalar[], values: readonly Scalar[], all: boolean): boolean {
  if (all) {
    return values.every((value) => items.includes(value));
  }
  return values.some((value) => items.includes(value));
}

/** Without a `kind`, any JSON that is not missing will do. */
function isJsonOfKind(json: Json | undefined, kind: JsonKind | undefined): boolean {
  if (json === undefined) {
    return false;
  }
  return kind === undefined || kind === kindOf(json);
}
