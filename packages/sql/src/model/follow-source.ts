// A resource is made from the models of one connection, and a request may come with another
// tenant's. Its relations then lead where the joins of that tenant's models would.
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
  /** The engine of the source's connection. */
  readonly dialect: DialectName;
  /** The association that `owner` has under this name, if any. */
  association(owner: Model, name: string): Association<Model> | undefined;
  /** The models of the source's connection whose tables have this name. */
  modelsOf(
    table: string,
  ): readonly { readonly model: Model; readonly schema: string | undefined }[];
}

/** A resource, and the models that one request comes with. */
interface Route<Model> {
  readonly source: SourceModels<Model>;
  readonly resource: Resource;
}

/** The tables of a hop, and the model that it arrives at. */
type Placed = Omit<Location, 'locate'> & { readonly model: unknown };

/**
 * The results of `place`, by the source's association and then by the resource's relation.
 * Describing a model takes longer than a request, so it is done once.
 */
const placed = new WeakMap<object, WeakMap<RelationOrigin, Placed | undefined>>();

/** A `Target`'s `locate`, by which the relations of `resource` follow the source's models. */
export function followSource<Model>(source: SourceModels<Model>, resource: Resource): Locate {
  return locateFrom({ source, resource }, source.root);
}

/** Locates the hops that start at `owner`, which is undefined for a table that has no model. */
function locateFrom<Model>(route: Route<Model>, owner: Model | undefined): Locate {
  return (hop) => locateHop(route, owner, hop);
}

function locateHop<Model>(route: Route<Model>, owner: Model | undefined, hop: Hop): Location {
  const origin = originOf(hop.join.table);
  if (origin === undefined || owner === undefined) {
    return locateByName(route, hop);
  }
  const own = route.source.association(owner, origin.name);
  if (own === undefined) {
    return locateByName(route, hop);
  }

  // The source is another tenant's, and has its own copy of the association.
  const found = placeOnce(own, origin);
  if (found !== undefined) {
    const locate = locateFrom(route, found.model as Model);
    return { table: found.table, link: found.link, locate };
  }
  if (own.native !== origin.association.native) {
    return locateByName(route, hop);
  }

  // The source has the very association that the resource was made from.
  const { table, link } = asDeclared(hop);
  const locate = locateFrom(route, own.nativeTarget);
  if (origin.leadsElsewhere()) {
    return { table: movedByName(route, table, false), link, locate };
  }
  return { table, link, locate };
}

/** Locates a hop that no association of the source stands for, by the names of its tables. */
function locateByName<Model>(route: Route<Model>, hop: Hop): Location {
  const { table, link } = asDeclared(hop);
  const target = modelOf(route.source, table.table)?.model;
  // A link table holds the keys of its two sides, so between two models it is the tenant's too.
  const linkFollowsSource = target !== undefined;
  return {
    table: movedByName(route, table, false),
    link: link && movedByName(route, link, linkFollowsSource),
    locate: locateFrom(route, target),
  };
}

/** The model of a table: the one in the source's schema, or else the only one. */
function modelOf<Model>(
  source: SourceModels<Model>,
  table: string,
): { readonly model: Model; readonly schema: string | undefined } | undefined {
  const models = source.modelsOf(table);
  const besideSource = models.find(({ schema }) => schema === source.schema);
  if (besideSource !== undefined) {
    return besideSource;
  }
  return models.length === 1 ? models[0] : undefined;
}

/** The table in the schema that `schemaFor` gives it, and likewise those of its `baseQuery`. */
function movedByName<Model>(
  route: Route<Model>,
  declared: TableDefinition,
  followsSource: boolean,
): TableDefinition {
  const schema = schemaFor(route, declared.table, declared.schema, followsSource);
  if (schema === undefined || schema === declared.schema) {
    return declared;
  }
  return inSchema(declared, schema, route.source.dialect, (table, written) =>
    schemaFor(route, table, written, false),
  );
}

/**
 * The schema of a table that no association leads to: null for none, or undefined to leave it as
 * declared. `followsSource` says that the table is the tenant's even if it has no model.
 */
function schemaFor<Model>(
  { source, resource }: Route<Model>,
  table: string,
  declared: string | undefined,
  followsSource: boolean,
): string | null | undefined {
  const sourceHasMoved = source.schema !== resource.schema;
  // Only a table that is declared in the same schema as the root can be a tenant's.
  if (!sourceHasMoved || declared !== resource.schema) {
    return undefined;
  }
  const known = modelOf(source, table);
  if (declared === undefined) {
    if (known !== undefined) {
      return known.schema;
    }
    // A table with no model and no schema may be one that all tenants share.
    return followsSource ? source.schema : undefined;
  }
  // It is declared beside the root, so it stays beside the source unless a model has it elsewhere.
  if (known?.schema !== undefined && known.schema !== declared) {
    return known.schema;
  }
  return source.schema ?? null;
}

/**
 * Where the source's association leads. Undefined if it is the resource's own association, or one
 * that leads to something else under the same name.
 */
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
  if (!isCounterpart(target, origin.association.target())) {
    return undefined;
  }
  const hasLink = link !== undefined;
  const originHasLink = 'through' in origin.association.join;
  if (hasLink !== originHasLink) {
    return undefined;
  }
  const related = own.counterpartOf?.(origin.related());
  return {
    table: { ...target.table, baseQuery: own.baseQuery(related) },
    link,
    model: target.model,
  };
}

/** Whether two tenants' models are the same one. Their names or tables may differ, but not both. */
function isCounterpart(first: ModelDescription, second: ModelDescription): boolean {
  return first.name === second.name || first.table.table === second.table.table;
}
