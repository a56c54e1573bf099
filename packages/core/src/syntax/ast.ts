// The AST is also the JSON wire form: see spec/schemas/filter.schema.json.

/** Field and relation names, then keys and indexes inside a JSON field. */
export type Path = readonly (string | number)[];

export type FunctionName = 'count' | 'sum' | 'min' | 'max' | 'avg' | 'year' | 'month' | 'day';

/** `count(tracks)`, `sum(total)`, or `count()` when there is no field. */
export interface Call {
  readonly fn: FunctionName;
  readonly field?: Path;
}

export type Operand = Path | Call;

/** A number as it was written, so that `0171` and 64-bit integers lose nothing. */
export interface NumberLiteral {
  readonly number: string;
}

export type TimeUnit = 'second' | 'minute' | 'hour' | 'day' | 'week' | 'month' | 'year';

export interface TimeShift {
  readonly amount: number;
  readonly unit: TimeUnit;
}

export interface RelativeTime {
  readonly time: 'now' | 'today';
  readonly shifts?: readonly TimeShift[];
}

/** A plain `number` is shorthand for a `NumberLiteral`; the parsers never return one. */
export type Value = null | boolean | string | number | NumberLiteral | RelativeTime;

export type Json =
  null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

export type ComparisonOperator = 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge';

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

export type NetworkOperator = 'inside' | 'insideeq' | 'encloses' | 'encloseseq';

export interface ConstantNode {
  readonly op: 'true' | 'false';
}

/** Has two or more arguments. */
export interface JunctionNode {
  readonly op: 'and' | 'or';
  readonly args: readonly Filter[];
}

export interface NotNode {
  readonly op: 'not';
  readonly arg: Filter;
}

/** `is null` is `eq` with a null value, and `is not null` is `ne`. */
export interface ValueNode {
  readonly op:
    | ComparisonOperator
    | NetworkOperator
    | 'has'
    | 'has_key'
    | 'pathexists'
    | 'pathmatches'
    | 'search';
  readonly field: Operand;
  readonly value: Value;
}

export interface TextNode {
  readonly op: TextOperator;
  readonly field: Operand;
  readonly value: Value;
  readonly not?: true;
}

/** `between` has exactly two values. */
export interface RangeOrSetNode {
  readonly op: 'in' | 'between';
  readonly field: Operand;
  readonly values: readonly Value[];
  readonly not?: true;
}

export interface CollectionNode {
  readonly op: 'has_any' | 'has_all' | 'within' | 'has_any_keys' | 'has_all_keys';
  readonly field: Operand;
  readonly values: readonly Value[];
}

export interface StateNode {
  readonly op: 'blank' | 'present' | 'missing';
  readonly field: Operand;
  readonly not?: true;
}

export interface QuantifierNode {
  readonly op: 'any' | 'all' | 'none';
  readonly field: Operand;
  readonly where: Filter;
}

/** The document is an object or an array. */
export interface DocumentNode {
  readonly op: 'contains_json' | 'contained_by';
  readonly field: Operand;
  readonly document: Json;
  readonly not?: true;
}

/** Has two or more fields. */
export interface TupleNode {
  readonly op: 'tuple_in';
  readonly fields: readonly Path[];
  readonly rows: readonly (readonly Value[])[];
  readonly not?: true;
}

export interface ScopeNode {
  readonly op: 'scope';
  readonly name: string;
  readonly args: readonly Value[];
}

/** An operator that the resource defines: `price is multipleOf(5)`. */
export interface CustomNode {
  readonly op: 'custom';
  readonly field: Operand;
  readonly name: string;
  readonly args: readonly Value[];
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

export type Filter = ConstantNode | JunctionNode | NotNode | FieldNode | TupleNode | ScopeNode;

export interface SortTerm {
  readonly field: Operand;
  readonly direction: 'asc' | 'desc';
  /** Nulls come last unless this is set. */
  readonly nulls?: 'first';
}
