// Looks things up in the server's description of its resources.
import type { Path } from '@filterspec/core';
import type { Description, FieldDescription, ResourceDescription } from '@filterspec/http';

/** A resource, with the description that its relations refer to. */
export interface Scope {
  readonly description: Description;
  readonly resource: ResourceDescription;
}

/** Where a path leads. */
export interface Found {
  /** The last resource that the path entered. */
  readonly scope: Scope;
  /** The field after the relations. Undefined if the path ends at a relation or a wrong name. */
  readonly field?: FieldDescription | undefined;
  /** How many steps are relations. */
  readonly hops: number;
  /** Whether any of those relations is to-many. */
  readonly many: boolean;
}

/** The resource with this name. Default: the description's first root. */
export function scopeOf(description: Description, name = description.roots[0] as string): Scope {
  return { description, resource: description.resources[name] as ResourceDescription };
}

/** Follows a path's relations as far as they go, and then its field. */
export function follow(start: Scope, path: Path): Found {
  let found: Found = { scope: start, hops: 0, many: false };
  for (const step of path) {
    const { fields, relations } = found.scope.resource;
    const relation = relations.find(({ name }) => name === step);
    if (relation === undefined) {
      return { ...found, field: fields.find(({ name }) => name === step) };
    }
    const scope = scopeOf(start.description, relation.resource);
    found = { scope, hops: found.hops + 1, many: found.many || relation.many };
  }
  return found;
}

/** A resource's fields, with a JSON field as each of its listed paths. */
export function placesOf({ resource }: Scope): FieldDescription[] {
  return resource.fields.flatMap((field) => {
    if (field.paths === undefined) {
      return [field];
    }
    return field.paths.map((path) => ({ ...field, name: `${field.name}.${path}` }));
  });
}

/** The result of `count(…)`, described as a field so that it is offered the same controls. */
export const COUNT: FieldDescription = {
  name: 'count',
  type: 'integer',
  nullable: false,
  sortable: true,
  selectable: false,
  operators: ['eq', 'ne', 'lt', 'le', 'gt', 'ge', 'between', 'in'],
};
