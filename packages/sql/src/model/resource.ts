// Builds a resource from what an ORM knows about a model, and from the application's allow-list.

import {
  type Collation,
  defineResource,
  type FieldDefinition,
  type RelationDefinition,
  type Resource,
} from '@filterspec/core';
import { collationOptions } from '../columns/collation.js';
import type { ModelDescription } from './description.js';
import { type ExposedField, modelField } from './field.js';
import type { ModelOptions } from './options.js';
import type { Guarded } from './relation.js';
import { exposedRelation, guardedBy, hiddenRelation, MODEL } from './relation.js';

/**
 * A resource that exposes the listed attributes and associations of a described model. The others
 * become hidden, so that guards and scopes can use them. An adapter leaves out `outer`, which is
 * the guarded resources around a relation that is written in place.
 *
 * @throws `TypeError` for a name that the model lacks, an attribute whose type is not known, or a
 * model with no primary key and no `key`.
 */
export function resourceFromDescription(
  model: ModelDescription,
  options: ModelOptions,
  outer: readonly Guarded[] = [],
): Resource {
  if (typeof options?.fields !== 'object' || options.fields === null) {
    throw new TypeError(`A resource of ${model.name} needs "fields": the attributes to expose.`);
  }
  const { fields, relations = {}, key, ...settings } = options;
  if (key === undefined && model.key.length === 0) {
    const advice = 'Give the resource a "key". It is [] if nothing identifies a row.';
    throw new TypeError(`${model.name} has no primary key. ${advice}`);
  }

  const exposed = exposedFields(model, fields);
  const definitions = new Map(exposed.map(({ name, definition }) => [name, definition]));
  const fieldNames = new Map(exposed.map(({ name, attribute }) => [attribute, name]));
  const isTaken = (name: string): boolean =>
    definitions.has(name) || Object.hasOwn(relations, name);
  const draft = { definitions, fieldNames, isTaken };
  addHiddenAttributes(draft, model);

  const inherited = settings.guard === undefined ? guardedBy(outer, model) : undefined;
  if (inherited !== undefined) {
    addFieldsOfGuard(draft, inherited);
  }
  const guard = settings.guard ?? inherited?.guard;
  const guarded = [...outer];
  if (guard !== undefined) {
    guarded.push({ model, guard, fields: definitions, resource: () => resource });
  }

  const listedRelations = Object.entries(relations).map(([name, input]) => [
    name,
    exposedRelation(model, name, input, guarded),
  ]);
  const otherRelations = hiddenRelations(draft, model, guarded);
  Reflect.set(model.table.baseQuery, MODEL, model.model);
  const resource: Resource = defineResource({
    ...settings,
    ...model.table,
    guard,
    key: key ?? model.key.map((attribute) => fieldNames.get(attribute) ?? attribute),
    fields: withCollations(definitions, model, settings.collation),
    relations: Object.fromEntries([...listedRelations, ...otherRelations]),
  });
  return resource;
}

/** The fields of a resource that is being built. */
interface Draft {
  readonly definitions: Map<string, FieldDefinition>;
  /** The name of the field that stands for each attribute. */
  readonly fieldNames: Map<string | undefined, string>;
  /** Whether a field or a listed relation has this name. */
  isTaken(name: string): boolean;
}

function exposedFields(model: ModelDescription, fields: ModelOptions['fields']): ExposedField[] {
  if (Array.isArray(fields)) {
    return fields.map((name) => modelField(model, name, true));
  }
  return Object.entries(fields).map(([name, options]) => modelField(model, name, options));
}

/** Guards, scopes, joins and the key can use every attribute whose type is known. */
function addHiddenAttributes(
  { definitions, fieldNames, isTaken }: Draft,
  model: ModelDescription,
): void {
  for (const [attribute, definition] of model.attributes) {
    const isExposedAsItself = fieldNames.get(attribute) === attribute;
    if (definition.type === undefined || isExposedAsItself) {
      continue;
    }
    const clashes = isTaken(attribute) || model.associations.has(attribute);
    const name = clashes ? `${attribute} (hidden)` : attribute;
    definitions.set(name, { ...definition, type: definition.type, hidden: true });
    if (!fieldNames.has(attribute)) {
      fieldNames.set(attribute, name);
    }
  }
}

/** The fields, of which those that cannot take the resource's collation say so. */
function withCollations(
  definitions: Draft['definitions'],
  { attributes, columnTypes }: ModelDescription,
  collation: Collation | undefined,
): Record<string, FieldDefinition> {
  const attributeOfColumn = new Map([...attributes].map(([name, { column }]) => [column, name]));
  const fields = [...definitions].map(([name, field]) => {
    const attribute = attributeOfColumn.get(field.column ?? name);
    const column = attribute === undefined ? undefined : columnTypes?.get(attribute);
    return [name, { ...field, ...collationOptions(field, column, collation) }];
  });
  return Object.fromEntries(fields);
}

/** An enclosing resource's guard may name fields that only that resource declares. */
function addFieldsOfGuard({ definitions, isTaken }: Draft, { fields }: Guarded): void {
  for (const [name, definition] of fields) {
    if (!isTaken(name)) {
      definitions.set(name, { ...definition, hidden: true });
    }
  }
}

function hiddenRelations(
  { isTaken }: Draft,
  model: ModelDescription,
  guarded: readonly Guarded[],
): Map<string, RelationDefinition> {
  const relations = new Map<string, RelationDefinition>();
  for (const [name, describe] of model.associations) {
    if (isTaken(name)) {
      continue;
    }
    const relation = hiddenRelation(name, describe, guarded);
    if (relation !== undefined) {
      relations.set(name, relation);
    }
  }
  return relations;
}
