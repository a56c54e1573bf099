// Builds a resource from what an ORM knows about a model, and from the application's allow-list.
import {
  defineResource,
  type FieldDefinition,
  type Guard,
  type RelationDefinition,
  type Resource,
  type ResourceSettings,
} from '@filterspec/core';
import { type JoinColumns, type LinkDefinition, nearest, type TableDefinition } from '@filterspec/core/backend';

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

export interface Association {
  readonly many: boolean;
  readonly target: () => ModelDescription;
  readonly join: { readonly on: JoinColumns } | { readonly through: LinkDefinition };
  readonly baseQuery?: TableDefinition['baseQuery'];
}

export interface ModelDescription {
  readonly name: string;
  readonly table: TableDefinition;
  readonly key: readonly string[];
  /** Each attribute as a field. It has no `type` if the column's is not one of ours. */
  readonly attributes: ReadonlyMap<string, Partial<FieldDefinition>>;
  /** Each throws if it cannot be expressed. */
  readonly associations: ReadonlyMap<string, () => Association>;
}

/** `guards` has the guard of each table on the way here, which a relation back to that table keeps. */
export function resourceFromDescription(
  model: ModelDescription,
  { fields, relations = {}, key, ...settings }: ModelOptions,
  guards: ReadonlyMap<string, Guard> = new Map(),
): Resource {
  const tableId = JSON.stringify([model.table.schema, model.table.table]);
  const guard = settings.guard ?? guards.get(tableId);
  const innerGuards = guard === undefined ? guards : new Map(guards).set(tableId, guard);

  const listed = Array.isArray(fields) ? fields.map((name) => [name, true] as const) : Object.entries(fields ?? {});
  const exposed = listed.map(([name, options]) => exposedField(model, name, options === true ? {} : options));
  const definitions = new Map(exposed.map(({ name, definition }) => [name, definition]));
  const isTaken = (name: string): boolean => definitions.has(name) || Object.hasOwn(relations, name);

  // Guards, scopes, joins and the key can use every other attribute.
  const names = new Map(exposed.map(({ name, attribute }) => [attribute, name]));
  for (const [attribute, definition] of model.attributes) {
    const name = isTaken(attribute) ? `${attribute} (hidden)` : attribute;
    if (definition.type === undefined || names.get(attribute) === attribute) continue;
    definitions.set(name, { ...definition, type: definition.type, hidden: true });
    if (!names.has(attribute)) names.set(attribute, name);
  }

  const related = Object.entries(relations).map(([name, options]) => [
    name,
    exposedRelation(model, name, options, innerGuards),
  ]);
  const hidden = [...model.associations]
    .filter(([name]) => !isTaken(name))
    .flatMap(([name, describe]) => hiddenRelation(name, describe, innerGuards));
  return defineResource({
    ...settings,
    ...model.table,
    guard,
    key: key ?? model.key.map((attribute) => names.get(attribute) ?? attribute),
    fields: Object.fromEntries(definitions),
    relations: Object.fromEntries([...related, ...hidden]),
  });
}

function unknown(model: ModelDescription, kind: string, name: string, known: Iterable<string>): TypeError {
  const [close] = nearest(name, known);
  return new TypeError(
    `${model.name} has no ${kind} "${name}".${close === undefined ? '' : ` Did you mean "${close}"?`}`,
  );
}

function exposedField(
  model: ModelDescription,
  name: string,
  options: FieldOptions,
): { name: string; attribute: string | undefined; definition: FieldDefinition } {
  if (typeof options !== 'object' || options === null)
    throw new TypeError(`The field "${name}" takes true or an object of options.`);
  const { from = name, ...own } = options;
  const isOwn = own.sql !== undefined || (own.column !== undefined && !model.attributes.has(from));
  const known = isOwn ? {} : model.attributes.get(from);
  if (known === undefined) throw unknown(model, 'attribute', from, model.attributes.keys());
  const definition = { ...(own.type === undefined || own.type === known.type ? known : retyped(known, own)), ...own };
  if (definition.type === undefined)
    throw new TypeError(`The type of ${model.name}.${from} is not known. Give the field a "type".`);
  return { name, attribute: isOwn ? undefined : from, definition: { ...definition, type: definition.type } };
}

/** What still holds of a column when its field is given another type. */
function retyped(
  { type, column, nullable, zone }: Partial<FieldDefinition>,
  own: FieldOptions,
): Partial<FieldDefinition> {
  return { column, nullable, zone, storage: type === 'json' && own.type === 'array' ? 'json' : undefined };
}

function relationOf({ many, join, baseQuery }: Association, target: Resource | LazyResource): RelationDefinition {
  return { ...(many ? { many: target } : { one: target }), ...join, baseQuery } as RelationDefinition;
}

function exposedRelation(
  model: ModelDescription,
  name: string,
  input: RelationOptions,
  guards: ReadonlyMap<string, Guard>,
): RelationDefinition {
  const {
    from = name,
    includable,
    ...options
  } = (typeof input === 'function' || 'definition' in input ? { resource: input } : input) as RelationSettings &
    (ModelOptions | { resource: Resource | LazyResource });
  const association = model.associations.get(from)?.();
  if (association === undefined) throw unknown(model, 'association', from, model.associations.keys());
  const target =
    'resource' in options ? options.resource : resourceFromDescription(association.target(), options, guards);
  return { ...relationOf(association, target), includable };
}

function hiddenRelation(
  name: string,
  describe: () => Association,
  guards: ReadonlyMap<string, Guard>,
): [string, RelationDefinition][] {
  let association: Association;
  try {
    association = describe();
  } catch {
    // It is not exposed, and a guard that needs it fails with its name.
    return [];
  }
  return [
    [
      name,
      {
        ...relationOf(association, () => resourceFromDescription(association.target(), { fields: [] }, guards)),
        hidden: true,
      },
    ],
  ];
}
