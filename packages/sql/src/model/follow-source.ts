// A resource is made from the models of one connection, and a request may come with another tenant's. Its
// relations then lead where the joins of that tenant's models would.
import type { DialectName, Resource } from '@filterspec/core';
import type { Hop, TableDefinition } from '@filterspec/core/backend';
import { asDeclared, inSchema, type Locate, type Location } from '../lower/location.js';
import type { Association, ModelDescription } from './description.js';
import { originOf, type RelationOrigin } from './relation.js';

/** What an adapter knows about the models on the source's side. */
export interface SourceModels<Model> {
  /** The source's own model, if it has one. */
  readonly root: Model | undefined;
  /** The schema of the source's table. */
  readonly schema: string | undefined;
  readonly dialect: DialectName;
  association(owner: Model, name: string): Association<Model> | undefined;
  /** The models of the source's connection whose tables have this name. */
  modelsOf(
    table: string,
  ): readonly { readonly model: Model; readonly schema: string | undefined }[];
}

type Placed = Omit<Location, 'locate'> & { readonly model: unknown };

/** By the source's association, then by the resource's relation. Describing a model takes longer than a request. */
const placed = new WeakMap<object, WeakMap<RelationOrigin, Placed | undefined>>();

/** Locates the hops of `resource` for a source. */
export function followSource<Model>(source: SourceModels<Model>, resource: Resource): Locate {
  const hasMoved = source.schema !== resource.schema;

  const modelOf = (table: string): ReturnType<typeof source.modelsOf>[number] | undefined => {
    const models = source.modelsOf(table);
    const own = models.find(({ schema }) => schema === source.schema);
    return own ?? (models.length === 1 ? models[0] : undefined);
  };

  /** Where a table is that no association leads to. Only one that shares the root's schema can be a tenant's. */
  const schemaOf = (
    table: string,
    declared: string | undefined,
    followsSource = false,
  ): string | null | undefined => {
    if (!hasMoved || declared !== resource.schema) {
      return undefined;
    }
    const known = modelOf(table);
    if (declared === undefined) {
      // A table with no model and no schema may be shared.
      return known === undefined && followsSource ? source.schema : known?.schema;
    }
    // The resource puts it beside the root, so it stays beside the source unless a model has it somewhere else.
    const isElsewhere = known?.schema !== undefined && known.schema !== declared;
    return isElsewhere ? known.schema : (source.schema ?? null);
  };

  const byName = (declared: TableDefinition, followsSource: boolean): TableDefinition => {
    const schema = schemaOf(declared.table, declared.schema, followsSource);
    if (schema === undefined || schema === declared.schema) {
      return declared;
    }
    return inSchema(declared, schema, source.dialect, schemaOf);
  };

  const from =
    (owner: Model | undefined): Locate =>
    (hop: Hop): Location => {
      const origin = originOf(hop.join.table);
      const own =
        origin && owner !== undefined ? source.association(owner, origin.name) : undefined;
      const found = origin && own && placeOnce(own, origin);
      if (found !== undefined) {
        return { table: found.table, link: found.link, locate: from(found.model as Model) };
      }
      const { table, link } = asDeclared(hop);
      const isOwn = own !== undefined && own.native === origin?.association.native;
      if (isOwn && !origin?.leadsElsewhere()) {
        return { table, link, locate: from(own.nativeTarget) };
      }
      // A link table holds the keys of its two sides, so between two models it is the tenant's too.
      const target = isOwn ? own.nativeTarget : modelOf(table.table)?.model;
      return {
        table: byName(table, false),
        link: link && (isOwn ? link : byName(link, target !== undefined)),
        locate: from(target),
      };
    };
  return from(source.root);
}

/** Undefined if the source's association is the resource's own, or leads to something else under the same name. */
function placeOnce(own: Association, origin: RelationOrigin): Placed | undefined {
  if (own.native === undefined || own.native === origin.association.native) {
    return undefined;
  }
  const known = placed.get(own.native) ?? new WeakMap<RelationOrigin, Placed | undefined>();
  placed.set(own.native, known);
  if (!known.has(origin)) {
    known.set(origin, place(own, origin));
  }
  return known.get(origin);
}

function place(own: Association, origin: RelationOrigin): Placed | undefined {
  const target = own.target();
  const link = 'through' in own.join ? own.join.through : undefined;
  if (
    !isCounterpart(target, origin.association.target()) ||
    (link !== undefined) !== 'through' in origin.association.join
  ) {
    return undefined;
  }
  const related = own.counterpartOf?.(origin.related());
  return {
    table: { ...target.table, baseQuery: own.baseQuery(related) },
    link,
    model: target.model,
  };
}

/** Tenants' models differ in their schema, and may also differ in their name or in a prefix of their table. */
function isCounterpart(first: ModelDescription, second: ModelDescription): boolean {
  return first.name === second.name || first.table.table === second.table.table;
}
