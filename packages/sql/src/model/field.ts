// Builds a field from what an ORM knows about an attribute, and from the application's options for it.

import type { EnumValues, FieldDefinition, TransformDefinition } from '@filterspec/core';
import { membersOf, nearest } from '@filterspec/core/backend';
import type { Described, ModelDescription } from './description.js';
import type { FieldOptions } from './options.js';

export function unknownName(
  model: ModelDescription,
  kind: string,
  name: string,
  known: Iterable<string>,
): TypeError {
  const [close] = nearest(name, known);
  return new TypeError(
    `${model.name} has no ${kind} "${name}".${close === undefined ? '' : ` Did you mean "${close}"?`}`,
  );
}

export function modelField(
  model: ModelDescription,
  name: string,
  options: true | FieldOptions,
): { name: string; attribute: string | undefined; definition: FieldDefinition } {
  if (options !== true && (typeof options !== 'object' || options === null)) {
    throw new TypeError(`The field "${name}" takes true or an object of options.`);
  }
  const { from = name, ...own }: FieldOptions = options === true ? {} : options;
  const isOwn = own.sql !== undefined || (own.column !== undefined && !model.attributes.has(from));
  const known = isOwn ? {} : model.attributes.get(from);
  if (known === undefined) {
    throw missing(model, from);
  }
  const holdsLabels =
    known.transform === undefined && (known.type === 'enum' || known.type === 'string');
  const definition = combined(
    known,
    own.values && holdsLabels ? { ...own, values: labelsOf(own.values) } : own,
  );
  if (definition.type === undefined) {
    throw new TypeError(`The type of ${model.name}.${from} is not known. Give the field a "type".`);
  }
  return {
    name,
    attribute: isOwn ? undefined : from,
    definition: { ...definition, type: definition.type },
  };
}

function missing(model: ModelDescription, name: string): TypeError {
  if (model.virtual.includes(name)) {
    return new TypeError(
      `${model.name}.${name} has no column. Give the field a "type" and its "sql".`,
    );
  }
  if (model.associations.has(name)) {
    return new TypeError(`${model.name}.${name} belongs under "relations".`);
  }
  return unknownName(model, 'attribute', name, model.attributes.keys());
}

function combined(known: Described, own: Described): Described {
  if (known.transform !== undefined) {
    const { transform, operators, sortable, ...stored } = known;
    if ('transform' in own) {
      return combined(stored, own);
    }
    // The ORM's transformer stays, so a type describes what it gives.
    const { type, values, scale, ...rest } = own;
    const { type: inferred, to, from } = transform as TransformDefinition;
    const base = typeof inferred === 'string' ? { type: inferred } : inferred;
    const api =
      type === undefined
        ? { ...base, ...(values && { values }), scale: scale ?? base?.scale }
        : { type, values, scale };
    return { ...known, ...rest, transform: { type: api as TransformDefinition['type'], to, from } };
  }
  if (own.type === undefined || own.type === known.type) {
    return { ...known, ...own };
  }
  // What still holds of a column when its field is given another type.
  const { column, nullable, zone } = known;
  const isText = known.type === 'string' && own.type === 'uuid';
  const storage =
    known.type === 'json' && own.type === 'array' ? 'json' : isText ? 'text' : undefined;
  return { column, nullable, zone, storage, ...own };
}

/** Labels for a column that holds them. MySQL would take a number for a position in its enum. */
function labelsOf(values: EnumValues): EnumValues {
  return Object.fromEntries([...membersOf(values)].map(([name, stored]) => [name, String(stored)]));
}
