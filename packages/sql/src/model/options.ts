// What an application writes to expose a model. docs/resources.md explains each option.
import type { FieldDefinition, ResourceSettings } from '@filterspec/core';
import type { ResourceReference } from '@filterspec/core/backend';

export type FieldOptions<Attribute extends string = string> = Partial<FieldDefinition> & {
  /** The model's attribute, if the field has another name. */
  readonly from?: Attribute;
};

export interface RelationSettings {
  /** The model's association, if the relation has another name. */
  readonly from?: string;
  readonly includable?: boolean;
}

export type RelationOptions =
  | (ModelOptions & RelationSettings)
  | ({ readonly resource: ResourceReference } & RelationSettings)
  | ResourceReference;

export interface ModelOptions<Attribute extends string = string> extends ResourceSettings {
  /** The attributes to expose: their names, or API names with options. */
  readonly fields: readonly Attribute[] | Readonly<Record<string, true | FieldOptions<Attribute>>>;
  readonly relations?: Readonly<Record<string, RelationOptions>>;
  /** Fields that identify a row, in place of the primary key. */
  readonly key?: string | readonly string[];
}
