// What an application writes to describe a resource. docs/resources.md explains each option.
import type { Limits } from '../limits.js';
import type { Filter } from '../syntax/ast.js';
import type { FieldType, ScalarType, Storage } from '../values/types.js';
import type { Capability, FieldOperator } from './operators.js';
import type { Resource } from './resource.js';

export type DialectName = 'sqlite' | 'postgres' | 'mysql';

/** SQL that the server wrote, for every dialect or for each. Placeholders are in braces; `{{` and `}}` are braces. */
export type SqlTemplate = string | { readonly [Dialect in DialectName]?: string };

/** API names, or API names with their stored values. */
export type EnumValues = readonly string[] | Readonly<Record<string, string | number>>;

// biome-ignore lint/suspicious/noExplicitAny: lets a callback annotate its own parameters
export type Unchecked = any;

export interface TypeDefinition<Type extends FieldType = ScalarType> {
  readonly type: Type;
  readonly values?: EnumValues;
  /** Digits after the point of a decimal. */
  readonly scale?: number;
  readonly storage?: Storage;
}

export type ItemType = 'string' | 'integer' | 'float' | 'boolean' | 'date' | 'enum' | 'uuid';

export interface TransformDefinition {
  /** The type that users see, if it is not the column's. */
  readonly type?: ScalarType | TypeDefinition;
  /** From a user's value to the stored one. */
  readonly to: (value: Unchecked) => unknown;
  /** From the stored value to the one in a response. */
  readonly from?: (stored: Unchecked) => unknown;
}

export interface FieldDefinition extends TypeDefinition<FieldType> {
  /** Default: the field's name. */
  readonly column?: string;
  /** Default: true, except in the key. */
  readonly nullable?: boolean;
  /** Usable by guards, scopes and the key alone. To users it does not exist. */
  readonly hidden?: boolean;
  readonly sortable?: boolean;
  readonly selectable?: boolean;
  /** Default: all that suit the type. An empty list makes the field unfilterable. */
  readonly operators?: readonly (FieldOperator | (string & {}))[];
  readonly capabilities?: readonly Capability[];
  readonly transform?: TransformDefinition['to'] | TransformDefinition;
  /** An expression in place of the column; `{name}` is a column of the same row. */
  readonly sql?: SqlTemplate;
  /** The same expression for the in-memory evaluator. */
  readonly compute?: (row: Unchecked) => unknown;
  /**
   * Promises that `sql`, and a full-text search of the field, fail on no row. They then need not wait for the
   * guard, so an index on the expression can serve them. Default: false.
   */
  readonly leakproof?: boolean;
  readonly items?: ItemType | TypeDefinition<ItemType>;
  /** The only paths into a JSON field, such as `profile.age` or `items.*.price`. */
  readonly paths?: readonly string[];
  /** The zone of a datetime column that stores none: an IANA zone, an offset, or `local`. */
  readonly zone?: string;
  /** The most characters that a string can have. */
  readonly length?: number;
  /** Compares and sorts by the column's own collation, which can differ between databases. */
  readonly collation?: 'database';
  /** The PostgreSQL text search configuration for `search`. Default: `simple`. */
  readonly language?: string;
}

/**
 * `() => resource` defers the lookup, so that resources can refer to each other. Its type has no call signature,
 * which would make the compiler infer the result at once and type a cycle as `any`.
 */
export type ResourceReference = Resource | CallableFunction;

/** Columns on the left side of a join, each with the column on the right that it equals. */
export type JoinColumns = Readonly<Record<string, string>>;

export interface TableDefinition {
  readonly table: string;
  readonly schema?: string | undefined;
  /**
   * A SELECT of the table's visible rows, used in its place when a relation leads there. Adapters set this
   * for soft-deletes and default scopes. It gives undefined when every row is visible.
   */
  readonly baseQuery?: (() => string | undefined) | undefined;
}

export interface LinkDefinition extends TableDefinition {
  /** This resource's columns, with the link table's. */
  readonly from: JoinColumns;
  /** The link table's columns, with the related resource's. */
  readonly to: JoinColumns;
}

export type RelationDefinition = (
  | { readonly one: ResourceReference; readonly on: JoinColumns }
  | { readonly many: ResourceReference; readonly on: JoinColumns }
  | { readonly many: ResourceReference; readonly through: LinkDefinition }
) & {
  readonly hidden?: boolean;
  /** Whether `include` may embed it. Default: true. */
  readonly includable?: boolean;
  /** Takes the place of the related resource's `baseQuery`. */
  readonly baseQuery?: TableDefinition['baseQuery'];
};

/** A filter written by the server. It may use hidden fields. `true` and `false` pass every row and none. */
export type TrustedFilter = Filter | string | boolean;

export type Guard = TrustedFilter | ((context: Unchecked) => TrustedFilter);

export type ArgumentDefinition = ScalarType | TypeDefinition;

export interface ScopeDefinition {
  readonly args?: readonly ArgumentDefinition[];
  readonly filter: TrustedFilter | ((args: Unchecked, context: Unchecked) => TrustedFilter);
}

export interface OperatorDefinition {
  /** The types of field that it applies to. */
  readonly types: readonly FieldType[];
  readonly args?: readonly ArgumentDefinition[];
  /** `{field}` is the field, and `{0}`, `{1}`, … are the arguments. */
  readonly sql?: SqlTemplate;
  /** The same condition for the in-memory evaluator. It is never given null. */
  readonly test?: (value: Unchecked, ...args: Unchecked[]) => boolean;
  /** Promises that `sql` fails on no row. It then need not wait for the guard, and can use an index. Default: false. */
  readonly leakproof?: boolean;
}

/** On for every exposed field, or for the listed paths. */
export type Feature = boolean | readonly string[];

/** What a resource offers, apart from its table and columns. */
export interface ResourceSettings {
  readonly guard?: Guard | undefined;
  /** As in the `sort` parameter. Default: the key. */
  readonly defaultSort?: string;
  /** The paths that `q` searches. */
  readonly search?: readonly string[];
  readonly limits?: Partial<Limits>;
  readonly scopes?: Readonly<Record<string, ScopeDefinition>>;
  readonly operators?: Readonly<Record<string, OperatorDefinition>>;
  readonly group?: Feature;
  readonly aggregate?: Feature;
  readonly facets?: Feature;
  readonly distinct?: Feature;
  /** Encrypts the cursors that hold a value which users may not see. */
  readonly cursorSecret?: string;
}

export interface ResourceDefinition extends TableDefinition, ResourceSettings {
  /** The fields that identify a row. Default: `id`. */
  readonly key?: string | readonly string[];
  readonly fields: Readonly<Record<string, FieldType | FieldDefinition>>;
  readonly relations?: Readonly<Record<string, RelationDefinition>>;
}
