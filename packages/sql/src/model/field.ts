// Builds a field from what an ORM knows about an attribute, and from the application's options.

import type { EnumValues, FieldDefinition, TransformDefinition } from '@filterspec/core';
import { membersOf, nearest } from '@filterspec/core/backend';
import { describeMisfit, type Fit, fitOf } from '../columns/fit.js';
import { labelOptions } from '../columns/labels.js';
import type { Described, ModelDescription } from './description.js';
import type { FieldOptions } from './options.js';

/** A field that the application has listed. */
export interface ExposedField {
  readonly name: string;
  /** Undefined if the field has its own `sql` or `column`, and so stands for no attribute. */
  readonly attribute: string | undefined;
  readonly definition: FieldDefinition;
}

/** The error for a name that the model lacks, with the nearest of the `known` names. */
export function unknownName(
  model: ModelDescription,
  kind: string,
  name: string,
  known: Iterable<string>,
): TypeError {
  const [close] = nearest(name, known);
  const suggestion = close === undefined ? '' : ` Did you mean "${close}"?`;
  return new TypeError(`${model.name} has no ${kind} "${name}".${suggestion}`);
}

/** One entry of `fields`. Throws a `TypeError` for an unknown attribute, or a type that is unfit. */
export function modelField(
  model: ModelDescription,
  name: string,
  options: true | FieldOptions,
): ExposedField {
  if (options !== true && (typeof options !== 'object' || options === null)) {
    throw new TypeError(`The field "${name}" takes true or an object of options.`);
  }
  const { from = name, ...own }: FieldOptions = options === true ? {} : options;
  const isOutsideModel =
    own.sql !== undefined || (own.column !== undefined && !model.attributes.has(from));
  const known = isOutsideModel ? {} : model.attributes.get(from);
  if (known === undefined) {
    throw missingAttribute(model, from);
  }
  const holdsLabels =
    known.transform === undefined && (known.type === 'enum' || known.type === 'string');
  if (own.values && holdsLabels) {
    own.values = labelsOf(own.values);
  }
  const definition = combined(known, own);
  if (definition.type === undefined) {
    throw new TypeError(`The type of ${model.name}.${from} is not known. Give the field a "type".`);
  }
  const typed = { ...definition, type: definition.type };
  if (isOutsideModel) {
    return { name, attribute: undefined, definition: typed };
  }
  const isAsDescribed = typed.type === known.type && own.items === undefined;
  const fit = isAsDescribed || typed.column !== known.column ? {} : fitFor(model, from, typed);
  const fitted = { ...typed, ...fit, ...listOptions(known, own) };
  const column = typed.column === known.column ? model.columnTypes?.get(from) : undefined;
  return {
    name,
    attribute: from,
    definition: { ...fitted, ...labelOptions(fitted, known, column) },
  };
}

/** A field that states its `type` and `items` may be older than the model's reading of the list. */
function listOptions(known: Described, own: Described): Fit {
  const isStated = own.type === 'array' && own.items !== undefined && own.storage === undefined;
  return isStated && known.storage === 'csv' ? { inferredStorage: true } : {};
}

/** How an attribute's column serves a type of the application's. Throws if it cannot. */
function fitFor(model: ModelDescription, attribute: string, field: FieldDefinition): Fit {
  const column = model.columnTypes?.get(attribute);
  if (column === undefined) {
    return {};
  }
  const fit = fitOf(field, column);
  if (fit === undefined) {
    const place = `"${field.column ?? attribute}" of "${model.table.table}"`;
    throw new TypeError(describeMisfit(place, field, column));
  }
  return fit;
}

function missingAttribute(model: ModelDescription, name: string): TypeError {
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

/** What the ORM knows about a column, overridden by the application's own options. */
function combined(known: Described, own: Described): Described {
  if (known.transform !== undefined) {
    return combinedWithTransform(known, own);
  }
  if (own.type === undefined || own.type === known.type) {
    return { ...known, ...own };
  }
  // Only these still hold of a column when its field is given another type.
  const { column, nullable, zone } = known;
  return { column, nullable, zone, storage: storageAs(own.type, known), ...own };
}

/** The storage hint for a field of `type` on a column that the ORM gives another type. */
function storageAs(type: Described['type'], column: Described): Described['storage'] {
  if (type === 'array' && column.type === 'json') {
    return column.storage ?? 'json';
  }
  if (type === 'uuid' && column.type === 'string') {
    return 'text';
  }
  if (type === 'time' && column.type === 'string') {
    return 'text';
  }
  return undefined;
}

/** Like `combined`, for a column whose values the ORM converts. */
function combinedWithTransform(known: Described, own: Described): Described {
  const { transform, operators, sortable, ...stored } = known;
  if ('transform' in own) {
    // The application's transform replaces the ORM's, and the limits that came with that.
    return combined(stored, own);
  }
  // The ORM's transformer stays, so these three describe what it gives, and not the column.
  const { type, values, scale, ...rest } = own;
  const { type: inferred, to, from } = transform as TransformDefinition;
  const shownAs = transformedType(inferred, { type, values, scale });
  return { ...known, ...rest, transform: { type: shownAs, to, from } };
}

/** The type that the application states, or else the inferred one with its `values` and `scale`. */
function transformedType(
  inferred: TransformDefinition['type'],
  { type, values, scale }: Described,
): TransformDefinition['type'] {
  if (type !== undefined) {
    return { type, values, scale } as TransformDefinition['type'];
  }
  const base = typeof inferred === 'string' ? { type: inferred } : inferred;
  const refined = { ...base, scale: scale ?? base?.scale };
  if (values) {
    refined.values = values;
  }
  return refined as TransformDefinition['type'];
}

/** The stored values as strings. MySQL would take the number 2 for an enum's second member. */
function labelsOf(values: EnumValues): EnumValues {
  const labels = [...membersOf(values)].map(([name, stored]) => [name, String(stored)] as const);
  // A list stays one, since an object would reorder names such as "10" and "2".
  return Array.isArray(values) ? labels : Object.fromEntries(labels);
}
