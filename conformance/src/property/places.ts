// What a condition can be about, and which operators are worth trying there.
import type { Operand, ValueType } from '@filterspec/core';
import { JSON_VALUE } from '@filterspec/core/backend';
import { jsonPlaces } from './json-literals.js';
import type { Slot } from './slots.js';
import { isTextOperator } from './text-literals.js';

/**
 * A field, a path inside a JSON field, an element of an array, or a call such as `count(books)`.
 */
export interface Place {
  readonly operand: Operand;
  readonly type: ValueType;
  /** What the data has there. */
  readonly values: readonly unknown[];
  /** Whether it is behind a to-many relation, where a negated operator would be ambiguous. */
  readonly many: boolean;
}

/** The type of a count, or of a year. */
export const INTEGER: ValueType = { type: 'integer', nullable: true };

const AMBIGUOUS_BEHIND_MANY = ['ne', 'all', 'none', 'count'];
const ARRAY_OPERATORS = ['has', 'has_any', 'has_all', 'within', 'any', 'all', 'none', 'count'];
const CONTAINER_OPERATORS = [
  'has_key',
  'has_any_keys',
  'has_all_keys',
  'contains_json',
  'contained_by',
];

/** A field, or for JSON the places inside it. */
export function placesOf({ path, field, values, many }: Slot): Place[] {
  if (field.type !== 'json') {
    // An enum may be stored as numbers, but a filter uses its names.
    const enumNames = field.members && [...field.members.keys()];
    return [{ operand: path, type: field, values: enumNames ?? values, many }];
  }
  return jsonPlaces(values).map((place) => ({
    operand: [...path, ...place.path],
    type: JSON_VALUE,
    values: place.found,
    many,
  }));
}

/** Whether the operator is valid at the place and, in JSON, some value there could match it. */
export function suits(op: string, { type, values, many }: Place, isWholeField: boolean): boolean {
  if (many && AMBIGUOUS_BEHIND_MANY.includes(op)) {
    return false;
  }
  if (type.type !== 'json') {
    return true;
  }
  if (op === 'missing') {
    return !isWholeField;
  }
  if (ARRAY_OPERATORS.includes(op)) {
    return values.some(Array.isArray);
  }
  if (CONTAINER_OPERATORS.includes(op)) {
    return values.some((json) => typeof json === 'object');
  }
  if (isTextOperator(op)) {
    return values.some((json) => typeof json === 'string');
  }
  return values.some((json) => typeof json === 'string' || typeof json === 'number');
}
