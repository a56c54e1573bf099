import { FIELD_TYPES } from '../values/field-types/index.js';
import type { FieldType, Transform, ValueType } from '../values/types.js';
import { resolveStorageZone } from '../values/zone.js';
import { checkOptions } from './check-options.js';
import { resolveCollation, takesDefault } from './collation.js';
import type { Collation, FieldDefinition, OperatorDefinition, SqlTemplate } from './definition.js';
import { CAPABILITIES, type Capability, operatorsFor } from './operators.js';
import { resolveItems, resolveType } from './value-type.js';

/** A field of a resource: its `FieldDefinition`, checked and with the defaults filled in. */
export interface Field extends ValueType {
  /** Its name in requests and responses. */
  readonly name: string;
  /** Its name in the table. */
  readonly column: string;
  /** Whether only the server may use it. */
  readonly hidden: boolean;
  /** Whether `sort` takes it. Never so for an array or an `inet`. */
  readonly sortable: boolean;
  /** Whether responses may have it. */
  readonly selectable: boolean;
  /** The built-in and custom operators that users may apply. */
  readonly operators: ReadonlySet<string>;
  /** The expression that stands in place of the column, if it is computed. */
  readonly sql: SqlTemplate | undefined;
  /** The same expression for rows in memory. */
  readonly compute: ((row: object) => unknown) | undefined;
  /** Whether its expression is promised to fail on no row. */
  readonly leakproof?: boolean | undefined;
  /**
   * The steps of each usable path into a JSON field, where `*` stands for any one key or index.
   * Undefined if every path is usable.
   */
  readonly paths: readonly (readonly string[])[] | undefined;
  /** The PostgreSQL text search configuration for the `search` operator. */
  readonly language: string;
  /** The field as it was declared before its type changed, for which guards must hold too. */
  readonly formerly?: Field | undefined;
  /** Set if its collation is the resource's default: the field without it, for guards and joins. */
  readonly withoutDefault?: Field | undefined;
  /** Set if its `storage` was inferred: the field without it, for which guards must hold too. */
  readonly withoutStorage?: Field | undefined;
}

const FIELD_OPTIONS = [
  'type',
  'values',
  'order',
  'scale',
  'storage',
  'inferredStorage',
  'column',
  'nullable',
  'hidden',
  'sortable',
  'selectable',
  'operators',
  'capabilities',
  'transform',
  'sql',
  'compute',
  'leakproof',
  'items',
  'paths',
  'zone',
  'length',
  'collation',
  'language',
  'formerly',
];
const TRANSFORM_OPTIONS = ['type', 'to', 'from'];

/** A PostgreSQL text search configuration, such as `english`. It goes into SQL as a literal. */
const CONFIGURATION_NAME = /^[a-z_][\w.]*$/i;

/** Checks the definition of a field and fills in its defaults. Throws a `TypeError`. */
export function resolveField(
  name: string,
  input: FieldType | FieldDefinition,
  isKey: boolean,
  customOperators: Readonly<Record<string, OperatorDefinition>>,
): Field {
  const definition: FieldDefinition = typeof input === 'string' ? { type: input } : input;
  checkOptions(definition, FIELD_OPTIONS);
  const { type, members, labels, order, scale, storage } = resolveType(definition);
  const transform = resolveTransform(definition);
  const language = definition.language ?? 'simple';
  if (!CONFIGURATION_NAME.test(language)) {
    throw new TypeError(`"${language}" is not a text search configuration.`);
  }
  const hasOrder = FIELD_TYPES[type].isSortable;
  return {
    name,
    type,
    nullable: definition.nullable ?? !isKey,
    members,
    labels,
    order,
    items: resolveItems(definition),
    scale,
    length: definition.length,
    storage,
    zone: definition.zone === undefined ? undefined : resolveStorageZone(definition.zone),
    collation: resolveCollation(definition.collation),
    transform,
    column: definition.column ?? name,
    hidden: definition.hidden ?? false,
    sortable: (definition.sortable ?? true) && hasOrder,
    selectable: definition.selectable ?? true,
    operators: resolveOperators(definition, transform?.api.type ?? type, customOperators),
    sql: definition.sql,
    compute: definition.compute,
    leakproof: definition.leakproof,
    paths: definition.paths?.map((path) => path.split('.')),
    language,
    formerly: resolveFormer(name, definition, isKey, customOperators),
    withoutStorage: resolveWithoutStorage(name, definition, isKey, customOperators),
  };
}

/** The field with the default collation of its resource, if it takes that. */
export function withDefaultCollation(
  field: Field,
  input: FieldType | FieldDefinition,
  ofResource: Collation | undefined,
): Field {
  const definition = typeof input === 'string' ? { type: input } : input;
  const collation = resolveCollation(ofResource);
  if (collation === undefined || !takesDefault(definition, collation)) {
    return field;
  }
  return { ...field, collation, withoutDefault: field };
}

function resolveFormer(
  name: string,
  { formerly, column }: FieldDefinition,
  isKey: boolean,
  customOperators: Readonly<Record<string, OperatorDefinition>>,
): Field | undefined {
  if (formerly === undefined) {
    return undefined;
  }
  const definition = typeof formerly === 'string' ? { type: formerly } : formerly;
  return resolveField(name, { column, ...definition }, isKey, customOperators);
}

function resolveWithoutStorage(
  name: string,
  { inferredStorage, storage, ...bare }: FieldDefinition,
  isKey: boolean,
  customOperators: Readonly<Record<string, OperatorDefinition>>,
): Field | undefined {
  if (!inferredStorage || storage === undefined) {
    return undefined;
  }
  return resolveField(name, bare, isKey, customOperators);
}

function resolveTransform(definition: FieldDefinition): Transform | undefined {
  const { transform } = definition;
  if (transform === undefined) {
    return undefined;
  }
  if (FIELD_TYPES[definition.type].isCollection) {
    throw new TypeError('Only a scalar takes a transform.');
  }
  if (typeof transform === 'function') {
    return { api: resolveType(definition), to: transform, from: undefined };
  }
  checkOptions(transform, TRANSFORM_OPTIONS);
  const api = resolveType(transform.type ?? definition);
  if (transform.type !== undefined && api.order !== undefined) {
    throw new TypeError('Sorts run on the stored values, so a transform\'s type takes no "order".');
  }
  return { api, to: transform.to, from: transform.from };
}

/** What the field's `operators` lists, or else all that suit it, and those of its capabilities. */
function resolveOperators(
  definition: FieldDefinition,
  apiType: FieldType,
  customOperators: Readonly<Record<string, OperatorDefinition>>,
): ReadonlySet<string> {
  const { type } = definition;
  const order = definition.order === 'declared' ? definition.order : undefined;
  const capabilities = definition.capabilities ?? [];
  // With a transform, an operator must suit both the type that users see and the column's.
  const builtIn = operatorsFor({ type: apiType, order }).filter((name) =>
    operatorsFor({ type, order }).includes(name),
  );
  const custom = Object.keys(customOperators).filter((name) =>
    customOperators[name]?.types.includes(type),
  );
  const ordinary = [...builtIn, ...custom];
  const enabled = capabilities.flatMap((capability) => operatorsOf(capability, type));

  const possible = [...ordinary, ...enabled];
  const impossible = definition.operators?.find((operator) => !possible.includes(operator));
  if (impossible !== undefined) {
    throw new TypeError(`"${impossible}" does not suit its type, or needs a capability.`);
  }
  const chosen = definition.operators ?? ordinary;
  return new Set([...chosen, ...enabled]);
}

function operatorsOf(capability: Capability, type: FieldType): readonly string[] {
  if (!CAPABILITIES[capability]?.types.includes(type)) {
    throw new TypeError(`The type ${type} has no capability "${capability}".`);
  }
  return CAPABILITIES[capability].operators;
}
