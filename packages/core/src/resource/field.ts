import type { FieldType, Transform, ValueType } from '../values/types.js';
import { resolveStorageZone } from '../values/zone.js';
import { checkOptions } from './check-options.js';
import type { FieldDefinition, OperatorDefinition, SqlTemplate } from './definition.js';
import { CAPABILITIES, OPERATORS_BY_TYPE } from './operators.js';
import { resolveItems, resolveType } from './value-type.js';

export interface Field extends ValueType {
  readonly name: string;
  readonly column: string;
  readonly hidden: boolean;
  readonly sortable: boolean;
  readonly selectable: boolean;
  /** The built-in and custom operators that users may apply. */
  readonly operators: ReadonlySet<string>;
  readonly sql: SqlTemplate | undefined;
  readonly compute: ((row: object) => unknown) | undefined;
  readonly leakproof?: boolean | undefined;
  /** `*` stands for any one key or index. */
  readonly paths: readonly (readonly string[])[] | undefined;
  readonly language: string;
}

const OPTIONS =
  'type values scale storage column nullable hidden sortable selectable operators capabilities transform sql compute leakproof items paths zone length collation language';

export function resolveField(
  name: string,
  input: FieldType | FieldDefinition,
  isKey: boolean,
  customOperators: Readonly<Record<string, OperatorDefinition>>,
): Field {
  const definition: FieldDefinition = typeof input === 'string' ? { type: input } : input;
  checkOptions(definition, OPTIONS);
  const { type, members, scale, storage } = resolveType(definition);
  const transform = resolveTransform(definition);
  const language = definition.language ?? 'simple';
  if (!/^[a-z_][\w.]*$/i.test(language)) {
    throw new TypeError(`"${language}" is not a text search configuration.`);
  }
  return {
    name,
    type,
    nullable: definition.nullable ?? !isKey,
    members,
    items: resolveItems(definition),
    scale,
    length: definition.length,
    storage,
    zone: definition.zone === undefined ? undefined : resolveStorageZone(definition.zone),
    collation: definition.collation,
    transform,
    column: definition.column ?? name,
    hidden: definition.hidden ?? false,
    sortable: (definition.sortable ?? true) && type !== 'array' && type !== 'inet',
    selectable: definition.selectable ?? true,
    operators: resolveOperators(definition, transform?.api.type ?? type, customOperators),
    sql: definition.sql,
    compute: definition.compute,
    leakproof: definition.leakproof,
    paths: definition.paths?.map((path) => path.split('.')),
    language,
  };
}

function resolveTransform(definition: FieldDefinition): Transform | undefined {
  const { transform } = definition;
  if (transform === undefined) {
    return undefined;
  }
  if (definition.type === 'array' || definition.type === 'json') {
    throw new TypeError('Only a scalar takes a transform.');
  }
  if (typeof transform === 'function') {
    return { api: resolveType(definition), to: transform, from: undefined };
  }
  checkOptions(transform, 'type to from');
  return { api: resolveType(transform.type ?? definition), to: transform.to, from: transform.from };
}

function resolveOperators(
  definition: FieldDefinition,
  apiType: FieldType,
  customOperators: Readonly<Record<string, OperatorDefinition>>,
): ReadonlySet<string> {
  const { type } = definition;
  const ordinary = [
    ...OPERATORS_BY_TYPE[apiType].filter((operator) => OPERATORS_BY_TYPE[type].includes(operator)),
    ...Object.keys(customOperators).filter((name) => customOperators[name]?.types.includes(type)),
  ];
  const enabled = (definition.capabilities ?? []).flatMap((capability) => {
    if (CAPABILITIES[capability]?.types.includes(type)) {
      return CAPABILITIES[capability].operators;
    }
    throw new TypeError(`The type ${type} has no capability "${capability}".`);
  });
  const possible: readonly string[] = [...ordinary, ...enabled];
  const impossible = definition.operators?.find((operator) => !possible.includes(operator));
  if (impossible !== undefined) {
    throw new TypeError(`"${impossible}" does not suit its type, or needs a capability.`);
  }
  return new Set([...(definition.operators ?? ordinary), ...enabled]);
}
