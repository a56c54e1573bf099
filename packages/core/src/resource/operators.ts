import type { FieldNode } from '../syntax/ast.js';
import type { FieldType } from '../values/types.js';

export type FieldOperator = Exclude<FieldNode['op'], 'custom'> | 'count';

export type Capability = 'matches' | 'network' | 'jsonpath' | 'fulltext';

const EQUALITY = ['eq', 'ne', 'in', 'blank', 'present'] as const;
const ORDER = ['lt', 'le', 'gt', 'ge', 'between'] as const;
const TEXT = [
  'contains',
  'startswith',
  'endswith',
  'like',
  'ieq',
  'icontains',
  'istartswith',
  'iendswith',
  'ilike',
] as const;
const COLLECTION = ['has', 'has_any', 'has_all', 'within', 'any', 'all', 'none', 'count'] as const;
const DOCUMENT = [
  'missing',
  'has_key',
  'has_any_keys',
  'has_all_keys',
  'contains_json',
  'contained_by',
] as const;

const BY_TYPE = {
  string: [...EQUALITY, ...ORDER, ...TEXT],
  integer: [...EQUALITY, ...ORDER],
  decimal: [...EQUALITY, ...ORDER],
  float: [...EQUALITY, ...ORDER],
  boolean: EQUALITY,
  date: [...EQUALITY, ...ORDER],
  datetime: [...EQUALITY, ...ORDER],
  enum: [...EQUALITY, ...TEXT],
  uuid: [...EQUALITY, ...ORDER, ...TEXT],
  inet: EQUALITY,
  array: ['eq', 'ne', ...COLLECTION],
  json: [...EQUALITY, ...ORDER, ...TEXT, ...COLLECTION, ...DOCUMENT],
} as const;

interface CapabilityOperators {
  readonly types: readonly FieldType[];
  readonly operators: readonly FieldOperator[];
}

const BY_CAPABILITY = {
  matches: { types: ['string', 'json'], operators: ['matches'] },
  network: { types: ['inet'], operators: ['inside', 'insideeq', 'encloses', 'encloseseq'] },
  jsonpath: { types: ['json'], operators: ['pathexists', 'pathmatches'] },
  fulltext: { types: ['string'], operators: ['search'] },
} as const;

export const OPERATORS_BY_TYPE: Readonly<Record<FieldType, readonly FieldOperator[]>> = BY_TYPE;
export const CAPABILITIES: Readonly<Record<Capability, CapabilityOperators>> = BY_CAPABILITY;

// The same tables as types, for the typed client.
export type OperatorOfType<Type> = (typeof BY_TYPE)[Type & FieldType][number];
export type OperatorOfCapability<Name> = (typeof BY_CAPABILITY)[Name &
  Capability]['operators'][number];
