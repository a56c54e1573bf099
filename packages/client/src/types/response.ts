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
import type { Column, Label, Spelled } from './terms.js';
import type { ItemOf, Output } from './values.js';

/** The parts of a query that decide its response's type. */
export interface Choices {
  readonly select: readonly string[];
  readonly include: readonly string[];
  readonly group: readonly string[];
  readonly aggregate: readonly string[];
  readonly facets: readonly string[];
  readonly count: boolean;
}

export type NoChoices = {
  readonly [Name in keyof Choices]: Name extends 'count' ? false : readonly [];
};

export type Choose<C extends Choices, Name extends keyof Choices, Value extends Choices[Name]> = {
  readonly [Key in keyof Choices]: Key extends Name ? Value : C[Key];
} extends infer Chosen extends Choices
  ? Chosen
  : never;

export type GroupedBy<C extends Choices> = C['group' | 'aggregate'][number];

type Flat<T> = { [Key in keyof T]: T[Key] } & {};

type Below<Text, Name extends string> = string extends Text
  ? string
  : Text extends `${Spelled<Name>}.${infer Rest}`
    ? Rest
    : never;

type Named<Names extends string, Text> = {
  [Name in Names]: Spelled<Name> extends Text ? Name : never;
}[Names];

type Entered<Names extends string, Text> = {
  [Name in Names]: Spelled<Name> extends Text
    ? Name
    : [Below<Text, Name>] extends [never]
      ? never
      : Name;
}[Names];

type SelectableName<R> = {
  [Name in FieldName<R>]: Allows<FieldOf<R, Name>, 'selectable'> extends true ? Name : never;
}[FieldName<R>];

type ReturnedName<R, Select, Whole> = [Named<SelectableName<R>, Select>] extends [never]
  ? Whole extends true
    ? SelectableName<R>
    : never
  : Named<SelectableName<R>, Select>;

type Embedded<R, Name extends string, Select, Include, Sure> = Projected<
  TargetOf<R, Name>,
  Below<Select, Name>,
  Below<Include, Name>,
  Name extends Named<Name, Select> | Entered<Name, Include> ? true : false,
  Sure
>;

type Optional<T, Sure> = Flat<Sure extends true ? T : Partial<T>>;

/** A row has the fields that `Select` names, or all of them if it names none and the row is `Whole`. */
type Projected<R, Select, Include, Whole, Sure> =
  IsUntyped<R> extends true
    ? Row
    : Optional<
        {
          [Name in ReturnedName<R, Select, Whole>]:
            | Output<Returned<FieldOf<R, Name>>>
            | NullOf<R, Name>;
        } & {
          [Name in Entered<RelationName<R>, Select | Include>]: IsMany<R, Name> extends true
            ? Embedded<R, Name, Select, Include, Sure>[]
            : Embedded<R, Name, Select, Include, Sure> | null;
        },
        Sure
      >;

type IsSingle<Text, All = Text> = string extends Text
  ? false
  : Text extends unknown
    ? [All] extends [Text]
      ? true
      : false
    : never;

/** Whether the compiler knows exactly which texts a list has. If it does not, any property may be absent. */
type IsSure<List extends readonly string[]> = number extends List['length']
  ? false
  : false extends { [I in keyof List]: IsSingle<List[I]> }[number]
    ? false
    : true;

type ValueOf<Found> =
  Output<Returned<Option<Found, 'field', never>>> | Option<Found, 'null', never>;

/** The type of each row in the response to a query of `R`. */
export type RowFor<R, C extends Choices> =
  IsUntyped<R> extends true
    ? Row
    : [GroupedBy<C>] extends [never]
      ? UngroupedRow<R, C>
      : string extends GroupedBy<C>
        ? UngroupedRow<R, C>
        : Optional<
            { [Text in GroupedBy<C> as Label<R, Text> & string]: ValueOf<Column<R, Text>> },
            IsSure<[...C['group'], ...C['aggregate']]>
          >;

type UngroupedRow<R, C extends Choices> = Projected<
  R,
  C['select'][number],
  C['include'][number],
  C['select'] extends readonly [] ? true : false,
  IsSure<[...C['select'], ...C['include']]>
>;

type FacetValue<Found, Field = Option<Found, 'field', never>> =
  TypeName<Field> extends 'array' ? Output<ItemOf<Field>> : ValueOf<Found>;

type Facets<R, List extends readonly string[]> = List extends readonly []
  ? unknown
  : string extends List[number]
    ? Pick<Page, 'facets'>
    : {
        readonly facets: IsUntyped<R> extends true
          ? Record<List[number], NonNullable<Page['facets']>[string]>
          : Optional<
              {
                [Text in List[number] as Label<R, Text> & string]: {
                  value: FacetValue<Column<R, Text>>;
                  count: number;
                }[];
              },
              IsSure<List>
            >;
      };

/** The response body. */
export type PageFor<R, C extends Choices> = Flat<
  {
    readonly data: RowFor<R, C>[];
    readonly page: C['count'] extends true ? Required<PageInfo> : PageInfo;
  } & Facets<R, C['facets']>
>;
