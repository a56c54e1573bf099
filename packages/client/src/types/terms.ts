// The texts that `sort`, `select` and the other lists take. Relations can form cycles, so nothing here lists every
// path: it follows the text that was given, and lists what may stand where that ends.
import type {
  Allows,
  DefinitionOf,
  FieldName,
  FieldOf,
  IsMany,
  IsUntyped,
  Listed,
  NullOf,
  Option,
  RelationName,
  RelationOf,
  TargetOf,
  TypeName,
} from './members.js';
import type { OperatorOf } from './operators.js';

type Characters<Text, Found = never> = Text extends `${infer Head}${infer Rest}`
  ? Characters<Rest, Found | Head>
  : Found;
type Letter = Characters<'abcdefghijklmnopqrstuvwxyz_'>;
type Digit = Characters<'0123456789'>;

type Doubled<Name extends string> = Name extends `${infer Head}\`${infer Rest}`
  ? `${Head}\`\`${Doubled<Rest>}`
  : Name;

/** A name as canonical text has it: in backticks unless it is a plain word. */
export type Spelled<Name extends string> = Name extends '' | `${Digit}${string}`
  ? `\`${Doubled<Name>}\``
  : Lowercase<Name> extends 'not' | 'true' | 'false'
    ? `\`${Name}\``
    : [Characters<Name>] extends [Letter | Uppercase<Letter> | Digit]
      ? Name
      : `\`${Doubled<Name>}\``;

/** What a path is for. `size` is the inside of `count(…)` in a sort. */
type Use =
  'select' | 'include' | 'sort' | 'size' | 'facet' | 'scalar' | 'time' | 'number' | 'ordered';

type NumberType = 'integer' | 'decimal' | 'float';
type TimeType = 'date' | 'datetime';
type ScalarType = NumberType | TimeType | 'string' | 'boolean' | 'enum' | 'uuid';

interface Suits {
  select: string;
  include: never;
  sort: ScalarType | 'json';
  size: 'array' | 'json';
  facet: ScalarType | 'array';
  scalar: ScalarType;
  time: TimeType;
  number: NumberType;
  ordered: NumberType | TimeType | 'string';
}

type JsonPlaces<Field, Text extends string> =
  TypeName<Field> extends 'json'
    ? Field extends { readonly paths: infer Paths }
      ? `${Text}.${Wildcards<Listed<Paths> & string>}${'' | `${'.' | '['}${string}`}`
      : Text | `${Text}${'.' | '['}${string}`
    : Text;

type Wildcards<Text extends string> = Text extends `${infer Head}.*${infer Rest}`
  ? `${Head}${`[${number}]` | `.${string}`}${Wildcards<Rest>}`
  : Text extends `*${infer Rest}`
    ? `${string}${Wildcards<Rest>}`
    : Text;

type FieldTerm<R, Name extends string, U extends Use, Field = FieldOf<R, Name>> = [
  TypeName<Field> & Suits[U],
] extends [never]
  ? never
  : U extends 'sort'
    ? Allows<Field, 'sortable'> extends true
      ? JsonPlaces<Field, Spelled<Name>>
      : never
    : U extends 'size'
      ? 'count' extends OperatorOf<R, Field>
        ? JsonPlaces<Field, Spelled<Name>>
        : never
      : U extends 'select'
        ? Allows<Field, 'selectable'> extends true
          ? Spelled<Name>
          : never
        : [U, Field] extends ['number', { readonly transform: object }]
          ? never
          : Spelled<Name>;

type CanEnter<R, Name, U> = U extends 'select' | 'include'
  ? Allows<RelationOf<R, Name>, 'includable'>
  : U extends 'size' | 'facet'
    ? true
    : IsMany<R, Name> extends true
      ? false
      : true;

type RelationTerms<R, Name extends string, Text, U extends Use, Many> =
  CanEnter<R, Name, U> extends true
    ? Text extends `${Spelled<Name>}.${infer Rest}`
      ? `${Spelled<Name>}.${Paths<TargetOf<R, Name>, Rest, U, Many | IsMany<R, Name>>}`
      : U extends 'select' | 'include'
        ? Spelled<Name>
        : U extends 'size'
          ? true extends Many | IsMany<R, Name>
            ? Spelled<Name>
            : never
          : never
    : never;

/** The paths of `R` that suit a use, among them `Text` if it is one. */
export type Paths<R, Text, U extends Use, Many = false> =
  IsUntyped<R> extends true
    ? string
    :
        | ([U, true] extends ['size', Many]
            ? never
            : { [N in FieldName<R>]: FieldTerm<R, N, U> }[FieldName<R>])
        | { [N in RelationName<R>]: RelationTerms<R, N, Text, U, Many> }[RelationName<R>];

/** The type of the field at the end of a path, with whether the value there can be null. */
type End<R, Text, Null = never> =
  | {
      [N in FieldName<R>]: Text extends Spelled<N>
        ? { field: FieldOf<R, N>; null: Null | NullOf<R, N> }
        : never;
    }[FieldName<R>]
  | {
      [N in RelationName<R>]: Text extends `${Spelled<N>}.${infer Rest}`
        ? End<TargetOf<R, N>, Rest, null>
        : never;
    }[RelationName<R>];

type FieldAt<R, Text> =
  IsUntyped<R> extends true ? { type: 'json' } : Option<End<R, Text>, 'field', never>;

type Feature = 'group' | 'aggregate' | 'facets' | 'distinct';

/** A feature's list has a lone field's bare name. */
type FromLabel<R, Label> = Label extends FieldName<R> ? Spelled<Label> : Label;

type Selectable<R, Text> = Text extends unknown
  ? Allows<FieldAt<R, Text>, 'selectable'> extends true
    ? Text
    : never
  : never;

/** The paths that `R` offers to a feature. */
export type Offers<
  R,
  F extends Feature,
  Text,
  U extends Use,
  On = Option<DefinitionOf<R>, F, false>,
> = string &
  (IsUntyped<R> extends true
    ? string
    : On extends true
      ? Selectable<R, Paths<R, Text, U>>
      : FromLabel<R, Listed<On>> & Paths<R, Text, U>);

type Argument<Text> = Text extends `${string}(${infer Inside})` ? Inside : Text;

export type GroupTerms<R, Text> =
  | Offers<R, 'group', Text, 'scalar'>
  | `${'year' | 'month' | 'day'}(${Offers<R, 'group', Argument<Text>, 'time'>})`;

export type AggregateTerms<R, Text> =
  | ([IsUntyped<R>, Option<DefinitionOf<R>, 'aggregate', false>] extends [false, false]
      ? never
      : 'count()')
  | `count(${Offers<R, 'aggregate', Argument<Text>, 'scalar'>})`
  | `${'sum' | 'avg'}(${Offers<R, 'aggregate', Argument<Text>, 'number'>})`
  | `${'min' | 'max'}(${Offers<R, 'aggregate', Argument<Text>, 'ordered'>})`;

type Undirected<Text> = Text extends `-${infer Rest}`
  ? Undirected<Rest>
  : Text extends `${infer Rest}:nullsfirst`
    ? Rest
    : Text;

type Directed<Term extends string> = `${'' | '-'}${Term}${'' | ':nullsfirst'}`;

/** `Grouped` has the terms of `group` and `aggregate`, if there are any. */
export type SortTerms<R, Text, Grouped extends string> =
  IsUntyped<R> extends true
    ? string
    : Directed<
        [Grouped] extends [never]
          ?
              | Paths<R, Undirected<Text>, 'sort'>
              | `count(${Paths<R, Argument<Undirected<Text>>, 'size'>})`
          : Grouped | AggregateTerms<R, Undirected<Text>>
      >;

/** The type of a term's values in a response, as `End` gives it. */
export type Column<R, Text> = Text extends `count(${string})`
  ? { field: { type: 'integer' }; null: never }
  : Text extends `${infer Name extends keyof Computed}(${infer Inside})`
    ? {
        field: { type: Computed[Name] };
        null: Name extends 'avg' ? null : Option<End<R, Inside>, 'null', never>;
      }
    : Text extends `${'sum' | 'min' | 'max'}(${infer Inside})`
      ? { field: FieldAt<R, Inside>; null: null }
      : End<R, Text>;

interface Computed {
  year: 'integer';
  month: 'string';
  day: 'date';
  avg: 'float';
}

/** A term's key in a response: its text, or a lone field's bare name. */
export type Label<R, Text> = {
  [N in FieldName<R>]: Text extends Spelled<N> ? N : never;
}[FieldName<R>] extends infer Name
  ? [Name] extends [never]
    ? Text
    : Name
  : never;

/** `Texts` if each is among `Valid`. If not, the compiler's error and an editor's completion list what is. */
export type Checked<Texts extends readonly string[], Valid> = {
  readonly [I in keyof Texts]: Texts[I] extends Valid ? Texts[I] : Valid;
};
