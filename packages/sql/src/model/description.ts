// What an adapter finds out about a model of its ORM.

import type { FieldDefinition } from '@filterspec/core';
import type { JoinColumns, LinkDefinition, TableDefinition } from '@filterspec/core/backend';
import { isItemType } from '@filterspec/core/backend';

/** A column as a field. It has no `type` if the column's is not one of ours. */
export type Described = Partial<FieldDefinition>;

export interface Association<Model = unknown> {
  readonly many: boolean;
  readonly join: { readonly on: JoinColumns } | { readonly through: LinkDefinition };
  target(): ModelDescription<Model>;
  /** The rows that it can lead to. `related` is the model of the related resource, if that was made from one. */
  baseQuery(related: Model | undefined): NonNullable<TableDefinition['baseQuery']>;
  /** The ORM's own object for it, by which the same association is known again. */
  readonly native?: object;
  /** The model that it leads to. */
  readonly nativeTarget?: Model;
  /** Its own target in the form that `related` has, where that is the same model of another tenant. */
  counterpartOf?(related: Model | undefined): Model | undefined;
}

export interface ModelDescription<Model = unknown> {
  /** The ORM's own object. */
  readonly model: Model;
  readonly name: string;
  readonly table: TableDefinition & { readonly baseQuery: object };
  readonly key: readonly string[];
  readonly attributes: ReadonlyMap<string, Described>;
  /** The attributes that have no column. */
  readonly virtual: readonly string[];
  /** Each throws if it cannot be expressed. */
  readonly associations: ReadonlyMap<string, () => Association<Model>>;
}

/** An array of a described type. It has no `type` if an array cannot hold that one. */
export function arrayOf({ type, values, storage }: Described): Described {
  return isItemType(type) ? { type: 'array', items: { type, values, storage } } : {};
}
