import type { Capability, FieldType } from '@filterspec/core';

/** A type's name, or its name with an enum's API names. */
export type TypeShape =
  FieldType | { readonly type: FieldType; readonly values?: readonly string[] };

export interface FieldShape {
  readonly type: FieldType;
  /** An enum's API names. */
  readonly values?: readonly string[];
  /** An array's elements. */
  readonly items?: TypeShape;
  /** Default: true, except in the key. */
  readonly nullable?: boolean;
  readonly sortable?: boolean;
  readonly selectable?: boolean;
  /** As `op` names them in the JSON form, with `count` and custom operators. Default: all that suit the type. */
  readonly operators?: readonly string[];
  readonly capabilities?: readonly Capability[];
  /** The only paths into a JSON field, where `*` is any one key or index. */
  readonly paths?: readonly string[];
  /** The type in a response, if filters take another. */
  readonly returns?: TypeShape;
}

export type RelationShape = ({ readonly one: Shape } | { readonly many: Shape }) & {
  readonly includable?: boolean;
};

/**
 * What a resource offers, as a plain type: its definition without tables, columns or functions.
 * `filterspec types` writes these for a server in another repository.
 */
export interface Shape {
  readonly key?: string | readonly string[];
  readonly fields: { readonly [name: string]: FieldType | FieldShape };
  readonly relations?: { readonly [name: string]: RelationShape };
  readonly scopes?: { readonly [name: string]: { readonly args?: readonly TypeShape[] } };
  /** Custom operators. One applies to the fields that list it, and to those of its `types` that list none. */
  readonly operators?: {
    readonly [name: string]: {
      readonly types?: readonly FieldType[];
      readonly args?: readonly TypeShape[];
    };
  };
  readonly group?: boolean | readonly string[];
  readonly aggregate?: boolean | readonly string[];
  readonly facets?: boolean | readonly string[];
  readonly distinct?: boolean | readonly string[];
}
