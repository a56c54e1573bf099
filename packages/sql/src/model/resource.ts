// Builds a resource from what an ORM knows about a model, and from the application's allow-list.

import { defineResource, type Resource } from '@filterspec/core';
import type { ModelDescription } from './description.js';
import { modelField } from './field.js';
import type { ModelOptions } from './options.js';
import type { Guarded } from './relation.js';
import { exposedRelation, guardedBy, hiddenRelation, MODEL } from './relation.js';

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
    throw new TypeError(`${model.name} has no primary key. Give the resource a "key".`);
  }

  const listed = Array.isArray(fields)
    ? fields.map((name) => [name, true] as const)
    : Object.entries(fields);
  const exposed = listed.map(([name, field]) => modelField(model, name, field));
  const definitions = new Map(exposed.map(({ name, definition }) => [name, definition]));
  const isTaken = (name: string): boolean =>
    definitions.has(name) || Object.hasOwn(relations, name);

  // Guards, scopes, joins and the key can use every other attribute.
  const names = new Map(exposed.map(({ name, attribute }) => [attribute, name]));
  for (const [attribute, definition] of model.attributes) {
    const name =
      isTaken(attribute) || model.associations.has(attribute) ? `${attribute} (hidden)` : attribute;
    if (definition.type === undefined || names.get(attribute) === attribute) {
      continue;
    }
    definitions.set(name, { ...definition, type: definition.type, hidden: true });
    if (!names.has(attribute)) {
      names.set(attribute, name);
    }
  }

  const inherited = settings.guard === undefined ? guardedBy(outer, model) : undefined;
  for (const [name, definition] of inherited?.fields ?? []) {
    if (!isTaken(name)) {
      definitions.set(name, { ...definition, hidden: true });
    }
  }
  const guard = settings.guard ?? inherited?.guard;
  const guarded =
    guard === undefined
      ? outer
      : [...outer, { model, guard, fields: definitions, resource: () => resource }];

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
