import {
  defineResource,
  type RelationDefinition,
  type Resource,
  type ResourceDefinition,
} from '@filterspec/core';
import { Failure } from '../failure.js';
import type { Link } from './relations.js';

/** A resource as plain data, which a child process can be given. */
export interface Blueprint {
  readonly definition: Omit<ResourceDefinition, 'relations'>;
  readonly links: readonly (readonly [name: string, link: Link & { readonly hidden: boolean }])[];
}

export function buildResources(blueprints: readonly Blueprint[]): Map<string, Resource> {
  const resources = new Map<string, Resource>();
  for (const { definition, links } of blueprints) {
    const relations = links.map(([name, { target, many, ...join }]) => [
      name,
      {
        [many ? 'many' : 'one']: () => resources.get(target),
        ...join,
      } as unknown as RelationDefinition,
    ]);
    try {
      resources.set(
        definition.table,
        defineResource({ ...definition, relations: Object.fromEntries(relations) }),
      );
    } catch (error) {
      // Only a config file can ask for what the core refuses.
      throw new Failure((error as Error).message);
    }
  }
  return resources;
}
