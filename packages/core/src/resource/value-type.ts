import type { FieldType, Storage, ValueType } from '../values/types.js';
import type { EnumValues, FieldDefinition, ItemType, TypeDefinition } from './definition.js';
import { OPERATORS_BY_TYPE } from './operators.js';

const STORAGES: Readonly<Partial<Record<FieldType, readonly Storage[]>>> = {
  integer: ['int4'],
  float: ['float4'],
  date: ['text', 'mixed'],
  datetime: ['text', 'iso', 'mixed', 'epoch-ms', 'epoch-s'],
  uuid: ['text'],
  array: ['json'],
};

const ITEM_TYPES: readonly unknown[] = [
  'string',
  'integer',
  'float',
  'boolean',
  'date',
  'enum',
  'uuid',
] satisfies ItemType[];

export function resolveType(input: FieldType | TypeDefinition<FieldType>): ValueType {
  const { type, values, scale, storage }: TypeDefinition<FieldType> =
    typeof input === 'string' ? { type: input } : input;
  if (type === undefined) {
    throw new TypeError('"type" is missing.');
  }
  if (!Object.hasOwn(OPERATORS_BY_TYPE, type)) {
    throw new TypeError(`"${type}" is not a type.`);
  }
  if (storage !== undefined && !STORAGES[type]?.includes(storage)) {
    throw new TypeError(`The type ${type} has no storage "${storage}".`);
  }
  if (scale !== undefined && !(Number.isInteger(scale) && scale >= 0)) {
    throw new TypeError('"scale" is a whole number.');
  }
  if ((type === 'enum') !== (values !== undefined)) {
    throw new TypeError('"values" and the type "enum" go together.');
  }
  const members = values && membersOf(values);
  return { type, nullable: true, members, scale, storage };
}

export function membersOf(values: EnumValues): Map<string, string | number> {
  if (Array.isArray(values)) {
    return new Map(values.map((name) => [name, name]));
  }
  const stored = values as Readonly<Record<string, string | number>>;
  // A numeric TypeScript enum also maps each number back to its name.
  return new Map(
    Object.entries(stored).filter(
      ([name, value]) => typeof value === 'number' || stored[value] !== Number(name),
    ),
  );
}

export function isItemType(type: FieldType | undefined): type is ItemType {
  return ITEM_TYPES.includes(type);
}

export function resolveItems({ type, items }: FieldDefinition): ValueType | undefined {
  if ((type === 'array') !== (items !== undefined)) {
    throw new TypeError('"items" and the type "array" go together.');
  }
  const resolved = items && resolveType(items);
  if (resolved && !isItemType(resolved.type)) {
    throw new TypeError(`An array cannot hold the type ${resolved.type}.`);
  }
  return resolved;
}
