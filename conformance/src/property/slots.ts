import type { Field, Path, Resource } from '@filterspec/core';
import type { DataRow } from './world.js';

/** A path to a field, with the values that the data has there. */
export interface Slot {
  readonly path: Path;
  readonly field: Field;
  readonly values: readonly unknown[];
  /** Whether the path goes through a to-many relation. */
  readonly many: boolean;
}

/** A path to a relation, with the rows at its end. */
export interface Reach {
  readonly path: Path;
  readonly resource: Resource;
  readonly rows: readonly DataRow[];
  readonly many: boolean;
  /** Whether a step before the last is to-many. */
  readonly throughMany: boolean;
}

/** The resource itself, and everything within `hops` relations of it. */
export function reachesOf(resource: Resource, rows: readonly DataRow[], hops: number): Reach[] {
  const here: Reach = { path: [], resource, rows, many: false, throughMany: false };
  if (hops === 0) {
    return [here];
  }
  const beyond = [...resource.relations.values()]
    .filter(({ hidden }) => !hidden)
    .flatMap(({ name, many, join }) => {
      const related = [...new Set(rows.flatMap((row) => [row[name] ?? []].flat() as DataRow[]))];
      return reachesOf(join().target, related, hops - 1).map((reach) => ({
        ...reach,
        path: [name, ...reach.path],
        many: many || reach.many,
        throughMany: reach.throughMany || (many && reach.path.length > 0),
      }));
    });
  return [here, ...beyond];
}

export function slotsOf({ path, resource, rows, many }: Reach): Slot[] {
  return [...resource.fields.values()]
    .filter(({ hidden }) => !hidden)
    .map((field) => ({
      path: [...path, field.name],
      field,
      values: rows
        .map((row) => (field.compute ? field.compute(row) : row[field.name]))
        .filter((value) => value !== null),
      many,
    }));
}
