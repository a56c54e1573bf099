// What a resource offers its users, as plain JSON. It holds nothing about tables, columns or hidden members.
import type { FieldType, Limits } from '@filterspec/core';

export interface TypeDescription {
  readonly type: FieldType;
  /** An enum's API names. */
  readonly values?: readonly string[];
  /** An array's elements. */
  readonly items?: TypeDescription;
  /** Digits after the point of a decimal. */
  readonly scale?: number;
}

export interface FieldDescription extends TypeDescription {
  readonly name: string;
  readonly nullable: boolean;
  readonly sortable: boolean;
  readonly selectable: boolean;
  /** Built-in operators as `op` names them in the JSON form, `count`, and custom operators. */
  readonly operators: readonly string[];
  /** The only paths into a JSON field, where `*` is any one key or index. */
  readonly paths?: readonly string[];
  /** The type in a response, where a one-way transform gives filters another. */
  readonly returns?: TypeDescription;
}

export interface RelationDescription {
  readonly name: string;
  /** A key of `resources`. */
  readonly resource: string;
  readonly many: boolean;
  readonly includable: boolean;
}

/** A scope or a custom operator. */
export interface CallDescription {
  readonly name: string;
  readonly args: readonly TypeDescription[];
}

/** Off, on for every field, or on for the listed paths. */
export type FeatureDescription = boolean | readonly string[];

export interface ResourceDescription {
  /** The fields that identify a row. Empty if one of them is hidden. */
  readonly key: readonly string[];
  readonly fields: readonly FieldDescription[];
  readonly relations: readonly RelationDescription[];
  readonly scopes: readonly CallDescription[];
  readonly operators: readonly CallDescription[];
  readonly features: {
    /** Whether `q` is offered. */
    readonly search: boolean;
    readonly group: FeatureDescription;
    readonly aggregate: FeatureDescription;
    readonly facets: FeatureDescription;
    readonly distinct: FeatureDescription;
  };
  readonly limits: Limits;
}

export interface Description {
  /** The names of the resources that were asked for. */
  readonly roots: readonly string[];
  /** Those, and all that their relations lead to. Relations refer by name, so they can form cycles. */
  readonly resources: Readonly<Record<string, ResourceDescription>>;
}
