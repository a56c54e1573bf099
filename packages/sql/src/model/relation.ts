import type { FieldDefinition, Guard, RelationDefinition, Resource } from '@filterspec/core';
import type { ResourceReference, TableDefinition } from '@filterspec/core/backend';
import type { Association, ModelDescription } from './description.js';
import { unknownName } from './field.js';
import type { ModelOptions, RelationOptions, RelationSettings } from './options.js';
import { resourceFromDescription } from './resource.js';

/** A resource with a guard, which a relation that is written inside it and leads back to its table keeps. */
export interface Guarded {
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
export const MODEL = Symbol.for('filterspec.model');

export function guardedBy(
  outer: readonly Guarded[],
  { table }: ModelDescription,
): Guarded | undefined {
  return outer.findLast(
    ({ model }) => model.table.table === table.table && model.table.schema === table.schema,
  );
}

/** What a relation was made from. Like `MODEL`, it is held on a `baseQuery`. */
export interface RelationOrigin {
  /** The association's name in its model. */
  readonly name: string;
  readonly association: Association;
  /** The model of the related resource, if that was made from one. */
  related(): unknown;
  /** Whether the related resource puts its table in another schema than the association does. */
  leadsElsewhere(): boolean;
}

const ORIGIN = Symbol.for('filterspec.origin');

/** The origin of the relation that leads to `table`, if it was made from a model. */
export function originOf({ baseQuery }: TableDefinition): RelationOrigin | undefined {
  return baseQuery && Reflect.get(baseQuery, ORIGIN);
}

interface Target {
  readonly resource: Resource;
  readonly model: unknown;
  readonly isElsewhere: boolean;
  readonly query: () => string | undefined;
}

function relationOf(
  association: Association,
  reference: ResourceReference,
  name: string,
  from = name,
): RelationDefinition {
  let found: Target | undefined;
  const find = (): Target => {
    if (found !== undefined) {
      return found;
    }
    const resource: Resource | undefined =
      typeof reference === 'function' ? reference() : reference;
    const { table, schema } = association.target().table;
    if (resource?.table !== table) {
      throw new TypeError(`The relation "${name}" needs a resource of the table "${table}".`);
    }
    const model: unknown = resource.baseQuery && Reflect.get(resource.baseQuery, MODEL);
    found = {
      resource,
      model,
      isElsewhere: resource.schema !== schema,
      query: association.baseQuery(model),
    };
    return found;
  };
  const target =
    typeof reference === 'function' ? (): Resource => find().resource : find().resource;
  const baseQuery = (): string | undefined => find().query();
  const origin: RelationOrigin = {
    name: from,
    association,
    related: () => find().model,
    leadsElsewhere: () => find().isElsewhere,
  };
  Reflect.set(baseQuery, ORIGIN, origin);
  return {
    [association.many ? 'many' : 'one']: target,
    ...association.join,
    baseQuery,
  } as RelationDefinition;
}

export function exposedRelation(
  model: ModelDescription,
  name: string,
  input: RelationOptions,
  outer: readonly Guarded[],
): RelationDefinition {
  if (Object(input) !== input) {
    throw new TypeError(
      `The relation "${name}" takes options with "fields", a resource, or a function that gives one.`,
    );
  }
  const {
    from = name,
    includable,
    ...options
  } = (
    typeof input === 'function' || 'definition' in input ? { resource: input } : input
  ) as RelationSettings & (ModelOptions | { resource: ResourceReference });
  const association = model.associations.get(from)?.();
  if (association === undefined) {
    throw unknownName(model, 'association', from, model.associations.keys());
  }
  if (!('resource' in options)) {
    return {
      ...relationOf(
        association,
        resourceFromDescription(association.target(), options, outer),
        name,
        from,
      ),
      includable,
    };
  }
  const ignored = Object.keys(options).find((option) => option !== 'resource');
  if (ignored !== undefined) {
    throw new TypeError(`The relation "${name}" has a resource, so "${ignored}" belongs there.`);
  }
  return { ...relationOf(association, options.resource, name, from), includable };
}

export function hiddenRelation(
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
