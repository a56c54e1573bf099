import type { Filter, Json, Path, Value } from '@filterspec/core';
import { JSON_VALUE } from '@filterspec/core/backend';
import fc from 'fast-check';
import { lazyChoice, mostlyFrom, weighted } from './choices.js';
import { documentLiteral, jsonPlaces } from './json-literals.js';
import { scalarLiteral } from './literals.js';
import { INTEGER, type Place } from './places.js';
import { isTextOperator, textLiteral } from './text-literals.js';
import { jsonKey } from './values.js';

const ORDER_OPERATORS = ['lt', 'le', 'gt', 'ge', 'between'];
const ELEMENT_OPERATORS = ['eq', 'ne', 'in', 'lt', 'ge', 'blank'];

/** How many of the places inside a JSON array's elements get conditions. */
const MAX_ELEMENT_PLACES = 4;

/**
 * Well-typed conditions with one operator at one place. Throws a `TypeError` for an operator that
 * has no generator, so that a new one cannot go untested.
 */
export function conditionsAt(op: string, place: Place): fc.Arbitrary<Filter> {
  const { operand: field, type, values } = place;
  const node = (members: object): Filter => ({ op, field, ...members }) as Filter;
  const withValue = (value: Value): Filter => node({ value });
  const withValues = (list: Value[]): Filter => node({ values: list });
  const negatable = (nodes: fc.Arbitrary<Filter>): fc.Arbitrary<Filter> =>
    place.many ? nodes : sometimesNegated(nodes);

  if (isTextOperator(op)) {
    return negatable(textLiteral(op, values).map(withValue));
  }
  switch (op) {
    case 'eq':
    case 'ne':
      // A whole array can be compared only with null.
      if (type.type === 'array') {
        return fc.constant(null).map(withValue);
      }
      return orNull(scalarLiteral(type, values)).map(withValue);
    case 'lt':
    case 'le':
    case 'gt':
    case 'ge':
      return orderedLiteral(place).map(withValue);
    case 'inside':
    case 'insideeq':
    case 'encloses':
    case 'encloseseq':
      return scalarLiteral(type, values).map(withValue);
    case 'in':
      return negatable(listOf(orNull(scalarLiteral(type, values)), 5).map(withValues));
    case 'between':
      return negatable(bounds(place).map(withValues));
    case 'blank':
    case 'present':
    case 'missing':
      return negatable(fc.constant(node({})));
    case 'has':
      if (type.type === 'array') {
        return memberLiteral(place).map(withValue);
      }
      return orNull(memberLiteral(place)).map(withValue);
    case 'has_any':
      return listOf(memberLiteral(place), 4).map(withValues);
    case 'has_all':
      return listOf(memberLiteral(place), 2).map(withValues);
    case 'within':
      return listOf(orNull(memberLiteral(place)), 6).map(withValues);
    case 'any':
    case 'all':
    case 'none':
      return elementConditions(elementOf(place)).map((where) => node({ where }));
    case 'count':
      return countConditions(field as Path);
    case 'has_key':
      return keyLiteral(place).map(withValue);
    case 'has_any_keys':
    case 'has_all_keys':
      return listOf(keyLiteral(place), 2).map(withValues);
    case 'contains_json':
    case 'contained_by':
      return negatable(documentLiteral(op, values as Json[]).map((document) => node({ document })));
    case 'multipleOf': {
      const divisors = fc.integer({ min: -1, max: 4 }).map((divisor) => ({ number: `${divisor}` }));
      return negatable(
        divisors.map((divisor) => node({ op: 'custom', name: op, args: [divisor] })),
      );
    }
    default:
      throw new TypeError(`No generator makes the operator "${op}".`);
  }
}

/** Comparisons of `count(path)` with small numbers. */
export function countConditions(path: Path): fc.Arbitrary<Filter> {
  const place: Place = {
    operand: { fn: 'count', field: path },
    type: INTEGER,
    values: [0, 1, 1, 2, 3],
    many: false,
  };
  const operators = ['eq', 'ne', 'in', ...ORDER_OPERATORS];
  return lazyChoice(operators.map((op) => () => conditionsAt(op, place)));
}

function sometimesNegated(nodes: fc.Arbitrary<Filter>): fc.Arbitrary<Filter> {
  const negated = nodes.map((positive) => ({ ...positive, not: true }) as Filter);
  return weighted([3, nodes], [1, negated]);
}

function orNull(value: fc.Arbitrary<Value>): fc.Arbitrary<Value> {
  return fc.option(value, { freq: 8 });
}

function listOf(value: fc.Arbitrary<Value>, maxLength: number): fc.Arbitrary<Value[]> {
  return weighted([12, fc.array(value, { minLength: 1, maxLength })], [1, fc.constant([])]);
}

/** In JSON, only numbers and strings have an order. */
function orderedLiteral({ type, values }: Place): fc.Arbitrary<Value> {
  const literal = scalarLiteral(type, values);
  if (type.type === 'json') {
    return literal.filter((value) => typeof value !== 'boolean');
  }
  return literal;
}

/** The ends of a `between`. They are mostly in order, since a reversed range matches nothing. */
function bounds(place: Place): fc.Arbitrary<Value[]> {
  const literal = orderedLiteral(place);
  const isJson = place.type.type === 'json';
  const pairs = fc
    .tuple(literal, literal)
    .filter(([low, high]) => !isJson || typeof low === typeof high);
  return weighted([4, pairs.map(roughlySorted)], [1, pairs]);
}

function roughlySorted([first, second]: [Value, Value]): Value[] {
  const isReversed = roughRank(first) > roughRank(second);
  return isReversed ? [second, first] : [first, second];
}

function roughRank(value: Value): number | string {
  if (typeof value === 'object' && value !== null && 'number' in value) {
    return Number(value.number);
  }
  return String(value);
}

/** A value to look for in an array, or among a field's values across a to-many relation. */
function memberLiteral(place: Place): fc.Arbitrary<Value> {
  const isCollection = place.type.type === 'array' || place.type.type === 'json';
  const { type, values } = isCollection ? elementOf(place) : place;
  return scalarLiteral(type, values);
}

function keyLiteral({ values }: Place): fc.Arbitrary<string> {
  const containers = values.filter((json) => typeof json === 'object' && json !== null);
  const storedKeys = containers.flatMap((container) => Object.keys(container));
  return mostlyFrom(storedKeys, jsonKey);
}

/** The `it` of `tags any (it eq 'a')`. */
function elementOf({ type, values }: Place): Place {
  const items = values.filter(Array.isArray).flat();
  return {
    operand: ['it'],
    type: type.items ?? JSON_VALUE,
    values: items.filter((item) => item !== null),
    many: false,
  };
}

function elementConditions(element: Place): fc.Arbitrary<Filter> {
  let places = [element];
  const operators = [...ELEMENT_OPERATORS];
  if (element.type.type !== 'integer') {
    operators.push('startswith', 'icontains');
  }
  if (element.type.type === 'json') {
    operators.push('has', 'has_key', 'contains_json');
    places = jsonPlaces(element.values)
      .slice(0, MAX_ELEMENT_PLACES)
      .map(({ path, found }) => ({ ...element, operand: ['it', ...path], values: found }));
  }
  return lazyChoice(
    places.flatMap((place) => operators.map((op) => () => conditionsAt(op, place))),
  );
}
