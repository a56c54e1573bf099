// The types of the row that a `where` callback is given. Two parameters recur:
// - `Names` is the field and relation names of the resource that the path started from.
// - `Many` is true once the path has crossed a to-many relation, as `t.tracks.name` has.
import type { Filter, Path } from '@filterspec/core';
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
import type { Comparisons, Memberships, OtherMethods, Searches } from './methods.js';
import type { OperatorOf } from './operators.js';
import type { Arguments, Input, ItemOf } from './values.js';

// These carry types for the compiler. No object has them at run time.
declare const NAMES: unique symbol;
declare const MEMBER: unique symbol;

/** A filter that may use these names, so that it cannot be given to a resource that lacks one. */
export type Using<Names> = Filter & { readonly [NAMES]?: Names };

/** The names that a condition on `R` may start with. */
export type NamesOf<R> = FieldName<R> | RelationName<R>;

/** A filter in the JSON form, for the resource `R`. */
export type Condition<R extends Source> = Using<NamesOf<R>>;

/** A field that can be in a tuple. */
export interface TupleMember<Value = unknown, Names = unknown> {
  readonly [MEMBER]: { readonly value: Value; readonly names: Names };
}

/** Anything at all. Without a type for the resource, only the server can check a name. */
// biome-ignore lint/suspicious/noExplicitAny: `unknown` would allow no property to be read
export type Untyped = any;

/** `any`, `all` or `none`. Its callback is given `Inner`: a related row, or an element as `it`. */
interface Quantifier<Inner, InnerNames, Names> {
  /** Tests each related row or element. Without a callback, each one passes. */
  (where?: (inner: Inner) => Using<InnerNames>): Using<Names>;
  /** Tests each related row or element. If the callback gives undefined, so does this. */
  <Result extends Using<InnerNames> | undefined>(
    where: (inner: Inner) => Result,
  ): Using<Names> | undefined;
}

type Quantifiers<Inner, InnerNames, Names> = {
  /** Some related row satisfies the condition. Without one, there is a related row. */
  any: Quantifier<Inner, InnerNames, Names>;
  /** Every related row satisfies the condition. It holds if there are none. */
  all: Quantifier<Inner, InnerNames, Names>;
  /** No related row satisfies the condition. Without one, there is no related row. */
  none: Quantifier<Inner, InnerNames, Names>;
};

/**
 * The methods that the server refuses past a to-many relation. `t.tracks.genre.ne('rock')` could
 * mean that some track is not rock, or that none is.
 */
type Ambiguous<Many> = Many extends true ? 'ne' | 'notIn' | 'isNotNull' | 'all' | 'none' : never;

/** The methods in `All` that these operators allow. */
type Offered<All, Operator, Many> = Pick<
  All,
  Exclude<Operator | OtherMethods[Operator & keyof OtherMethods], Ambiguous<Many>> & keyof All
>;

/** An optional part of an intersection: `A & unknown` is `A`. */
type When<Test, Then> = Test extends true ? Then : unknown;

/** Whether two unions have a member in common. */
type Has<Union, Member> = [Union & Member] extends [never] ? false : true;

type CountMethod<Names> = {
  /** The number of related rows or of elements, to be compared: `t.tracks.count().gt(3)`. */
  count: () => FieldMethods<Nothing, { type: 'integer' }, Names, false>;
};

/** `is`, for a field that has any of the resource's custom `Operators`. */
type CustomMethod<Operators, Operator, Names> = When<
  Has<Operator, keyof Operators>,
  {
    /** Applies an operator that the resource defines: `t.price.is('multipleOf', 5)`. */
    is: <Name extends Operator & keyof Operators>(
      name: Name,
      ...args: Arguments<Operators[Name]>
    ) => Using<Names>;
  }
>;

/** A listed JSON path as arguments: `'deals.*.share'` is `['deals', string | number, 'share']`. */
type Steps<Text> = Text extends `${infer Head}.${infer Rest}`
  ? [Step<Head>, ...Steps<Rest>]
  : [Step<Text>];

/** `*` is any key or index. Digits are either that key or that index. */
type Step<Text> = Text extends '*'
  ? string | number
  : Text extends `${infer Index extends number}`
    ? Text | Index
    : Text;

/** A listed path and anything below it, or the array before its `*`, which can be quantified. */
type ListedSteps<Text> =
  | readonly [...Steps<Text>, ...Path]
  | (Text extends `${infer Head}.*${string}` ? Readonly<Steps<Head>> : never);

/** What `at` takes: one of the field's listed paths, or if it lists none, any path. */
type AtSteps<Field> = Field extends { readonly paths: infer Paths }
  ? ListedSteps<Listed<Paths>>
  : readonly [Path[0], ...Path];

type AtMethod<Field, Names, Many> = {
  /** Steps into the JSON value by keys and indexes: `t.meta.at('items', 0).ge(21)`. */
  at: (...steps: AtSteps<Field>) => FieldMethods<Nothing, Omit<Field, 'paths'>, Names, Many>;
};

/** What `has` looks for. Only in JSON can that be null. */
type Item<Field> = TypeName<Field> extends 'json' ? Input<Field> | null : Input<ItemOf<Field>>;

/** An element of JSON has its field's operators, and one of an array has its type's. */
type Element<Field> = FieldMethods<
  Nothing,
  TypeName<Field> extends 'json' ? Omit<Field, 'paths'> : ItemOf<Field>,
  'it',
  false
>;

interface ElementQuantifiers<Field, Names> {
  /** Some element satisfies the condition: `t.tags.any(({ it }) => it.startswith('a'))`. */
  any: Quantifier<{ readonly it: Element<Field> }, 'it', Names>;
  /** Every element satisfies the condition. It holds for an empty or null array. */
  all: Quantifier<{ readonly it: Element<Field> }, 'it', Names>;
  /** No element satisfies the condition. Without one, there are no elements. */
  none: Quantifier<{ readonly it: Element<Field> }, 'it', Names>;
}

/** The method of every built-in operator, whether or not the field allows it. */
type AllMethods<Field, Names> = Comparisons<Input<Filtered<Field>>, Using<Names>> &
  Searches<Using<Names>> &
  Memberships<Item<Field>, Using<Names>> &
  ElementQuantifiers<Field, Names>;

/** A JSON field that lists its paths can be tested only at those, through `at`. */
type CanTestWhole<Field> = Field extends { readonly paths: unknown } ? false : true;

/** Past a to-many relation, a scalar's values are a collection: `t.tracks.name.hasAll([…])`. */
type ToManyMethods<Field, Operator, Names> = When<
  TypeName<Field> extends 'array' | 'json' ? false : Has<Operator, 'eq'>,
  Memberships<Input<Filtered<Field>> | null, Using<Names>>
>;

/** Only a field with one value for each row can be counted, or be in a tuple. */
type ToOneMethods<Field, Operator, Names> = When<Has<Operator, 'count'>, CountMethod<Names>> &
  When<Has<Operator, 'in'>, TupleMember<Input<Filtered<Field>> | null, Names>>;

/** All that can be called on a field. `R` gives the custom operators, and is `Nothing` for none. */
export type FieldMethods<R, Field, Names, Many, Operator = OperatorOf<R, Field>> = When<
  CanTestWhole<Field>,
  Offered<AllMethods<Field, Names>, Operator, Many>
> &
  CustomMethod<Part<R, 'operators'>, Operator, Names> &
  When<Has<TypeName<Field>, 'json'>, AtMethod<Field, Names, Many>> &
  (Many extends true
    ? ToManyMethods<Field, Operator, Names>
    : ToOneMethods<Field, Operator, Names>);

/**
 * A relation has its target's members and the quantifiers. It has `count` if it or an earlier step
 * is to-many, and `isNull` if it is to-one. `ToMany` is about this relation alone.
 */
type Relation<Target, Names, Many, ToMany> =
  IsUntyped<Target> extends true
    ? Untyped
    : Members<Target, Names, Has<Many | ToMany, true>> &
        Offered<Quantifiers<Root<Target>, NamesOf<Target>, Names>, 'any' | 'all' | 'none', Many> &
        When<Has<Many | ToMany, true>, CountMethod<Names>> &
        When<
          Has<ToMany, false>,
          Offered<Comparisons<never, Using<Names>>, 'isNull' | 'isNotNull', Many>
        >;

/** The fields and relations of `R`. */
type Members<R, Names, Many> = {
  readonly [Name in FieldName<R>]: FieldMethods<R, FieldOf<R, Name>, Names, Many>;
} & {
  readonly [Name in RelationName<R>]: Relation<TargetOf<R, Name>, Names, Many, IsMany<R, Name>>;
};

/** The row that a callback is given. Scopes can be called only here, not along a path. */
type Root<R, Scopes = Part<R, 'scopes'>> = Members<R, NamesOf<R>, false> & {
  readonly [Name in keyof Scopes]: (...args: Arguments<Scopes[Name]>) => Using<NamesOf<R>>;
};

/**
 * The fields, relations and scopes of `R`, as a `where` callback is given them. It types a callback
 * that is written apart: `const cheap = (t: Fields<Tracks>) => t.price.lt(1)`.
 */
export type Fields<R extends Source> = IsUntyped<R> extends true ? Untyped : Root<R>;
