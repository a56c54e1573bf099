// Works out the type of a response from the resource and from what the query chose.
import type { Page, PageInfo, Row } from '@filterspec/core';
import type {
  Allows,
  FieldName,
  FieldOf,
  IsMany,
  IsUntyped,
  NullOf,
  Option,
  RelationName,
  Returned,
  TargetOf,
  TypeName,
} from './members.js';
import type { Spelled } from './spelling.js';
import type { Column, Label } from './terms.js';
import type { ItemOf, Output } from './values.js';

/** The parts of a query that decide its response's type. */
export interface Choices {
  /** The paths given to `select`. */
  readonly select: readonly string[];
  /** The relations given to `include`. */
  readonly include: readonly string[];
  /** The terms given to `group`. */
  readonly group: readonly string[];
  /** The terms given to `aggregate`. */
  readonly aggregate: readonly string[];
  /** The paths given to `facets`. */
  readonly facets: readonly string[];
  /** Whether `page.total` was asked for. */
  readonly count: boolean;
}

/** The choices of a new builder: every list is empty, and `count` is off. */
export type NoChoices = {
  readonly [Name in keyof Choices]: Name extends 'count' ? false : readonly [];
};

/** `C` with one choice replaced. The `infer` shows the compiler that it is still `Choices`. */
export type Choose<C extends Choices, Name extends keyof Choices, Value extends Choices[Name]> = {
  readonly [Key in keyof Choices]: Key extends Name ? Value : C[Key];
} extends infer Chosen extends Choices
  ? Chosen
  : never;

/** The terms of `group` and `aggregate`, as a union. */
export type GroupedBy<C extends Choices> = C['group' | 'aggregate'][number];

/** Merges an intersection, so that an editor shows one object and not how it was made. */
type Flat<T> = { [Key in keyof T]: T[Key] } & {};

/** The rest of each path that goes through a relation: `title` for `album.title`. */
type PathsBelow<Text, Name extends string> = string extends Text
  ? string
  : Text extends `${Spelled<Name>}.${infer Rest}`
    ? Rest
    : never;

/** The names that are a whole path in `Text`. */
type NamedIn<Names extends string, Text> = {
  [Name in Names]: Spelled<Name> extends Text ? Name : never;
}[Names];

/** The names that are a whole path in `Text`, or the first step of one. */
type EnteredBy<Names extends string, Text> = {
  [Name in Names]: Spelled<Name> extends Text
    ? Name
    : [PathsBelow<Text, Name>] extends [never]
      ? never
      : Name;
}[Names];

/** The fields that a response may hold. */
type SelectableName<R> = {
  [Name in FieldName<R>]: Allows<FieldOf<R, Name>, 'selectable'> extends true ? Name : never;
}[FieldName<R>];

/** The fields that `Select` names. If it names none: all in a `Whole` row, and otherwise none. */
type ReturnedName<R, Select, Whole> = [NamedIn<SelectableName<R>, Select>] extends [never]
  ? Whole extends true
    ? SelectableName<R>
    : never
  : NamedIn<SelectableName<R>, Select>;

/** A related row. It is whole if `select` names the relation itself, or if `include` enters it. */
type EmbeddedRow<R, Name extends string, Select, Include, Known> = ProjectedRow<
  TargetOf<R, Name>,
  PathsBelow<Select, Name>,
  PathsBelow<Include, Name>,
  Name extends NamedIn<Name, Select> | EnteredBy<Name, Include> ? true : false,
  Known
>;

/** Every property is optional unless the lists that chose them are `Known`. */
type PartialUnless<T, Known> = Flat<Known extends true ? T : Partial<T>>;

/** A row with its returned fields, and each relation that `Select` or `Include` enters. */
type ProjectedRow<R, Select, Include, Whole, Known> =
  IsUntyped<R> extends true
    ? Row
    : PartialUnless<
        {
          [Name in ReturnedName<R, Select, Whole>]:
            | Output<Returned<FieldOf<R, Name>>>
            | NullOf<R, Name>;
        } & {
          [Name in EnteredBy<RelationName<R>, Select | Include>]: IsMany<R, Name> extends true
            ? EmbeddedRow<R, Name, Select, Include, Known>[]
            : EmbeddedRow<R, Name, Select, Include, Known> | null;
        },
        Known
      >;

/**
 * Whether a type is one literal text, and neither `string` nor a union. `Text extends unknown`
 * takes each member of a union in turn, while `All` stays the whole union.
 */
type IsOneText<Text, All = Text> = string extends Text
  ? false
  : Text extends unknown
    ? [All] extends [Text]
      ? true
      : false
    : never;

/** Whether the compiler knows exactly which texts a list has: its length, and each item. */
type IsKnown<List extends readonly string[]> = number extends List['length']
  ? false
  : false extends { [I in keyof List]: IsOneText<List[I]> }[number]
    ? false
    : true;

/** The values in a response of what `Column` found. */
type ValueOf<Found> =
  Output<Returned<Option<Found, 'field', never>>> | Option<Found, 'null', never>;

/** The type of each row in the response to a query of `R`. */
export type RowFor<R, C extends Choices> =
  IsUntyped<R> extends true
    ? Row
    : IsGrouped<C> extends true
      ? GroupedRow<R, C>
      : UngroupedRow<R, C>;

/** Whether the query has terms in `group` or `aggregate`, and the compiler can name them. */
type IsGrouped<C extends Choices> = [GroupedBy<C>] extends [never]
  ? false
  : string extends GroupedBy<C>
    ? false
    : true;

/** One property for each term of `group` and `aggregate`. */
type GroupedRow<R, C extends Choices> = PartialUnless<
  { [Text in GroupedBy<C> as Label<R, Text> & string]: ValueOf<Column<R, Text>> },
  IsKnown<[...C['group'], ...C['aggregate']]>
>;

/** A row of the resource itself. Without `select` it has every selectable field. */
type UngroupedRow<R, C extends Choices> = ProjectedRow<
  R,
  C['select'][number],
  C['include'][number],
  C['select'] extends readonly [] ? true : false,
  IsKnown<[...C['select'], ...C['include']]>
>;

/** A facet of an array counts its elements. */
type FacetValue<Found, Field = Option<Found, 'field', never>> =
  TypeName<Field> extends 'array' ? Output<ItemOf<Field>> : ValueOf<Found>;

/** The counts of each facet, by its label. */
type FacetCounts<R, List extends readonly string[]> =
  IsUntyped<R> extends true
    ? Record<List[number], NonNullable<Page['facets']>[string]>
    : PartialUnless<
        {
          [Text in List[number] as Label<R, Text> & string]: {
            value: FacetValue<Column<R, Text>>;
            count: number;
          }[];
        },
        IsKnown<List>
      >;

/** A response's `facets`: absent for an empty list, and optional for a list of unknown texts. */
type Facets<R, List extends readonly string[]> = List extends readonly []
  ? unknown
  : string extends List[number]
    ? Pick<Page, 'facets'>
    : {
        /** For each field in `facets`, its values and how many matching rows have each. */
        readonly facets: FacetCounts<R, List>;
      };

/** The response body. */
export type PageFor<R, C extends Choices> = Flat<
  {
    /** The rows of this page. */
    readonly data: RowFor<R, C>[];
    /** The page's place and cursors. It is sure to have `total` after `count()`. */
    readonly page: C['count'] extends true ? Required<PageInfo> : PageInfo;
  } & Facets<R, C['facets']>
>;
