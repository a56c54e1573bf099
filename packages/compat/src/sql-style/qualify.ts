import type { Resource } from '@filterspec/core';
import type { Token } from '../common/origin.js';
import { memberOf } from '../common/resolve.js';

/** Reads `table.column`, where the table is the resource's own or that of just one exposed relation. */
export function qualify(resource: Resource, path: readonly Token[]): readonly Token[] {
  const [table, column] = path;
  if (table === undefined || column === undefined) {
    return path;
  }
  if (memberOf(resource, path.map(({ value }) => value).join('.')) !== undefined) {
    return path;
  }
  if (table.value === resource.table && memberOf(resource, column.value) !== undefined) {
    return path.slice(1);
  }
  if (memberOf(resource, table.value) !== undefined) {
    return path;
  }
  if (table.value === resource.table) {
    return path.slice(1);
  }
  const [relation, rival] = [...resource.relations.values()].filter(
    ({ hidden, join }) => !hidden && join().target.table === table.value,
  );
  return relation === undefined || rival !== undefined
    ? path
    : [{ ...table, value: relation.name }, ...path.slice(1)];
}
