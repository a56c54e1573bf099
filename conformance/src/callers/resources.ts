import type { FieldDefinition, Resource, ResourceSettings } from '@filterspec/core';
import type { Packages } from './caller.js';

/** How an application has declared its notes. */
export interface Variant {
  /** `id` is unique only within a tenant. */
  readonly key: 'uid' | 'id';
  readonly guard: 'none' | 'column' | 'relation';
  /** Whether the resource comes from the ORM's model, where it has models. */
  readonly isFromModel: boolean;
}

/** The settings that are the same however the resource is made. */
function settingsFor(
  { core }: Packages,
  { key, guard }: Variant,
): ResourceSettings & { readonly key: string } {
  const guards = {
    none: undefined,
    column: ({ tenant }: { tenant: number }) => core.filter`tenant eq ${tenant}`,
    relation: ({ tenant }: { tenant: number }) => core.filter`owner.tenant eq ${tenant}`,
  };
  return {
    key,
    guard: guards[guard],
    facets: true,
    group: true,
    aggregate: true,
    cursorSecret: 'for generated callers',
  };
}

/** The options for `resourceFromModel` and `resourceFromEntity`. */
export function modelOptionsFor(packages: Packages, variant: Variant): never {
  const options = {
    ...settingsFor(packages, variant),
    fields: {
      id: true,
      title: true,
      grade: true,
      score: true,
      at: true,
      meta: { type: 'json', selectable: false },
    },
    relations: { owner: { fields: ['name'] }, tags: { fields: ['name'] } },
  };
  return options as never;
}

/**
 * The notes as `defineResource` takes them. Without a guard, the resource does not know of the
 * tenant's column.
 */
export function definedNotes(packages: Packages, variant: Variant): Resource {
  const { defineResource } = packages.core;
  const hidden: FieldDefinition = { type: 'integer', hidden: true };
  const owners = defineResource({
    table: 'owners',
    baseQuery: () => 'SELECT * FROM owners WHERE deleted_at IS NULL',
    fields: { id: hidden, name: 'string', tenant: hidden },
  });
  const tags = defineResource({ table: 'tags', fields: { id: hidden, name: 'string' } });
  return defineResource({
    ...settingsFor(packages, variant),
    table: 'notes',
    fields: {
      id: { type: 'integer', nullable: false },
      title: { type: 'string', nullable: false },
      grade: 'integer',
      score: 'float',
      at: 'datetime',
      meta: { type: 'json', selectable: false },
      uid: hidden,
      ...(variant.guard === 'column' ? { tenant: hidden } : {}),
    },
    relations: {
      owner: { one: owners, on: { owner_id: 'id' } },
      tags: {
        many: tags,
        through: { table: 'note_tags', from: { uid: 'note_uid' }, to: { tag_id: 'id' } },
      },
    },
  });
}
