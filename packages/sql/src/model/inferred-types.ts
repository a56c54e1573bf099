// The definition that `defineResource` would have been given, worked out from a model's TypeScript
// types, so that a client can be typed from the resource.
import type { Resource, ResourceDefinition } from '@filterspec/core';

type Present<T> = Exclude<T, null | undefined>;

/** The field type of an array's items, or `never` if an array field cannot hold them. */
type ItemOf<Item> =
  TypeOf<Present<Item>> extends infer Type
    ? Type extends { type: 'json' | 'array' | 'datetime' }
      ? never
      : Type
    : never;

/**
 * The field type for a property's type. Read it as a table in which the first match wins.
 * `0 extends 1 & Value` holds only for `any`. The brackets keep a union such as `'a' | 'b'` whole,
 * so that it becomes one enum.
 */
type TypeOf<Value> = 0 extends 1 & Value
  ? { type: 'json' }
  : [Value] extends [boolean]
    ? { type: 'boolean' }
    : [Value] extends [Date]
      ? { type: 'datetime' }
      : [Value] extends [number]
        ? { type: 'float' }
        : [Value] extends [bigint]
          ? { type: 'integer' }
          : [Value] extends [string]
            ? string extends Value
              ? { type: 'string' }
              : { type: 'enum'; values: readonly (Value & string)[] }
            : [Value] extends [readonly (infer Item)[]]
              ? [ItemOf<Item>] extends [never]
                ? { type: 'json' }
                : { type: 'array'; items: ItemOf<Item> }
              : { type: 'json' };

/** Follows a dotted path into an embedded entity. */
type At<Model, Path> = Path extends keyof Model
  ? Model[Path]
  : Path extends `${infer Head}.${infer Rest}`
    ? Head extends keyof Model
      ? At<Present<Model[Head]>, Rest>
      : unknown
    : unknown;

/** The model's property behind a field or a relation: its `from`, or else its own name. */
type Source<Name, Options> = Options extends { readonly from: infer From } ? From : Name;

/**
 * A property's type does not tell a decimal from a string or an enum from a number, but the options
 * `type`, `values` and `scale` do.
 */
type StatedType<Value, Options> = Options extends { readonly type: unknown }
  ? unknown
  : Options extends { readonly values: unknown }
    ? { type: 'enum' }
    : Options extends { readonly scale: number }
      ? { type: 'decimal' }
      : TypeOf<Present<Value>>;

/** An optional property is left to the default: nullable, except in the key. */
type Nullability<Value> = null extends Value
  ? { nullable: true }
  : undefined extends Value
    ? unknown
    : { nullable: false };

/** One field: what the property's type implies, overridden by the field's options. */
type FieldOf<Value, Options> = Omit<
  StatedType<Value, Options> & Nullability<Value>,
  keyof Options
> &
  Omit<Options, 'from'>;

/** All fields, from a list of attributes or from an object of options. */
type FieldsOf<Model, Fields> = Fields extends readonly (infer Name extends string)[]
  ? { [N in Name]: FieldOf<At<Model, N>, object> }
  : {
      [N in keyof Fields]: FieldOf<
        At<Model, Source<N, Fields[N]>>,
        Fields[N] extends true ? object : Fields[N]
      >;
    };

/** A relation's resource: one given by `resource`, directly or by a function, or else in place. */
type TargetOf<Model, Options> = Options extends { readonly resource: infer Given }
  ? Given
  : Options extends { readonly definition: unknown } | ((...args: never[]) => void)
    ? Options
    : ModelResource<Model, Options>;

/** One relation. `Awaited` unwraps a lazy relation of TypeORM, which is a promise. */
type RelationOf<Value, Options> = (Present<Awaited<Value>> extends readonly (infer Model)[]
  ? { many: TargetOf<Model, Options> }
  : { one: TargetOf<Present<Awaited<Value>>, Options> }) & {
  on: Record<string, string>;
} & (Options extends {
    includable: false;
  }
    ? { includable: false }
    : unknown);

type DefinitionOf<Model, Options> = Omit<
  Options,
  'fields' | 'relations' | 'from' | 'includable'
> & {
  table: string;
  fields: Options extends { readonly fields: infer Fields } ? FieldsOf<Model, Fields> : never;
  relations: Options extends { readonly relations: infer Relations }
    ? { [N in keyof Relations]: RelationOf<At<Model, Source<N, Relations[N]>>, Relations[N]> }
    : Record<never, never>;
};

/** The resource that `Options` make of a model, with the types of its fields and relations. */
export type ModelResource<Model, Options> =
  DefinitionOf<Model, Options> extends infer Definition extends ResourceDefinition
    ? Resource<Definition>
    : Resource;
