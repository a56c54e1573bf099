// The typed plan: the few primitives that a backend implements. Every condition is true or false, never null.
import type { Place } from '../errors.js';
import type { Param, Query } from '../request/query.js';
import type { Field } from '../resource/field.js';
import type { Join, Relation } from '../resource/relation.js';
import type { CustomOperator, Resource } from '../resource/resource.js';
import type { Json, NetworkOperator, Path } from '../syntax/ast.js';
import type { Pattern } from '../text/pattern.js';
import type { Regexp } from '../text/regexp.js';
import type { Scalar, ValueType } from '../values/types.js';

/** One step along a relation. Related rows that fail `guard` do not exist. */
export interface Hop {
  readonly relation: Relation;
  readonly join: Join;
  readonly guard: Condition;
}

/** A value read from the current row. */
export type Subject =
  | { readonly kind: 'field'; readonly type: Field }
  /** The current element of the nearest `some`. */
  | { readonly kind: 'element'; readonly type: ValueType }
  /** The JSON at `path`. With a scalar type, it is null unless the JSON there is of that kind. */
  | { readonly kind: 'json'; readonly type: ValueType; readonly of: Subject; readonly path: Path }
  /** The number of elements, which is 0 for anything but an array. */
  | { readonly kind: 'size'; readonly type: ValueType; readonly of: Subject }
  /** The number of ways to follow the hops. */
  | { readonly kind: 'count'; readonly type: ValueType; readonly hops: readonly Hop[] }
  /** A value of the first related row in key order, or null. */
  | { readonly kind: 'related'; readonly type: ValueType; readonly hop: Hop; readonly of: Subject }
  /** In a grouped query, a key or an aggregate: the keys are numbered first. */
  | { readonly kind: 'column'; readonly type: ValueType; readonly index: number };

export type JsonKind = 'null' | 'boolean' | 'number' | 'string' | 'array' | 'object';

export type Comparison = 'eq' | 'lt' | 'le' | 'gt' | 'ge';

/** A condition on one subject. Unless noted, it is false when the subject is null. */
export type Leaf = { readonly subject: Subject } & (
  | /** True for null. A whole JSON field is also null when it holds JSON null. */ {
      readonly kind: 'null';
    }
  | { readonly kind: 'compare'; readonly op: Comparison; readonly value: Scalar }
  /** `values` is never empty. */
  | { readonly kind: 'in'; readonly values: readonly Scalar[] }
  | { readonly kind: 'spaces' }
  | { readonly kind: 'like'; readonly pattern: Pattern; readonly caseless: boolean }
  | { readonly kind: 'regexp'; readonly regexp: Regexp }
  /** The subject is an array with an element for which `where` holds. */
  | { readonly kind: 'some'; readonly where: Condition }
  /** The subject is an array field with any, or all, of `values`, which is never empty. */
  | { readonly kind: 'has'; readonly all: boolean; readonly values: readonly Scalar[] }
  /** There is JSON at the subject: of any kind, or of the given one. */
  | { readonly kind: 'exists-json'; readonly as: JsonKind | undefined }
  | { readonly kind: 'document'; readonly op: 'contains' | 'within'; readonly document: Json }
  | { readonly kind: 'network'; readonly op: NetworkOperator; readonly value: string }
  | { readonly kind: 'jsonpath'; readonly op: 'exists' | 'matches'; readonly path: string }
  | { readonly kind: 'fulltext'; readonly words: string; readonly language: string }
  | { readonly kind: 'custom'; readonly operator: CustomOperator; readonly args: readonly Scalar[] }
);

export type Condition =
  | { readonly kind: 'constant'; readonly value: boolean }
  | { readonly kind: 'and' | 'or'; readonly args: readonly Condition[] }
  | { readonly kind: 'not'; readonly arg: Condition }
  | { readonly kind: 'exists'; readonly hop: Hop; readonly where: Condition }
  | Leaf;

export interface SortKey {
  /** Names the subject in a cursor's signature. */
  readonly label: string;
  readonly subject: Subject;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** A row's value for each sort key. */
export type Position = readonly (Scalar | null)[];

export interface Projection {
  readonly fields: readonly Field[];
  readonly includes: readonly Include[];
}

export interface Include extends Projection {
  readonly hop: Hop;
}

export interface GroupKey {
  readonly label: string;
  readonly type: ValueType;
  readonly subject: Subject;
  /** Groups by this period of a date or datetime, in the plan's zone. */
  readonly period: 'year' | 'month' | 'day' | undefined;
}

export interface Aggregate {
  readonly kind: 'aggregate';
  readonly label: string;
  readonly type: ValueType;
  readonly fn: 'count' | 'sum' | 'min' | 'max' | 'avg';
  /** Undefined for `count()`. */
  readonly subject: Subject | undefined;
  /** False when only `having` or `sort` uses it. */
  readonly returned: boolean;
}

export interface Grouping {
  readonly keys: readonly GroupKey[];
  readonly aggregates: readonly Aggregate[];
  readonly having: Condition;
}

/**
 * Counts rows by a value. With `hops`, or over an array, a row counts once for each different
 * value that it reaches, and null is no value.
 */
export interface Facet {
  readonly label: string;
  readonly type: ValueType;
  readonly hops: readonly Hop[];
  readonly subject: Subject;
}

export interface Plan {
  readonly resource: Resource;
  readonly query: Query;
  /** The guard, `filter` and `q`. */
  readonly where: Condition;
  /** The guard alone. */
  readonly guard?: Condition;
  /** A total order of the rows, or of the groups. */
  readonly order: readonly SortKey[];
  readonly limit: number;
  readonly offset: number;
  readonly count: boolean;
  readonly cursor: { readonly position: Position; readonly backwards: boolean } | undefined;
  readonly projection: Projection;
  readonly grouping: Grouping | undefined;
  readonly facets: readonly Facet[];
  readonly distinct: readonly Subject[];
  readonly zone: string;
  /** Where the user wrote a parameter, for an error that only running the plan can find. */
  readonly placeOf: (param: Param) => Place;
}

/** What runs a plan. The binder asks it, so that what it cannot do is refused before anything runs. */
export interface Engine {
  /** Why the engine cannot do this, or undefined if it can. */
  lacks(item: Leaf | Subject | Aggregate): string | undefined;
}
