import type { Resource } from '@filterspec/core';
import { dottedName, type Token } from '../common/origin.js';
import { memberOf } from '../common/resolve.js';

/**
 * Turns SQL's `table.column` into a native path. On a resource for `tracks`, `tracks.name` becomes
 * `name`, and `albums.title` becomes `album.title` if only that relation leads to `albums`.
 * Any other path stays as it is.
 */
export function qualify(resource: Resource, path: readonly Token[]): readonly Token[] {
  const [table, column] = path;
  if (table === undefined || column === undefined) {
    return path;
  }
  const isExposed = (name: string): boolean => memberOf(resource, name) !== undefined;
  if (isExposed(dottedName(path))) {
    return path;
  }

  // The first name can be both the resource's table and one of its members. It means the table
  // only if the resource has the column.
  const isOwnTable = table.value === resource.table;
  if (isOwnTable && isExposed(column.value)) {
    return path.slice(1);
  }
  if (isExposed(table.value)) {
    return path;
  }
  if (isOwnTable) {
    return path.slice(1);
  }

  const [relation, rival] = [...resource.relations.values()].filter(
    ({ hidden, join }) => !hidden && join().target.table === table.value,
  );
  if (relation === undefined || rival !== undefined) {
    return path;
  }
  return [{ ...table, value: relation.name }, ...path.slice(1)];
}
