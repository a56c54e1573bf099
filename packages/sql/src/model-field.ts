// Builds a field from what an ORM knows about an attribute, and from the application's options for it.
import type { EnumValues, FieldDefinition, TransformDefinition } from '@filterspec/core';
import { nearest } from '@filterspec/core/backend';
import type { FieldOptions, ModelDescription } from './model-resource.js';

type Described = Partial<FieldDefinition>;

export function unknownName(model: ModelDescription, kind: string, name: string, known: Iterable<string>): TypeError {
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
  if (options !== true && (typeof options !== 'object' || options === null))
    throw new TypeError(`The field "${name}" takes true or an object of options.`);
  const { from = name, ...own }: FieldOptions = options === true ? {} : options;
  const isOwn = own.sql !== undefined || (own.column !== undefined && !model.attributes.has(from));
  const known = isOwn ? {} : model.attributes.get(from);
  if (known === undefined) throw missing(model, from);
  const definition = combined(known, own.values ? { ...own, values: membersOf(own.values, known) } : own);
  if (definition.type === undefined)
    throw new TypeError(`The type of ${model.name}.${from} is not known. Give the field a "type".`);
  return { name, attribute: isOwn ? undefined : from, definition: { ...definition, type: definition.type } };
}

function missing(model: ModelDescription, name: string): TypeError {
  if (model.virtual.includes(name))
    return new TypeError(`${model.name}.${name} has no column. Give the field a "type" and its "sql".`);
  if (model.associations.has(name)) return new TypeError(`${model.name}.${name} belongs under "relations".`);
  return unknownName(model, 'attribute', name, model.attributes.keys());
}

function combined(known: Described, own: Described): Described {
  if (known.transform !== undefined) {
    const { transform, operators, sortable, ...stored } = known;
    if ('transform' in own) return combined(stored, own);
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
  if (own.type === undefined || own.type === known.type) return { ...known, ...own };
  // What still holds of a column when its field is given another type.
  const { column, nullable, zone } = known;
  const isText = known.type === 'string' && own.type === 'uuid';
  const storage = known.type === 'json' && own.type === 'array' ? 'json' : isText ? 'text' : undefined;
  return { column, nullable, zone, storage, ...own };
}

/** A TypeScript enum also maps its numbers back to names. An enum column holds labels, where MySQL takes a number for a position. */
function membersOf(values: EnumValues, known: Described): EnumValues {
  if (Array.isArray(values)) return values;
  const stored = values as Readonly<Record<string, string | number>>;
  const isReverse = (name: string): boolean => {
    const number = stored[stored[name] as string];
    return typeof stored[name] === 'string' && typeof number === 'number' && String(number) === name;
  };
  const isLabel = known.transform === undefined && (known.type === 'enum' || known.type === 'string');
  const members = Object.entries(stored).filter(([name]) => !isReverse(name));
  return Object.fromEntries(members.map(([name, member]) => [name, isLabel ? String(member) : member]));
}
