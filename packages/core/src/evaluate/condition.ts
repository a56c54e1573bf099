import type { Comparison, Condition, JsonKind, Leaf } from '../bind/plan.js';
import type { Json } from '../syntax/ast.js';
import { regexpMatcher } from '../text/automaton.js';
import { patternMatcher } from '../text/match-pattern.js';
import { comparatorFor } from '../values/compare.js';
import { encloses, type Network, parseNetwork } from '../values/inet.js';
import type { Scalar } from '../values/types.js';
import { compileSubject, visibleRelated } from './subject.js';

export type Predicate = (item: unknown) => boolean;

const SIGNS: Readonly<Record<Comparison, (sign: number) => boolean>> = {
  eq: (sign) => sign === 0,
  lt: (sign) => sign < 0,
  le: (sign) => sign <= 0,
  gt: (sign) => sign > 0,
  ge: (sign) => sign >= 0,
};

export function compileCondition(condition: Condition): Predicate {
  switch (condition.kind) {
    case 'constant':
      return () => condition.value;
    case 'and':
    case 'or': {
      const tests = condition.args.map(compileCondition);
      const decisive = condition.kind === 'or';
      return (item) => {
        for (const test of tests) {
          if (test(item) === decisive) {
            return decisive;
          }
        }
        return !decisive;
      };
    }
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

function compileLeaf(leaf: Leaf): Predicate {
  const read = compileSubject(leaf.subject);
  const whenPresent =
    <T>(test: (value: T) => boolean): Predicate =>
    (item) => {
      const value = read(item);
      return value !== null && value !== undefined && test(value as T);
    };

  switch (leaf.kind) {
    case 'null':
      return (item) => read(item) === null;
    case 'compare': {
      const { value } = leaf;
      if (leaf.op === 'eq') {
        return (item) => read(item) === value;
      }
      const [compare, holds] = [comparatorFor(leaf.subject.type), SIGNS[leaf.op]];
      return whenPresent((cell: Scalar) => holds(compare(cell, value)));
    }
    case 'in': {
      const values = new Set<unknown>(leaf.values);
      return (item) => values.has(read(item));
    }
    case 'spaces':
      return whenPresent((text: string) => /^ *$/.test(text));
    case 'like':
      return whenPresent(patternMatcher(leaf.pattern, leaf.caseless));
    case 'regexp':
      return whenPresent(regexpMatcher(leaf.regexp));
    case 'some': {
      const test = compileCondition(leaf.where);
      return whenPresent((value) => Array.isArray(value) && value.some(test));
    }
    case 'has':
      return whenPresent((items: Scalar[]) =>
        leaf.values[leaf.all ? 'every' : 'some']((value) => items.includes(value)),
      );
    case 'exists-json':
      return (item) => {
        const json = read(item) as Json | undefined;
        return json !== undefined && (leaf.as === undefined || leaf.as === kindOf(json));
      };
    case 'document':
      return whenPresent((json: Json) =>
        leaf.op === 'contains' ? contains(json, leaf.document) : contains(leaf.document, json),
      );
    case 'network': {
      const given = parseNetwork(leaf.value) as Network;
      const orEqual = leaf.op === 'insideeq' || leaf.op === 'encloseseq';
      return whenPresent((text: string) => {
        const stored = parseNetwork(text) as Network;
        return leaf.op.startsWith('inside')
          ? encloses(given, stored, orEqual)
          : encloses(stored, given, orEqual);
      });
    }
    case 'custom':
      return whenPresent((value) => leaf.operator.test?.(value, ...leaf.args) === true);
    case 'jsonpath':
    case 'fulltext':
      throw new TypeError(
        `The evaluator was given a ${leaf.kind} condition, which it refuses when binding.`,
      );
  }
}

function kindOf(json: Json): JsonKind {
  if (json === null) {
    return 'null';
  }
  return Array.isArray(json) ? 'array' : (typeof json as JsonKind);
}

function contains(outer: Json, inner: Json): boolean {
  if (kindOf(outer) !== kindOf(inner)) {
    return false;
  }
  if (Array.isArray(inner)) {
    return inner.every((part) => (outer as Json[]).some((item) => contains(item, part)));
  }
  if (typeof inner !== 'object' || inner === null) {
    return outer === inner;
  }
  const members = outer as Readonly<Record<string, Json>>;
  return Object.entries(inner).every(
    ([key, part]) => Object.hasOwn(members, key) && contains(members[key] as Json, part),
  );
}
