// The AST is also the JSON form of a filter: see spec/schemas/filter.schema.json.

/** Field and relation names, then keys and indexes inside a JSON field: `['meta', 'tags', 0]`. */
export type Path = readonly (string | number)[];

/** The functions of a `Call`: five aggregates, and three periods to group a date by. */
export type FunctionName = 'count' | 'sum' | 'min' | 'max' | 'avg' | 'year' | 'month' | 'day';

/** A function of a field, such as `count(tracks)` or `sum(total)`. */
export interface Call {
  /** The function. */
  readonly fn: FunctionName;
  /** Its argument. Absent in `count()`. */
  readonly field?: Path;
}

/** The left side of a condition, or a term of a parameter such as `select` or `group`. */
export type Operand = Path | Call;

/** A number as it was written, so that `0171` and 64-bit integers lose nothing. */
export interface NumberLiteral {
  /** The digits, with any sign, point and exponent. */
  readonly number: string;
}

/**
 * The unit of a `TimeShift`. Up to `hour` it is elapsed time, and from `day` it moves the calendar.
 */
export type TimeUnit = 'second' | 'minute' | 'hour' | 'day' | 'week' | 'month' | 'year';

/** One step of a `RelativeTime`, such as the `- 2 weeks` of `now - 2 weeks`. */
export interface TimeShift {
  /** A whole number of units, negative for the past. */
  readonly amount: number;
  /** What `amount` counts. */
  readonly unit: TimeUnit;
}

/** A time counted from that of the request, such as `today - 1 month`. */
export interface RelativeTime {
  /** `now` is an instant, and `today` is a whole day in the request's zone. */
  readonly time: 'now' | 'today';
  /** Applied from left to right. Default: none. */
  readonly shifts?: readonly TimeShift[];
}

/** A literal. A plain `number` is shorthand for a `NumberLiteral`; the parsers never return one. */
export type Value = null | boolean | string | number | NumberLiteral | RelativeTime;

/** Any JSON value. Its numbers are doubles. */
export type Json =
  null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

/** The words for `=`, `!=`, `<`, `<=`, `>` and `>=`. */
export type ComparisonOperator = 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge';

/**
 * The operators on text. Those that start with `i` ignore case, and `matches` takes an I-Regexp.
 */
export type TextOperator =
  | 'contains'
  | 'startswith'
  | 'endswith'
  | 'like'
  | 'ieq'
  | 'icontains'
  | 'istartswith'
  | 'iendswith'
  | 'ilike'
  | 'matches';

/** The words for `<<`, `<<=`, `>>` and `>>=`, which ask whether one network lies in another. */
export type NetworkOperator = 'inside' | 'insideeq' | 'encloses' | 'encloseseq';

/** `true`, which holds for every row, or `false`, which holds for none. */
export interface ConstantNode {
  readonly op: 'true' | 'false';
}

/** `a and b`, or `a or b`. */
export interface JunctionNode {
  readonly op: 'and' | 'or';
  /** Two or more filters. */
  readonly args: readonly Filter[];
}

/** `not (a)`, which holds for exactly the rows for which `a` does not, nulls included. */
export interface NotNode {
  readonly op: 'not';
  /** The filter that is negated. */
  readonly arg: Filter;
}

/**
 * A condition with one value, such as `price gt 5`. `is null` is `eq` with a null value, and
 * `is not null` is `ne`.
 */
export interface ValueNode {
  readonly op:
    | ComparisonOperator
    | NetworkOperator
    | 'has'
    | 'has_key'
    | 'pathexists'
    | 'pathmatches'
    | 'search';
  /** What is tested. */
  readonly field: Operand;
  /** The literal on the right. */
  readonly value: Value;
}

/** A condition on text, such as `name icontains 'live'`. */
export interface TextNode {
  readonly op: TextOperator;
  /** What is tested. */
  readonly field: Operand;
  /** The text or pattern to match. */
  readonly value: Value;
  /** Negates the condition, as in `name not contains 'live'`. */
  readonly not?: true;
}

/** `id in (1, 2)`, or `price between 1 and 5`. */
export interface RangeOrSetNode {
  readonly op: 'in' | 'between';
  /** What is tested. */
  readonly field: Operand;
  /** The list, or for `between` exactly two bounds, both included. */
  readonly values: readonly Value[];
  /** Negates the condition, as in `id not in (1, 2)`. */
  readonly not?: true;
}

/** Compares a collection, or the keys of a JSON object, with a list: `tags has all ('a', 'b')`. */
export interface CollectionNode {
  readonly op: 'has_any' | 'has_all' | 'within' | 'has_any_keys' | 'has_all_keys';
  /** An array, a place in JSON, or a path through a to-many relation. */
  readonly field: Operand;
  /** The list on the right. */
  readonly values: readonly Value[];
}

/**
 * `is blank` (null, or nothing but spaces), `is present` (not blank) or `is missing` (not in the
 * JSON).
 */
export interface StateNode {
  readonly op: 'blank' | 'present' | 'missing';
  /** What is tested. */
  readonly field: Operand;
  /** Negates the condition, as in `name is not blank`. */
  readonly not?: true;
}

/** A condition on related rows or on the elements of an array: `tracks any (seconds gt 60)`. */
export interface QuantifierNode {
  readonly op: 'any' | 'all' | 'none';
  /** A relation or an array. */
  readonly field: Operand;
  /** Tests each one. It names the related resource's fields, or an element as `it`. */
  readonly where: Filter;
}

/** JSON containment: `meta contains {"a": 1}`, or `meta contained by {"a": 1}`. */
export interface DocumentNode {
  readonly op: 'contains_json' | 'contained_by';
  /** A JSON field, or a place in one. */
  readonly field: Operand;
  /** An object or an array. */
  readonly document: Json;
  /** Negates the condition, as in `meta not contains {"a": 1}`. */
  readonly not?: true;
}

/** Compares several fields at once: `(x, y) in ((1, 2), (3, 4))`. */
export interface TupleNode {
  readonly op: 'tuple_in';
  /** Two or more fields. */
  readonly fields: readonly Path[];
  /** Each has one value for each of `fields`. */
  readonly rows: readonly (readonly Value[])[];
  /** Negates the condition, as in `(x, y) not in ((1, 2))`. */
  readonly not?: true;
}

/** A call of a filter that the resource defines: `longerThan(5)`. */
export interface ScopeNode {
  readonly op: 'scope';
  /** Its key in the resource's `scopes`. */
  readonly name: string;
  /** One value for each argument that the scope declares. */
  readonly args: readonly Value[];
}

/** An operator that the resource defines: `price is multipleOf(5)`. */
export interface CustomNode {
  readonly op: 'custom';
  /** What is tested. */
  readonly field: Operand;
  /** Its key in the resource's `operators`. */
  readonly name: string;
  /** One value for each argument that the operator declares. */
  readonly args: readonly Value[];
  /** Negates the condition, as in `price is not multipleOf(5)`. */
  readonly not?: true;
}

/** A condition on one operand. */
export type FieldNode =
  | ValueNode
  | TextNode
  | RangeOrSetNode
  | CollectionNode
  | StateNode
  | QuantifierNode
  | DocumentNode
  | CustomNode;

/** Any node of a filter's tree. `op` tells them apart, and `JSON.stringify` gives the JSON form. */
export type Filter = ConstantNode | JunctionNode | NotNode | FieldNode | TupleNode | ScopeNode;

/** One term of the `sort` parameter, such as `-total` or `name:nullsfirst`. */
export interface SortTerm {
  /** What to sort by. */
  readonly field: Operand;
  /** `desc` is written as a leading `-`. */
  readonly direction: 'asc' | 'desc';
  /** Nulls come last, in either direction, unless this is set. */
  readonly nulls?: 'first';
}
