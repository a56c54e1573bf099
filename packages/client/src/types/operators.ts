import type { Capability, ComparisonOperator, NetworkOperator, TextOperator } from '@filterspec/core';
import type { Filtered, Listed, Option, Part, TypeName } from './members.js';

type Equality = 'eq' | 'ne' | 'in' | 'blank' | 'present';
type Order = ComparisonOperator | 'between';
type Text = Exclude<TextOperator, 'matches'>;
type Collection = 'has' | 'has_any' | 'has_all' | 'within' | 'any' | 'all' | 'none' | 'count';
type Document = 'missing' | 'has_key' | 'has_any_keys' | 'has_all_keys' | 'contains_json' | 'contained_by';

interface ByType {
  string: Equality | Order | Text;
  integer: Equality | Order;
  decimal: Equality | Order;
  float: Equality | Order;
  boolean: Equality;
  date: Equality | Order;
  datetime: Equality | Order;
  enum: Equality | Text;
  uuid: Equality | Order | Text;
  inet: Equality;
  array: 'eq' | 'ne' | Collection;
  json: Equality | Order | Text | Collection | Document;
}

interface ByCapability {
  matches: 'matches';
  network: NetworkOperator;
  jsonpath: 'pathexists' | 'pathmatches';
  fulltext: 'search';
}

type Suited<Field> = ByType[TypeName<Field> & keyof ByType];

type CustomFor<Operators, Field> = {
  [Name in keyof Operators]: [TypeName<Field> & Listed<Option<Operators[Name], 'types', []>>] extends [never]
    ? never
    : Name;
}[keyof Operators];

/** The operators of a field of `R`, as the JSON form names them, with `count` and custom ones. */
export type OperatorOf<R, Field> =
  | Listed<
      Option<Field, 'operators', ((Suited<Field> & Suited<Filtered<Field>>) | CustomFor<Part<R, 'operators'>, Field>)[]>
    >
  | ByCapability[Listed<Option<Field, 'capabilities', []>> & Capability];
