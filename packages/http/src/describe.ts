import type { Resource } from '@filterspec/core';
import { checkResource, isResource } from '@filterspec/core/backend';
import { claimName } from './claim-name.js';
import { describeMembers } from './describe-members.js';
import type { Description, RelationDescription, ResourceDescription } from './description.js';

/** A resource to describe. `depth` is the number of relations between it and a root. */
interface Visit {
  readonly name: string;
  readonly resource: Resource;
  readonly depth: number;
}

/** A breadth-first walk along the relations. */
interface Walk {
  readonly queue: Visit[];
  readonly names: Map<Resource, string>;
  readonly takenNames: Set<string>;
  readonly maxDepth: number;
}

/**
 * Describes what a resource offers its users as plain JSON, with every resource that they can reach
 * from it. Tables, columns and hidden members are left out.
 *
 * @param name - Its key in the description. Default: `root`.
 * @throws `TypeError` if it is not a resource.
 *
 * @example
 * ```ts
 * import { defineResource } from '@filterspec/core';
 * import { describeResource } from '@filterspec/http';
 *
 * const tracks = defineResource({
 *   table: 'track',
 *   fields: { id: 'integer', name: 'string', ownerId: { type: 'integer', hidden: true } },
 * });
 *
 * const { resources } = describeResource(tracks, 'tracks');
 * console.log(resources.tracks?.fields.map((field) => field.name).join(', ')); // id, name
 * ```
 */
export function describeResource(resource: Resource, name = 'root'): Description {
  return describeResources({ [name]: resource });
}

/**
 * Describes several resources by name. One that only a relation leads to is named by that path.
 *
 * @throws `TypeError` unless it is given an object of resources, such as `{ tracks }`.
 *
 * @example
 * ```ts
 * import { defineResource } from '@filterspec/core';
 * import { describeResources } from '@filterspec/http';
 *
 * const albums = defineResource({ table: 'album', fields: { id: 'integer' } });
 * const tracks = defineResource({
 *   table: 'track',
 *   fields: { id: 'integer' },
 *   relations: { album: { one: albums, on: { albumId: 'id' } } },
 * });
 *
 * const { resources } = describeResources({ tracks });
 * console.log(Object.keys(resources).join(', ')); // tracks, tracks.album
 * ```
 */
export function describeResources(roots: Readonly<Record<string, Resource>>): Description {
  if (isResource(roots)) {
    throw new TypeError('Expected resources by name, such as { tracks }.');
  }
  Object.values(roots).forEach(checkResource);
  const walk = startWalk(roots);
  const resources: [string, ResourceDescription][] = [];
  // `describeRelations` adds to the queue while this loop reads it.
  for (const visit of walk.queue) {
    const relations = describeRelations(visit, walk);
    resources.push([visit.name, describeMembers(visit.resource, relations)]);
  }
  return { roots: Object.keys(roots), resources: Object.fromEntries(resources) };
}

function startWalk(roots: Readonly<Record<string, Resource>>): Walk {
  const queue = Object.entries(roots).map(([name, resource]) => ({ name, resource, depth: 0 }));
  const names = new Map<Resource, string>();
  for (const { name, resource } of queue) {
    // If one resource is given under two names, relations refer to it by the first.
    if (!names.has(resource)) {
      names.set(resource, name);
    }
  }
  const maxDepth = Math.max(...queue.map(({ resource }) => resource.limits.hops));
  return { queue, names, takenNames: new Set(Object.keys(roots)), maxDepth };
}

/** Describes a resource's visible relations, and queues each target that is new. */
function describeRelations(
  { name, resource, depth }: Visit,
  { queue, names, takenNames, maxDepth }: Walk,
): RelationDescription[] {
  const relations: RelationDescription[] = [];
  for (const relation of resource.relations.values()) {
    if (relation.hidden) {
      continue;
    }
    const { target } = relation.join();
    let targetName = names.get(target);
    if (targetName === undefined) {
      // No request can go deeper. Without this the walk might not end, since a relation such as
      // `one: () => makeResource()` can lead to a new resource at every step.
      if (depth >= maxDepth) {
        continue;
      }
      targetName = claimName(`${name}.${relation.name}`, takenNames);
      names.set(target, targetName);
      queue.push({ name: targetName, resource: target, depth: depth + 1 });
    }
    relations.push({
      name: relation.name,
      resource: targetName,
      many: relation.many,
      includable: relation.includable,
    });
  }
  return relations;
}
