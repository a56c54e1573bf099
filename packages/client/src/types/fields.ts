// The objects that a `where` callback is given.
import type { Filter, Json, NetworkOperator, Path, TextOperator } from '@filterspec/core';
import type {
  FieldName,
  FieldOf,
  Filtered,
  IsMany,
  IsUntyped,
  Listed,
  Nothing,
  Part,
  RelationName,
  Source,
  TargetOf,
  TypeName,
} from './members.js';
import type { OperatorOf } from './operators.js';
import type { Arguments, Input, ItemOf } from './values.js';

declare const NAMES: unique symbol;
declare const MEMBER: unique symbol;

/** A filter that may use these names, so that it cannot be given to a resource that lacks one. */
export type Using<Names> = Filter & { readonly [NAMES]?: Names };

export type NamesOf<R> = FieldName<R> | RelationName<R>;

/** A filter in the JSON form, for the resource `R`. */
export type Condition<R extends Source> = Using<NamesOf<R>>;

/** A field that can be in a tuple. */
export interface TupleMember<Value = unknown, Names = unknown> {
  readonly [MEMBER]: { readonly value: Value; readonly names: Names };
}

// biome-ignore lint/suspicious/noExplicitAny: without a type for the resource, only the server can check a name
export type Untyped = any;

/** Without a condition, it asks whether there is anything. With an undefined one, it is undefined too. */
interface Quantifier<Inner, InnerNames, Names> {
  (where?: (inner: Inner) => Using<InnerNames>): Using<Names>;
  <Result extends Using<InnerNames> | undefined>(
    where: (inner: Inner) => Result,
  ): Using<Names> | undefined;
}

type Comparisons<Value, Result> = { [Name in 'eq' | 'ne']: (value: Value | null) => Result } & {
  [Name in 'lt' | 'le' | 'gt' | 'ge']: (value: Value) => Result;
} & { [Name in 'in' | 'notIn']: (values: readonly (Value | null)[]) => Result } & {
  between: (low: Value, high: Value) => Result;
} & { [Name in 'isNull' | 'isNotNull' | 'isBlank' | 'isPresent' | 'isMissing']: () => Result };

type Searches<Result> = {
  [Name in TextOperator | NetworkOperator | 'pathexists' | 'pathmatches' | 'search' | 'hasKey']: (
    text: string,
  ) => Result;
} & { [Name in 'hasAnyKeys' | 'hasAllKeys']: (keys: readonly string[]) => Result } & {
  [Name in 'containsJson' | 'containedBy']: (document: Json & object) => Result;
};

type Memberships<Item, Result> = { has: (value: Item) => Result } & {
  [Name in 'hasAny' | 'hasAll']: (values: readonly Item[]) => Result;
} & { within: (values: readonly (Item | null)[]) => Result };

type Quantifiers<Inner, InnerNames, Names> = {
  [Name in 'any' | 'all' | 'none']: Quantifier<Inner, InnerNames, Names>;
};

/** The methods that are not named as their operator is. */
interface Methods {
  eq: 'isNull';
  ne: 'isNotNull';
  in: 'notIn';
  blank: 'isBlank';
  present: 'isPresent';
  missing: 'isMissing';
  has_any: 'hasAny';
  has_all: 'hasAll';
  has_key: 'hasKey';
  has_any_keys: 'hasAnyKeys';
  has_all_keys: 'hasAllKeys';
  contains_json: 'containsJson';
  contained_by: 'containedBy';
}

/** Past a to-many relation, these could be meant of some related row or of all, and the server refuses them. */
type Ambiguous<Many> = Many extends true ? 'ne' | 'notIn' | 'isNotNull' | 'all' | 'none' : never;

type Offered<All, Operator, Many> = Pick<
  All,
  Exclude<Operator | Methods[Operator & keyof Methods], Ambiguous<Many>> & keyof All
>;

type When<Test, Then> = Test extends true ? Then : unknown;

type Has<Union, Member> = [Union & Member] extends [never] ? false : true;

type Count<Names> = { count: () => Value<Nothing, { type: 'integer' }, Names, false> };

type Custom<Operators, Operator, Names> = When<
  Has<Operator, keyof Operators>,
  {
    is: <Name extends Operator & keyof Operators>(
      name: Name,
      ...args: Arguments<Operators[Name]>
    ) => Using<Names>;
  }
>;

type Steps<Text> = Text extends `${infer Head}.${infer Rest}`
  ? [Step<Head>, ...Steps<Rest>]
  : [Step<Text>];

type Step<Text> = Text extends '*'
  ? string | number
  : Text extends `${infer N extends number}`
    ? Text | N
    : Text;

/** A listed path and anything below it, or an array on the way to one. */
type Places<Text> =
  | readonly [...Steps<Text>, ...Path]
  | (Text extends `${infer Head}.*${string}` ? Readonly<Steps<Head>> : never);

type Inside<Field, Names, Many> = {
  /** Steps into the JSON value by keys and indexes. */
  at: (
    ...steps: Field extends { readonly paths: infer Paths }
      ? Places<Listed<Paths>>
      : readonly [Path[0], ...Path]
  ) => Value<Nothing, Omit<Field, 'paths'>, Names, Many>;
};

type Item<Field> = TypeName<Field> extends 'json' ? Input<Field> | null : Input<ItemOf<Field>>;

/** An element of JSON has its field's operators, and one of an array has its type's. */
type Element<Field> = Value<
  Nothing,
  TypeName<Field> extends 'json' ? Omit<Field, 'paths'> : ItemOf<Field>,
  'it',
  false
>;

interface ElementQuantifiers<Field, Names> {
  any: Quantifier<{ readonly it: Element<Field> }, 'it', Names>;
  all: Quantifier<{ readonly it: Element<Field> }, 'it', Names>;
  none: Quantifier<{ readonly it: Element<Field> }, 'it', Names>;
}

type Operations<Field, Names> = Comparisons<Input<Filtered<Field>>, Using<Names>> &
  Searches<Using<Names>> &
  Memberships<Item<Field>, Using<Names>> &
  ElementQuantifiers<Field, Names>;

/** A field of `R`, reached from a resource with `Names`, and past a to-many relation if `Many`. */
export type Value<R, Field, Names, Many, Operator = OperatorOf<R, Field>> = When<
  Field extends { readonly paths: unknown } ? false : true,
  Offered<Operations<Field, Names>, Operator, Many>
> &
  Custom<Part<R, 'operators'>, Operator, Names> &
  When<Has<TypeName<Field>, 'json'>, Inside<Field, Names, Many>> &
  (Many extends true
    ? When<
        TypeName<Field> extends 'array' | 'json' ? false : Has<Operator, 'eq'>,
        Memberships<Input<Filtered<Field>> | null, Using<Names>>
      >
    : When<Has<Operator, 'count'>, Count<Names>> &
        When<Has<Operator, 'in'>, TupleMember<Input<Filtered<Field>> | null, Names>>);

type Relation<Target, Names, Many, ToMany> =
  IsUntyped<Target> extends true
    ? Untyped
    : Members<Target, Names, Has<Many | ToMany, true>> &
        Offered<Quantifiers<Root<Target>, NamesOf<Target>, Names>, 'any' | 'all' | 'none', Many> &
        When<Has<Many | ToMany, true>, Count<Names>> &
        When<
          Has<ToMany, false>,
          Offered<Comparisons<never, Using<Names>>, 'isNull' | 'isNotNull', Many>
        >;

type Members<R, Names, Many> = {
  readonly [Name in FieldName<R>]: Value<R, FieldOf<R, Name>, Names, Many>;
} & {
  readonly [Name in RelationName<R>]: Relation<TargetOf<R, Name>, Names, Many, IsMany<R, Name>>;
};

type Root<R, Scopes = Part<R, 'scopes'>> = Members<R, NamesOf<R>, false> & {
  readonly [Name in keyof Scopes]: (...args: Arguments<Scopes[Name]>) => Using<NamesOf<R>>;
};

/** The fields, relations and scopes of `R`. */
export type Fields<R extends Source> = IsUntyped<R> extends true ? Untyped : Root<R>;
