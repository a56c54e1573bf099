import { parseOperands } from '../syntax/parse.js';
import type { Resource } from './resource.js';

/** A feature's list can name what is hidden, in this resource or beyond a relation. Users must not learn of it. */
export function exposedPaths(resource: Resource, paths: readonly string[]): string[] {
  return paths.filter((path) => isExposed(resource, path));
}

function isExposed(root: Resource, text: string): boolean {
  const path = root.fields.has(text) ? [text] : parseOperands(text)[0];
  let resource = root;
  for (const step of Array.isArray(path) ? path : []) {
    const field = resource.fields.get(step);
    if (field !== undefined) {
      return !field.hidden;
    }
    const relation = resource.relations.get(step);
    if (relation === undefined || relation.hidden) {
      return false;
    }
    resource = relation.join().target;
  }
  return false;
}
