// The method of each operator, as an editor shows it. `fields.ts` picks those that a field allows.
// They are properties, since TypeScript checks the parameters of a method less strictly.
import type { Json, NetworkOperator, TextOperator } from '@filterspec/core';

/** The methods that compare a field with values of its own type. */
export type Comparisons<Value, Result> = {
  /** Equals the value. Text must match exactly, and `eq(null)` is `isNull()`. */
  eq: (value: Value | null) => Result;
  /** The opposite of `eq`, so `ne('CA')` also holds for null. */
  ne: (value: Value | null) => Result;
  /** Is less than the value. Text is ordered by code point, and null never matches. */
  lt: (value: Value) => Result;
  /** Is less than or equal to the value. */
  le: (value: Value) => Result;
  /** Is greater than the value. Text is ordered by code point, and null never matches. */
  gt: (value: Value) => Result;
  /** Is greater than or equal to the value. */
  ge: (value: Value) => Result;
  /** Equals one of the values. No row matches an empty list. */
  in: (values: readonly (Value | null)[]) => Result;
  /** The opposite of `in`, so it holds for null unless null is listed. */
  notIn: (values: readonly (Value | null)[]) => Result;
  /** Lies between two values, both included. */
  between: (low: Value, high: Value) => Result;
  /** Is null. For a to-one relation, there is no related row. */
  isNull: () => Result;
  /** Is not null. For a to-one relation, there is a related row. */
  isNotNull: () => Result;
  /** Is null, missing from JSON, empty text, or nothing but spaces. */
  isBlank: () => Result;
  /** The opposite of `isBlank`. */
  isPresent: () => Result;
  /** The JSON has nothing at this path. A JSON null is not missing. */
  isMissing: () => Result;
};

/** Gives an operator that the core adds its method at once. Those below add the doc comments. */
type TextMethods<Result> = Record<TextOperator | NetworkOperator, (text: string) => Result>;

/** The methods that search text, networks and JSON. */
export interface Searches<Result> extends TextMethods<Result> {
  /** Contains the text, in the same case. `%` and `_` are ordinary characters. */
  contains: (text: string) => Result;
  /** Starts with the text, in the same case. */
  startswith: (text: string) => Result;
  /** Ends with the text, in the same case. */
  endswith: (text: string) => Result;
  /** Matches a pattern: `%` is any run of characters, `_` is one, and a backslash escapes. */
  like: (text: string) => Result;
  /** Equals the text, in any case. */
  ieq: (text: string) => Result;
  /** Contains the text, in any case. `%` and `_` are ordinary characters. */
  icontains: (text: string) => Result;
  /** Starts with the text, in any case. */
  istartswith: (text: string) => Result;
  /** Ends with the text, in any case. */
  iendswith: (text: string) => Result;
  /** Matches a pattern as `like` does, in any case. */
  ilike: (text: string) => Result;
  /** The whole text matches a regular expression (I-Regexp, RFC 9485), without `^` or `$`. */
  matches: (text: string) => Result;
  /** Is a proper subnet of a network such as `10.0.0.0/8`. */
  inside: (text: string) => Result;
  /** Is a subnet of the network, or equals it. */
  insideeq: (text: string) => Result;
  /** Has the address or network as a proper subnet. */
  encloses: (text: string) => Result;
  /** Has the address or network as a subnet, or equals it. */
  encloseseq: (text: string) => Result;
  /** An SQL/JSON path, such as `$.items[*]`, finds something. */
  pathexists: (text: string) => Result;
  /** An SQL/JSON predicate, such as `$.age > 20`, is true. */
  pathmatches: (text: string) => Result;
  /** Matches a full-text query, as PostgreSQL's `websearch_to_tsquery` reads it. */
  search: (text: string) => Result;
  /** Is a JSON object with this key, whatever its value. */
  hasKey: (text: string) => Result;
  /** Is a JSON object with at least one of these keys. */
  hasAnyKeys: (keys: readonly string[]) => Result;
  /** Has every one of these JSON keys. */
  hasAllKeys: (keys: readonly string[]) => Result;
  /** Contains the document: `{ a: 1, b: [2, 3] }` contains `{ b: [2] }`. */
  containsJson: (document: Json & object) => Result;
  /** Is contained by the document: the reverse of `containsJson`. */
  containedBy: (document: Json & object) => Result;
}

/** The methods of a collection: an array, or the values at the end of a to-many path. */
export type Memberships<Item, Result> = {
  /** Some element equals the value. */
  has: (value: Item) => Result;
  /** Some element is among the values. */
  hasAny: (values: readonly Item[]) => Result;
  /** Every one of the values is an element. */
  hasAll: (values: readonly Item[]) => Result;
  /** Every element is among the values. It holds if there are no elements. */
  within: (values: readonly (Item | null)[]) => Result;
};

/** For each operator, the method that it allows besides any of its own name. */
export interface OtherMethods {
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
