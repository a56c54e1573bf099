import type { RelationDefinition, ResourceDefinition, ResourceReference } from './definition.js';
import { mapValues } from './map-values.js';
import { resolveReference } from './relation.js';
import { checkResource, defineResource, type Resource } from './resource.js';

type Change = (definition: ResourceDefinition) => ResourceDefinition;

/** Each original resource with its copy, so that a cycle of relations closes on the copies. */
type Copies = Map<Resource, Resource>;

/**
 * A changed copy of a resource, in which every path that led back to the original leads to the
 * copy. Otherwise `author.books.title` would reach what a narrowed `books` leaves out. So each
 * resource on the way is copied too, when a relation first leads there.
 */
export function derive(base: Resource, change: Change): Resource {
  checkResource(base);
  const serverView = deriveServerView(base, change);
  return copyResource(base, change(base.definition), serverView, new Map());
}

/**
 * The changed resource as guards and scopes see it. Its relations still lead to the originals, and
 * it keeps the scopes that users lose, since a guard may call them.
 */
function deriveServerView(base: Resource, change: Change): Resource {
  const original = (base.serverView ?? base).definition;
  const changed = change(original);
  return defineResource({ ...changed, scopes: { ...original.scopes, ...changed.scopes } });
}

function copyResource(
  original: Resource,
  definition: ResourceDefinition,
  serverView: Resource,
  copies: Copies,
): Resource {
  const relations = mapValues(definition.relations ?? {}, (relation) => redirect(relation, copies));
  // The relations of a resource hold on to that very object, so it is changed in place.
  const copy = Object.assign(defineResource({ ...definition, relations }), { serverView });
  copies.set(original, copy);
  return copy;
}

function redirect(relation: RelationDefinition, copies: Copies): RelationDefinition {
  if ('one' in relation) {
    return { ...relation, one: () => copyOf(relation.one, copies) };
  }
  return { ...relation, many: () => copyOf(relation.many, copies) };
}

function copyOf(reference: ResourceReference, copies: Copies): Resource {
  const target = resolveReference(reference);
  const known = copies.get(target);
  if (known !== undefined) {
    return known;
  }
  return copyResource(target, target.definition, target.serverView ?? target, copies);
}
