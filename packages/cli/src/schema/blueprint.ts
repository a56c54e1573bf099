import {
  defineResource,
  type RelationDefinition,
  type Resource,
  type ResourceDefinition,
} from '@filterspec/core';
import { Failure } from '../failure.js';
import type { Link } from './relations.js';

/** A relation as plain data. */
export type NamedLink = Link & { readonly name: string; readonly hidden: boolean };

/** A resource as plain data, which a child process can be given. */
export interface Blueprint {
  /** All but the relations, which `defineResource` takes as functions. */
  readonly definition: Omit<ResourceDefinition, 'relations'>;
  readonly links: readonly NamedLink[];
}

/** The resources, by the name of the table. Throws a `Failure` if the core refuses one. */
export function buildResources(blueprints: readonly Blueprint[]): Map<string, Resource> {
  const resources = new Map<string, Resource>();
  for (const { definition, links } of blueprints) {
    const relations = Object.fromEntries(
      links.map((link) => [link.name, relationOf(link, resources)]),
    );
    try {
      resources.set(definition.table, defineResource({ ...definition, relations }));
    } catch (error) {
      // What is derived from a schema is valid, so the fault is in the user's config file.
      throw new Failure((error as Error).message);
    }
  }
  return resources;
}

function relationOf(link: NamedLink, resources: ReadonlyMap<string, Resource>): RelationDefinition {
  const { hidden } = link;
  const target = (): Resource => resources.get(link.target) as Resource;
  if ('through' in link) {
    return { many: target, through: link.through, hidden };
  }
  if (link.many) {
    return { many: target, on: link.on, hidden };
  }
  return { one: target, on: link.on, hidden };
}
