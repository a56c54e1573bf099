// Builds a resource from what an ORM knows about a model, and from the application's allow-list.
import {
  defineResource,
  type FieldDefinition,
  type Guard,
  type RelationDefinition,
  type Resource,
  type ResourceSettings,
} from '@filterspec/core';
import type { JoinColumns, LinkDefinition, TableDefinition } from '@filterspec/core/backend';
import { modelField, unknownName } from './model-field.js';

export type FieldOptions<Attribute extends string = string> = Partial<FieldDefinition> & {
  /** The model's attribute, if the field has another name. */
  readonly from?: Attribute;
};

// biome-ignore lint/suspicious/noExplicitAny: a stricter return type makes resources that refer to each other uninferable
type LazyResource = () => any;

export interface RelationSettings {
  /** The model's association, if the relation has another name. */
  readonly from?: string;
  readonly includable?: boolean;
}

export type RelationOptions =
  | (ModelOptions & RelationSettings)
  | ({ readonly resource: Resource | LazyResource } & RelationSettings)
  | Resource
  | LazyResource;

export interface ModelOptions<Attribute extends string = string> extends ResourceSettings {
  /** The attributes to expose: their names, or API names with options. */
  readonly fields: readonly Attribute[] | Readonly<Record<string, true | FieldOptions<Attribute>>>;
  readonly relations?: Readonly<Record<string, RelationOptions>>;
  /** Fields that identify a row, in place of the primary key. */
  readonly key?: string | readonly string[];
}

export interface Association<Model = unknown> {
  readonly many: boolean;
  readonly join: { readonly on: JoinColumns } | { readonly through: LinkDefinition };
  target(): ModelDescription<Model>;
  /** The rows that it can lead to. `related` is the model of the related resource, if that was made from one. */
  baseQuery(related: Model | undefined): NonNullable<TableDefinition['baseQuery']>;
}

export interface ModelDescription<Model = unknown> {
  /** The ORM's own object. */
  readonly model: Model;
  readonly name: string;
  readonly table: TableDefinition & { readonly baseQuery: object };
  readonly key: readonly string[];
  /** Each attribute as a field. It has no `type` if the column's is not one of ours. */
  readonly attributes: ReadonlyMap<string, Partial<FieldDefinition>>;
  /** The attributes that have no column. */
  readonly virtual: readonly string[];
  /** Each throws if it cannot be expressed. */
  readonly associations: ReadonlyMap<string, () => Association<Model>>;
}

/** A resource with a guard, which a relation that is written inside it and leads back to its table keeps. */
interface Guarded {
  readonly model: ModelDescription;
  readonly guard: Guard;
  /** What the guard may name. */
  readonly fields: ReadonlyMap<string, FieldDefinition>;
  readonly resource: () => Resource;
}

/**
 * Holds a resource's model on its `baseQuery`, which extending and narrowing leave as it is.
 * The symbol is registered, since the ESM and the CommonJS build may each have made some resources.
 */
const MODEL = Symbol.for('filterspec.model');

export function resourceFromDescription(
  model: ModelDescription,
  options: ModelOptions,
  outer: readonly Guarded[] = [],
): Resource {
  if (typeof options?.fields !== 'object' || options.fields === null)
    throw new TypeError(`A resource of ${model.name} needs "fields": the attributes to expose.`);
  const { fields, relations = {}, key, ...settings } = options;
  if (key === undefined && model.key.length === 0)
    throw new TypeError(`${model.name} has no primary key. Give the resource a "key".`);

  const listed = Array.isArray(fields) ? fields.map((name) => [name, true] as const) : Object.entries(fields);
  const exposed = listed.map(([name, field]) => modelField(model, name, field));
  const definitions = new Map(exposed.map(({ name, definition }) => [name, definition]));
  const isTaken = (name: string): boolean => definitions.has(name) || Object.hasOwn(relations, name);

  // Guards, scopes, joins and the key can use every other attribute.
  const names = new Map(exposed.map(({ name, attribute }) => [attribute, name]));
  for (const [attribute, definition] of model.attributes) {
    const name = isTaken(attribute) || model.associations.has(attribute) ? `${attribute} (hidden)` : attribute;
    if (definition.type === undefined || names.get(attribute) === attribute) continue;
    definitions.set(name, { ...definition, type: definition.type, hidden: true });
    if (!names.has(attribute)) names.set(attribute, name);
  }

  const inherited = settings.guard === undefined ? guardedBy(outer, model) : undefined;
  for (const [name, definition] of inherited?.fields ?? []) {
    if (!isTaken(name)) definitions.set(name, { ...definition, hidden: true });
  }
  const guard = settings.guard ?? inherited?.guard;
  const guarded =
    guard === undefined ? outer : [...outer, { model, guard, fields: definitions, resource: () => resource }];

  const related = Object.entries(relations).map(([name, input]) => [
    name,
    exposedRelation(model, name, input, guarded),
  ]);
  const hidden = [...model.associations]
    .filter(([name]) => !isTaken(name))
    .flatMap(([name, describe]) => hiddenRelation(name, describe, guarded));
  Reflect.set(model.table.baseQuery, MODEL, model.model);
  const resource: Resource = defineResource({
    ...settings,
    ...model.table,
    guard,
    key: key ?? model.key.map((attribute) => names.get(attribute) ?? attribute),
    fields: Object.fromEntries(definitions),
    relations: Object.fromEntries([...related, ...hidden]),
  });
  return resource;
}

function guardedBy(outer: readonly Guarded[], { table }: ModelDescription): Guarded | undefined {
  return outer.findLast(({ model }) => model.table.table === table.table && model.table.schema === table.schema);
}

function relationOf(association: Association, reference: Resource | LazyResource, name: string): RelationDefinition {
  let found: { readonly resource: Resource; readonly query: () => string | undefined } | undefined;
  const find = (): NonNullable<typeof found> => {
    if (found !== undefined) return found;
    const resource: Resource | undefined = typeof reference === 'function' ? reference() : reference;
    const { table } = association.target().table;
    if (resource?.table !== table)
      throw new TypeError(`The relation "${name}" needs a resource of the table "${table}".`);
    found = { resource, query: association.baseQuery(resource.baseQuery && Reflect.get(resource.baseQuery, MODEL)) };
    return found;
  };
  const target = typeof reference === 'function' ? (): Resource => find().resource : find().resource;
  const baseQuery = (): string | undefined => find().query();
  return { [association.many ? 'many' : 'one']: target, ...association.join, baseQuery } as RelationDefinition;
}

function exposedRelation(
  model: ModelDescription,
  name: string,
  input: RelationOptions,
  outer: readonly Guarded[],
): RelationDefinition {
  if (Object(input) !== input)
    throw new TypeError(
      `The relation "${name}" takes options with "fields", a resource, or a function that gives one.`,
    );
  const {
    from = name,
    includable,
    ...options
  } = (typeof input === 'function' || 'definition' in input ? { resource: input } : input) as RelationSettings &
    (ModelOptions | { resource: Resource | LazyResource });
  const association = model.associations.get(from)?.();
  if (association === undefined) throw unknownName(model, 'association', from, model.associations.keys());
  if (!('resource' in options))
    return {
      ...relationOf(association, resourceFromDescription(association.target(), options, outer), name),
      includable,
    };
  const ignored = Object.keys(options).find((option) => option !== 'resource');
  if (ignored !== undefined)
    throw new TypeError(`The relation "${name}" has a resource, so "${ignored}" belongs there.`);
  return { ...relationOf(association, options.resource, name), includable };
}

function hiddenRelation(
  name: string,
  describe: () => Association,
  outer: readonly Guarded[],
): [string, RelationDefinition][] {
  let association: Association;
  try {
    association = describe();
  } catch {
    // It is not exposed, and a guard that needs it fails with its name.
    return [];
  }
  const target = (): Resource => {
    const related = association.target();
    const guarded = guardedBy(outer, related);
    // A guard that leads back to its own table must meet the same resource there, or it would never end.
    return guarded?.model.name === related.name
      ? guarded.resource()
      : resourceFromDescription(related, { fields: [] }, outer);
  };
  return [[name, { ...relationOf(association, target, name), hidden: true }]];
}
