import { parseOperands } from '../syntax/parse.js';
import type { Resource } from './resource.js';

/**
 * Those of the paths that lead to a field which users can see. A list such as `facets` can name
 * what is hidden, in this resource or beyond a relation, and a suggestion or an OpenAPI document
 * must not give that name away.
 */
export function exposedPaths(resource: Resource, paths: readonly string[]): string[] {
  return paths.filter((path) => isExposed(resource, path));
}

function isExposed(root: Resource, text: string): boolean {
  const path = root.fields.has(text) ? [text] : parseOperands(text)[0];
  // A call such as `count(tracks)` is not a path.
  if (!Array.isArray(path)) {
    return false;
  }
  let resource = root;
  for (const step of path) {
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
