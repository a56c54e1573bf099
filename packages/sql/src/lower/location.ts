// With a schema for each tenant, one resource serves them all, and each request's source says where
// the tables are.
import type { DialectName, Resource } from '@filterspec/core';
import type { Hop, TableDefinition } from '@filterspec/core/backend';
import { moveTables, type SchemaOf } from '../caller/move-tables.js';

/** Where the tables of one hop are. */
export interface Location {
  readonly table: TableDefinition;
  readonly link: TableDefinition | undefined;
  /** For the hops that start at `table`. */
  readonly locate: Locate | undefined;
}

/** Finds the tables of a hop, for one request's source. */
export type Locate = (hop: Hop) => Location;

/**
 * The schema of related tables and link tables. A name applies to those that the resources put in
 * the same schema as the root, or like the root in none. A function is asked about each table, and
 * gives undefined to leave it.
 */
export type RelatedSchema =
  string | ((table: string, schema: string | undefined) => string | undefined);

/** The tables where the resources put them. */
export function asDeclared({ join }: Hop): Location {
  return { table: join.table, link: join.link?.table, locate: undefined };
}

/** `locate`, overruled by the option `relatedSchema`. */
export function withRelatedSchema(
  locate: Locate | undefined,
  relatedSchema: RelatedSchema | undefined,
  root: Resource,
  dialect: DialectName,
): Locate | undefined {
  if (relatedSchema === undefined) {
    return locate;
  }
  const schemaOf = (table: string, schema: string | undefined): string | undefined => {
    if (typeof relatedSchema === 'function') {
      return relatedSchema(table, schema);
    }
    return schema === root.schema ? relatedSchema : undefined;
  };
  const isName = typeof relatedSchema === 'string' && relatedSchema !== '';
  if (!isName && typeof relatedSchema !== 'function') {
    throw new TypeError(
      'The option "relatedSchema" takes the name of a schema, or a function that gives one.',
    );
  }

  const move = (declared: TableDefinition, found: TableDefinition): TableDefinition => {
    const schema = schemaOf(declared.table, declared.schema);
    return schema === undefined ? found : inSchema(declared, schema, dialect, schemaOf);
  };
  return (hop) => {
    const declared = asDeclared(hop);
    const found = (locate ?? asDeclared)(hop);
    return {
      table: move(declared.table, found.table),
      link: declared.link && move(declared.link, found.link ?? declared.link),
      locate: withRelatedSchema(found.locate, relatedSchema, root, dialect),
    };
  };
}

/**
 * A table in another schema, or for null in none. Its `baseQuery` moves with it, and `schemaOf`
 * places the other tables of that query.
 */
export function inSchema(
  { table, baseQuery }: TableDefinition,
  schema: string | null,
  dialect: DialectName,
  schemaOf: SchemaOf,
): TableDefinition {
  const movedQuery = (): string | undefined => {
    const query = baseQuery?.();
    if (query === undefined) {
      return undefined;
    }
    return moveTables(query, dialect, (name, written) =>
      name === table ? schema : schemaOf(name, written),
    );
  };
  return { table, schema: schema ?? undefined, baseQuery: movedQuery };
}
