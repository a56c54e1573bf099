import type { Field, Resource, ValueType } from '@filterspec/core';
import { checkResource, exposedPaths, isResource } from '@filterspec/core/backend';
import { claimName } from './claim-name.js';
import type {
  CallDescription,
  Description,
  FeatureDescription,
  FieldDescription,
  RelationDescription,
  ResourceDescription,
  TypeDescription,
} from './description.js';

/** Describes a resource under `name`, with every resource that users can reach from it. */
export function describeResource(resource: Resource, name = 'root'): Description {
  return describeResources({ [name]: resource });
}

/** Describes resources by name. One that only a relation leads to is named by that path, as in `tracks.album`. */
export function describeResources(roots: Readonly<Record<string, Resource>>): Description {
  if (isResource(roots)) {
    throw new TypeError('Expected resources by name, such as { tracks }.');
  }
  Object.values(roots).forEach(checkResource);
  const queue = Object.entries(roots).map(([name, resource]) => ({ name, resource, depth: 0 }));
  const maxDepth = Math.max(...queue.map(({ resource }) => resource.limits.hops));
  const names = new Map(queue.toReversed().map(({ name, resource }) => [resource, name]));
  const taken = new Set(Object.keys(roots));
  const resources: [string, ResourceDescription][] = [];

  // The queue grows as it is read. The depth ends it when each lookup of a relation makes a new resource.
  for (const { name, resource, depth } of queue) {
    const relations: RelationDescription[] = [];
    for (const relation of resource.relations.values()) {
      if (relation.hidden) {
        continue;
      }
      const { target } = relation.join();
      let targetName = names.get(target);
      if (targetName === undefined) {
        if (depth >= maxDepth) {
          continue;
        }
        targetName = claimName(`${name}.${relation.name}`, taken);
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
    resources.push([name, describeMembers(resource, relations)]);
  }
  return { roots: Object.keys(roots), resources: Object.fromEntries(resources) };
}

function describeMembers(
  resource: Resource,
  relations: readonly RelationDescription[],
): ResourceDescription {
  const fields = [...resource.fields.values()].filter((field) => !field.hidden).map(describeField);
  const feature = (name: 'group' | 'aggregate' | 'facets' | 'distinct'): FeatureDescription => {
    const setting = resource.definition[name] ?? false;
    if (typeof setting === 'boolean') {
      return setting;
    }
    const paths = exposedPaths(resource, setting);
    return paths.length > 0 && paths;
  };
  return {
    key: resource.key.some((field) => field.hidden) ? [] : resource.key.map((field) => field.name),
    fields,
    relations,
    scopes: [...resource.scopes].map(describeCall),
    operators: [...resource.operators]
      .filter(([name]) => fields.some((field) => field.operators.includes(name)))
      .map(describeCall),
    features: {
      search: resource.search.length > 0,
      group: feature('group'),
      aggregate: feature('aggregate'),
      facets: feature('facets'),
      distinct: feature('distinct'),
    },
    limits: { ...resource.limits },
  };
}

function describeField(field: Field): FieldDescription {
  const { name, nullable, sortable, selectable, paths, transform } = field;
  const isOneWay =
    transform !== undefined && transform.from === undefined && transform.api.type !== field.type;
  return {
    name,
    ...describeType(transform?.api ?? field),
    nullable,
    sortable,
    selectable,
    operators: [...field.operators],
    ...(paths && { paths: paths.map((path) => path.join('.')) }),
    ...(isOneWay && selectable && { returns: describeType(field) }),
  };
}

function describeType({ type, members, items, scale }: ValueType): TypeDescription {
  return {
    type,
    ...(members && { values: [...members.keys()] }),
    ...(items && { items: describeType(items) }),
    ...(scale !== undefined && { scale }),
  };
}

function describeCall([name, { args }]: [
  string,
  { readonly args: readonly ValueType[] },
]): CallDescription {
  return { name, args: args.map(describeType) };
}
