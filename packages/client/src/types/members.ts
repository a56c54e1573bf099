// Looks up the fields and relations of `R`, which throughout this folder is a `Source`. These types
// read a resource's definition and a plain shape alike, so nothing else has to tell them apart.
//
// The folder's conditional types use a few idioms of TypeScript:
// - `[T] extends [never]` asks whether the union `T` is empty. Without the brackets, the test would
//   run once for each member, and so not at all.
// - `string extends T` asks whether `T` is any string, and not particular ones.
// - `{ [Name in Names]: Test ? Name : never }[Names]` keeps the names that pass a test.
// - `T extends infer Name ? … : never` gives `T` a name, as `const` would.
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

/** Whether `T` is `any`, the only type whose intersection with 1 accepts 0. */
export type IsAny<T> = 0 extends 1 & T ? true : false;

/** An object type without members. */
export type Nothing = Record<never, never>;

/** The items of a list. */
export type Listed<List> = List extends readonly (infer Item)[] ? Item : never;

/** What was passed to `defineResource`. A plain shape is its own definition. */
export type DefinitionOf<R> = Option<R, 'definition', R>;

/** One part of a definition, such as `fields` or `scopes`. It is empty if left out. */
export type Part<R, Name extends string> = Option<DefinitionOf<R>, Name, Nothing>;

/** The names of the members that are not hidden. */
type ExposedName<Members> = keyof {
  [Name in keyof Members as Members[Name] extends { readonly hidden: true } ? never : Name]: 0;
} &
  string;

/** The names of the fields that users may see. */
export type FieldName<R> = ExposedName<Part<R, 'fields'>>;

/** The names of the relations that users may see. */
export type RelationName<R> = ExposedName<Part<R, 'relations'>>;

/**
 * Whether the names are unknown, as for a plain `Resource`. Anything then compiles, and the server
 * checks it.
 */
export type IsUntyped<R> = string extends keyof Part<R, 'fields'> ? true : false;

/** `'string'` is short for `{ type: 'string' }`. */
export type Longhand<Type> = Type extends string ? { type: Type } : Type;

/** A field's definition, always as an object. */
export type FieldOf<R, Name> = Longhand<Part<R, 'fields'>[Name & keyof Part<R, 'fields'>]>;

/** A relation's definition. */
export type RelationOf<R, Name> = Part<R, 'relations'>[Name & keyof Part<R, 'relations'>];

/** Whether a relation is to-many. */
export type IsMany<R, Name> = RelationOf<R, Name> extends { readonly many: unknown } ? true : false;

/**
 * A relation names its target directly, or as `() => target` if resources refer to each other. A
 * function that returns `any` gives an untyped resource.
 */
type ResolvedTarget<Reference> = Reference extends () => infer Target
  ? IsAny<Target> extends true
    ? Resource
    : Target
  : Reference;

/** The resource or shape that a relation leads to. */
export type TargetOf<R, Name> = ResolvedTarget<
  Option<RelationOf<R, Name>, 'one', Option<RelationOf<R, Name>, 'many', never>>
>;

/** Whether an option such as `sortable` is on. It is unless the member sets it to false. */
export type Allows<Member, Name extends string> = Member extends { readonly [_ in Name]: false }
  ? false
  : true;

/** The name of a field's type, such as `'string'`. */
export type TypeName<Field> = Option<Field, 'type', never>;

/** The field as filters see it: with its transform's type, if it has one. */
export type Filtered<Field> = Field extends { readonly transform: { readonly type: infer Type } }
  ? Longhand<Type>
  : Field;

/**
 * The field as responses hold it. A shape says so in `returns`. In a resource, a transform changes
 * the type only if it has `from`; without that, a response has the stored value.
 */
export type Returned<Field> = Field extends { readonly returns: infer Type }
  ? Longhand<Type>
  : Field extends { readonly transform: { readonly from: unknown } }
    ? Filtered<Field>
    : Field;

/** The field names in a `key`, which is one name or a list. */
type KeyName<Key> = Key extends string ? Key : Listed<Key>;

/** A field is nullable unless it is in the key, which is `id` if the resource names none. */
type IsNullableByDefault<R, Name> =
  Name extends KeyName<Option<DefinitionOf<R>, 'key', 'id'>> ? false : true;

/** `null` if the field can be null, and otherwise `never`. */
export type NullOf<R, Name> =
  Option<FieldOf<R, Name>, 'nullable', IsNullableByDefault<R, Name>> extends false ? never : null;
