import type { Field, Path, Resource } from '@filterspec/core';
import type { DataRow } from './world.js';

/** A path to a field, with the values that the data has there. */
export interface Slot {
  readonly path: Path;
  readonly field: Field;
  /** Without the nulls. */
  readonly values: readonly unknown[];
  /** Whether the path goes through a to-many relation. */
  readonly many: boolean;
}

/** A path to a relation, with the rows at its end. */
export interface Reach {
  readonly path: Path;
  readonly resource: Resource;
  readonly rows: readonly DataRow[];
  /** Whether any step is to-many. */
  readonly many: boolean;
  /** Whether a step before the last is to-many. */
  readonly throughMany: boolean;
}

/** How many relations a generated path can follow. */
export const MAX_HOPS = 2;

/** The resource itself, and everything within `hops` relations of it. */
export function reachesOf(resource: Resource, rows: readonly DataRow[], hops: number): Reach[] {
  const here: Reach = { path: [], resource, rows, many: false, throughMany: false };
  if (hops === 0) {
    return [here];
  }
  const beyond = [...resource.relations.values()]
    .filter(({ hidden }) => !hidden)
    .flatMap(({ name, many, join }) => {
      const related = [...new Set(rows.flatMap((row) => relatedRows(row, name)))];
      return reachesOf(join().target, related, hops - 1).map((reach) => ({
        ...reach,
        path: [name, ...reach.path],
        many: many || reach.many,
        throughMany: reach.throughMany || (many && reach.path.length > 0),
      }));
    });
  return [here, ...beyond];
}

/** The rows of one relation of a row, which holds a list, a single row or nothing there. */
export function relatedRows(row: DataRow, relation: string): DataRow[] {
  const related = (row[relation] ?? []) as DataRow | DataRow[];
  return Array.isArray(related) ? related : [related];
}

/** The exposed fields at the end of a reach. */
export function slotsOf({ path, resource, rows, many }: Reach): Slot[] {
  return [...resource.fields.values()]
    .filter(({ hidden }) => !hidden)
    .map((field) => ({ path: [...path, field.name], field, values: valuesOf(field, rows), many }));
}

/** Whether the field can be grouped by, or be part of a tuple. */
export function isComparable({ field }: Slot): boolean {
  return field.type !== 'array' && field.type !== 'json' && field.type !== 'inet';
}

/** The paths of slots or of reaches. */
export function pathsOf(items: readonly { readonly path: Path }[]): Path[] {
  return items.map(({ path }) => path);
}

function valuesOf(field: Field, rows: readonly DataRow[]): unknown[] {
  const values = rows.map((row) => (field.compute ? field.compute(row) : row[field.name]));
  return values.filter((value) => value !== null);
}
