import type { Filter, Json, Operand, Path, TextOperator, Value, ValueType } from '@filterspec/core';
import { JSON_VALUE } from '@filterspec/core/backend';
import fc from 'fast-check';
import { lazyChoice, mostlyFrom, weighted } from './choices.js';
import { documentLiteral, jsonPlaces } from './json-literals.js';
import { scalarLiteral } from './literals.js';
import type { Slot } from './slots.js';
import { textLiteral } from './text-literals.js';
import { jsonKey } from './values.js';

/** Something that a condition can be about. */
export interface Place {
  readonly operand: Operand;
  readonly type: ValueType;
  readonly values: readonly unknown[];
  /** A negated operator would be ambiguous here. */
  readonly many: boolean;
}

export const INTEGER: ValueType = { type: 'integer', nullable: true };

const ORDER = ['lt', 'le', 'gt', 'ge', 'between'];
const ELEMENT_OPERATORS = ['eq', 'ne', 'in', 'lt', 'ge', 'blank'];

/** A field, or for JSON the places inside it. */
export function placesOf({ path, field, values, many }: Slot): Place[] {
  if (field.type !== 'json') {
    const names = field.members && [...field.members.keys()];
    return [{ operand: path, type: field, values: names ?? values, many }];
  }
  return jsonPlaces(values).map((place) => ({
    operand: [...path, ...place.path],
    type: JSON_VALUE,
    values: place.found,
    many,
  }));
}

/** Whether the operator is valid at the place and has data there to bite on. */
export function suits(op: string, { type, values, many }: Place, isWholeField: boolean): boolean {
  if (many && ['ne', 'all', 'none', 'count'].includes(op)) {
    return false;
  }
  if (type.type !== 'json') {
    return true;
  }
  if (op === 'missing') {
    return !isWholeField;
  }
  if (/^(?:has|has_any|has_all|within|any|all|none|count)$/.test(op)) {
    return values.some(Array.isArray);
  }
  if (/key|_json|_by/.test(op)) {
    return values.some((json) => typeof json === 'object');
  }
  return values.some(
    (json) =>
      typeof json === 'string' ||
      (!/contains|with|like|ieq|matches/.test(op) && typeof json === 'number'),
  );
}

/** Well-typed conditions with one operator at one place. */
export function conditionsAt(op: string, place: Place): fc.Arbitrary<Filter> {
  const { operand: field, type, values, many } = place;
  const node = (members: object): Filter => ({ op, field, ...members }) as Filter;
  const negatable = (nodes: fc.Arbitrary<Filter>): fc.Arbitrary<Filter> =>
    many
      ? nodes
      : weighted([3, nodes], [1, nodes.map((positive) => ({ ...positive, not: true }) as Filter)]);
  const scalar = scalarLiteral(type, values);
  const literal =
    type.type === 'json' && ORDER.includes(op)
      ? scalar.filter((value) => typeof value !== 'boolean')
      : scalar;
  const orNull = (value: fc.Arbitrary<Value>): fc.Arbitrary<Value> => fc.option(value, { freq: 8 });
  const listOf = (value: fc.Arbitrary<Value>, longest: number): fc.Arbitrary<Value[]> =>
    weighted([12, fc.array(value, { minLength: 1, maxLength: longest })], [1, fc.constant([])]);

  const items = values
    .flatMap((value) => (Array.isArray(value) ? value : []))
    .filter((item) => item !== null);
  const element: Place = {
    operand: ['it'],
    type: type.items ?? JSON_VALUE,
    values: items,
    many: false,
  };
  const isCollection = type.type === 'array' || type.type === 'json';
  const member = isCollection ? scalarLiteral(element.type, items) : scalar;
  const keys = values.flatMap((json) =>
    typeof json === 'object' && json !== null ? Object.keys(json) : [],
  );

  switch (op) {
    case 'eq':
    case 'ne':
      return (type.type === 'array' ? fc.constant(null) : orNull(literal)).map((value) =>
        node({ value }),
      );
    case 'lt':
    case 'le':
    case 'gt':
    case 'ge':
    case 'inside':
    case 'insideeq':
    case 'encloses':
    case 'encloseseq':
      return literal.map((value) => node({ value }));
    case 'in':
      return negatable(listOf(orNull(literal), 5).map((list) => node({ values: list })));
    case 'between': {
      const bounds = fc
        .tuple(literal, literal)
        .filter(([a, b]) => type.type !== 'json' || typeof a === typeof b);
      return negatable(
        weighted([4, bounds.map(roughlySorted)], [1, bounds]).map((pair) => node({ values: pair })),
      );
    }
    case 'blank':
    case 'present':
    case 'missing':
      return negatable(fc.constant(node({})));
    case 'has':
      return (type.type === 'array' ? member : orNull(member)).map((value) => node({ value }));
    case 'has_any':
    case 'has_all':
      return listOf(member, op === 'has_all' ? 2 : 4).map((list) => node({ values: list }));
    case 'within':
      return listOf(orNull(member), 6).map((list) => node({ values: list }));
    case 'any':
    case 'all':
    case 'none':
      return elementConditions(element).map((where) => node({ where }));
    case 'count':
      return countConditions(field as Path);
    case 'has_key':
      return mostlyFrom(keys, jsonKey).map((value) => node({ value }));
    case 'has_any_keys':
    case 'has_all_keys':
      return listOf(mostlyFrom(keys, jsonKey), 2).map((list) => node({ values: list }));
    case 'contains_json':
    case 'contained_by':
      return negatable(documentLiteral(op, values as Json[]).map((document) => node({ document })));
    case 'multipleOf':
      return negatable(
        fc
          .integer({ min: -1, max: 4 })
          .map((divisor) => node({ op: 'custom', name: op, args: [{ number: String(divisor) }] })),
      );
    default:
      if (!/contains|with|like|ieq|matches/.test(op)) {
        throw new TypeError(`No generator makes the operator "${op}".`);
      }
      return negatable(textLiteral(op as TextOperator, values).map((value) => node({ value })));
  }
}

function roughlySorted(pair: [Value, Value]): Value[] {
  const rank = (value: Value): number | string =>
    typeof value === 'object' && value && 'number' in value ? Number(value.number) : String(value);
  return rank(pair[0]) > rank(pair[1]) ? [pair[1], pair[0]] : pair;
}

function elementConditions(element: Place): fc.Arbitrary<Filter> {
  const isJson = element.type.type === 'json';
  const places = isJson
    ? jsonPlaces(element.values)
        .slice(0, 4)
        .map(({ path, found }) => ({ ...element, operand: ['it', ...path], values: found }))
    : [element];
  const nested = isJson ? ['has', 'has_key', 'contains_json'] : [];
  const operators = [
    ...ELEMENT_OPERATORS,
    ...(element.type.type === 'integer' ? [] : ['startswith', 'icontains']),
    ...nested,
  ];
  return lazyChoice(
    places.flatMap((place) => operators.map((op) => () => conditionsAt(op, place))),
  );
}

export function countConditions(path: Path): fc.Arbitrary<Filter> {
  const place: Place = {
    operand: { fn: 'count', field: path },
    type: INTEGER,
    values: [0, 1, 1, 2, 3],
    many: false,
  };
  return lazyChoice(['eq', 'ne', 'in', ...ORDER].map((op) => () => conditionsAt(op, place)));
}
