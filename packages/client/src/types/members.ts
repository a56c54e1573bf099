// Reads a resource's definition and a plain shape alike, so that nothing else tells them apart.
import type { Resource } from '@filterspec/core';
import type { Shape } from './shape.js';

/** What a builder is typed from: `typeof resource`, or a plain shape. */
export type Source = Resource | Shape;

/** A property of `T`, or `Default` if `T` does not set it. */
export type Option<T, Name extends string, Default> = T extends {
  readonly [_ in Name]: infer Value;
}
  ? Value
  : Default;

export type Nothing = Record<never, never>;

/** The items of a list. */
export type Listed<List> = List extends readonly (infer Item)[] ? Item : never;

export type DefinitionOf<R> = Option<R, 'definition', R>;

export type Part<R, Name extends string> = Option<DefinitionOf<R>, Name, Nothing>;

type Exposed<Members> = keyof {
  [Name in keyof Members as Members[Name] extends { readonly hidden: true } ? never : Name]: 0;
} &
  string;

export type FieldName<R> = Exposed<Part<R, 'fields'>>;

export type RelationName<R> = Exposed<Part<R, 'relations'>>;

/** Whether the names are unknown, as for a plain `Resource`. Anything then compiles, and the server checks it. */
export type IsUntyped<R> = string extends keyof Part<R, 'fields'> ? true : false;

/** `'string'` is short for `{ type: 'string' }`. */
export type Longhand<Type> = Type extends string ? { type: Type } : Type;

export type FieldOf<R, Name> = Longhand<Part<R, 'fields'>[Name & keyof Part<R, 'fields'>]>;

export type RelationOf<R, Name> = Part<R, 'relations'>[Name & keyof Part<R, 'relations'>];

export type IsMany<R, Name> = RelationOf<R, Name> extends { readonly many: unknown } ? true : false;

type Resolved<Reference> = Reference extends () => infer Target
  ? 0 extends 1 & Target
    ? Resource
    : Target
  : Reference;

export type TargetOf<R, Name> = Resolved<
  Option<RelationOf<R, Name>, 'one', Option<RelationOf<R, Name>, 'many', never>>
>;

/** Whether a field or relation leaves on an option that is on by default. */
export type Allows<Member, Name extends string> = Member extends { readonly [_ in Name]: false }
  ? false
  : true;

export type TypeName<Field> = Option<Field, 'type', never>;

/** The field as filters see it. */
export type Filtered<Field> = Field extends { readonly transform: { readonly type: infer Type } }
  ? Longhand<Type>
  : Field;

/** The field as responses hold it. A transform without `from` leaves the stored value. */
export type Returned<Field> = Field extends { readonly returns: infer Type }
  ? Longhand<Type>
  : Field extends { readonly transform: { readonly from: unknown } }
    ? Filtered<Field>
    : Field;

type KeyName<Key> = Key extends string ? Key : Listed<Key>;

/** `null` if the field can be null, and otherwise `never`. */
export type NullOf<R, Name> =
  Option<
    FieldOf<R, Name>,
    'nullable',
    Name extends KeyName<Option<DefinitionOf<R>, 'key', 'id'>> ? false : true
  > extends false
    ? never
    : null;
