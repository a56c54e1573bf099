import type { RelationDefinition, ResourceDefinition, ResourceReference } from './definition.js';
import { resolveReference } from './relation.js';
import { checkResource, defineResource, type Resource } from './resource.js';

/**
 * A changed copy of a resource, in which every path that led back to the original leads to the copy.
 * Otherwise `author.books.title` would reach what a narrowed `books` leaves out.
 */
export function derive(
  base: Resource,
  change: (definition: ResourceDefinition) => ResourceDefinition,
): Resource {
  checkResource(base);
  const copies = new Map<Resource, Resource>();
  const copy = (
    original: Resource,
    definition: ResourceDefinition,
    serverView: Resource,
  ): Resource => {
    const relations = Object.entries(definition.relations ?? {}).map(
      ([name, relation]): [string, RelationDefinition] => [
        name,
        'one' in relation
          ? { ...relation, one: () => follow(relation.one) }
          : { ...relation, many: () => follow(relation.many) },
      ],
    );
    const resource = Object.assign(
      defineResource({ ...definition, relations: Object.fromEntries(relations) }),
      {
        serverView,
      },
    );
    copies.set(original, resource);
    return resource;
  };
  const follow = (reference: ResourceReference): Resource => {
    const target = resolveReference(reference);
    return copies.get(target) ?? copy(target, target.definition, target.serverView ?? target);
  };

  const original = (base.serverView ?? base).definition;
  const changed = change(original);
  return copy(
    base,
    change(base.definition),
    defineResource({ ...changed, scopes: { ...original.scopes, ...changed.scopes } }),
  );
}
