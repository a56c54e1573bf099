// The types of spec/schemas/dataset.schema.json, and data sets as the core's resources and rows.

import {
  defineResource,
  type FieldDefinition,
  type FieldType,
  type RelationDefinition,
  type Resource,
  type ResourceDefinition,
} from '@filterspec/core';
import type { JoinColumns, LinkDefinition } from '@filterspec/core/backend';
import { mapValues } from '../map-values.js';

export type StoredRow = Readonly<Record<string, unknown>>;

export type Column = FieldType | Pick<FieldDefinition, 'type' | 'scale' | 'items'>;

export interface Table {
  readonly columns: Readonly<Record<string, Column>>;
  readonly rows: readonly StoredRow[];
}

/** A `RelationDefinition` that names its resource. */
export type NamedRelation = (
  | { readonly one: string; readonly on: JoinColumns }
  | { readonly many: string; readonly on: JoinColumns }
  | { readonly many: string; readonly through: LinkDefinition }
) & { readonly hidden?: boolean; readonly includable?: boolean };

export interface Dataset {
  readonly tables: Readonly<Record<string, Table>>;
  readonly resources: Readonly<
    Record<
      string,
      Omit<ResourceDefinition, 'relations'> & {
        readonly relations?: Readonly<Record<string, NamedRelation>>;
      }
    >
  >;
}

export interface LoadedResource {
  readonly resource: Resource;
  readonly table: string;
  /** As `evaluate` takes them: keyed by the names of fields and relations. */
  readonly rows: readonly StoredRow[];
}

function lookUp<Value>(record: Readonly<Record<string, Value>>, name: string): Value {
  if (!Object.hasOwn(record, name)) {
    throw new Error(`The data set has no ${JSON.stringify(name)}.`);
  }
  return record[name] as Value;
}

function joins(left: StoredRow, right: StoredRow, columns: JoinColumns): boolean {
  return Object.entries(columns).every(
    ([ours, theirs]) => left[ours] !== null && left[ours] === right[theirs],
  );
}

function byFieldName(row: StoredRow, fields: ResourceDefinition['fields']): StoredRow {
  return mapValues(
    fields,
    (field, name) => row[typeof field === 'string' ? name : (field.column ?? name)],
  );
}

/** Gives a function from a resource's name to the resource and its rows. */
export function loadDataset(dataset: Dataset): (name: string) => LoadedResource {
  const find = (name: string): LoadedResource => lookUp(loaded, name);
  const stored = (table: string): readonly StoredRow[] => lookUp(dataset.tables, table).rows;

  const define = (relation: NamedRelation): RelationDefinition =>
    'one' in relation
      ? { ...relation, one: () => find(relation.one).resource }
      : { ...relation, many: () => find(relation.many).resource };

  const related = (row: StoredRow, relation: NamedRelation): unknown => {
    const { table, rows } = find('one' in relation ? relation.one : relation.many);
    const [sources, columns] =
      'on' in relation
        ? [[row], relation.on]
        : [
            stored(relation.through.table).filter((link) =>
              joins(row, link, relation.through.from),
            ),
            relation.through.to,
          ];
    const found = stored(table).flatMap((other, position) =>
      sources.some((source) => joins(source, other, columns)) ? [rows[position]] : [],
    );
    return 'one' in relation ? (found[0] ?? null) : found;
  };

  const loaded: Record<string, LoadedResource> = mapValues(
    dataset.resources,
    ({ relations = {}, ...definition }) => ({
      resource: defineResource<ResourceDefinition>({
        ...definition,
        relations: mapValues(relations, define),
      }),
      table: definition.table,
      rows: stored(definition.table).map((row) => byFieldName(row, definition.fields)),
    }),
  );

  for (const [name, { table, relations = {} }] of Object.entries(dataset.resources)) {
    stored(table).forEach((row, position) => {
      const links = mapValues(relations, (relation) => related(row, relation));
      Object.assign(find(name).rows[position] as StoredRow, links);
    });
  }
  return find;
}
