// What an application writes to describe a resource. docs/resources.md has more on each option.
import type { Limits } from '../limits.js';
import type { Filter } from '../syntax/ast.js';
import type { FieldType, ScalarType, Storage } from '../values/types.js';
import type { Capability, FieldOperator } from './operators.js';
import type { Resource } from './resource.js';

/** The dialects of SQL. `mysql` serves MariaDB too. */
export type DialectName = 'sqlite' | 'postgres' | 'mysql';

/**
 * SQL that the server wrote: one text for every dialect, or one for each. Placeholders are in
 * braces, so write a real brace as `{{` or `}}`.
 */
export type SqlTemplate = string | { readonly [Dialect in DialectName]?: string };

/**
 * The members of an enum: their names, their names with the stored values (`{ draft: 0 }` or
 * `[['draft', 0]]`), or a TypeScript enum.
 */
export type EnumValues =
  | readonly string[]
  | Readonly<Record<string, string | number>>
  | readonly (readonly [name: string, stored: string | number])[];

/** A parameter of a callback, whose type only the application knows. */
// biome-ignore lint/suspicious/noExplicitAny: lets a callback annotate its own parameters
export type Unchecked = any;

/** A type with its details, for where its name alone is not enough. */
export interface TypeDefinition<Type extends FieldType = ScalarType> {
  /** Decides how a literal is read, and which operators apply. */
  readonly type: Type;
  /**
   * The members. An `enum` needs them. So does a string with the storage `enum` or `set`, in the
   * order of its column's type.
   */
  readonly values?: EnumValues;
  /**
   * With `'declared'`, an enum sorts in the order of its `values`, and takes `lt` to `between`,
   * `min` and `max`. Default: `'name'`, which sorts by name and takes none of those.
   */
  readonly order?: 'name' | 'declared';
  /**
   * Digits after the point of a decimal. Responses are padded to it.
   */
  readonly scale?: number;
  /** How the column holds its values, such as `epoch-ms`. Default: the usual form for the type. */
  readonly storage?: Storage;
}

/** The types that an array can hold. */
export type ItemType = 'string' | 'integer' | 'float' | 'boolean' | 'date' | 'enum' | 'uuid';

/**
 * Converts between the values that users see and the stored ones, such as prices and cents.
 * Comparisons and sorts run on the stored values.
 */
export interface TransformDefinition {
  /** The type that users see. Default: the column's. */
  readonly type?: ScalarType | TypeDefinition;
  /** From a user's value to the stored one. It refuses a value by throwing. */
  readonly to: (value: Unchecked) => unknown;
  /** From the stored value to the one in a response. Default: responses have the stored value. */
  readonly from?: (stored: Unchecked) => unknown;
}

/**
 * How strings compare and sort. `code-point` gives the same results everywhere. `database` goes by
 * the column's own collation, so that its ordinary index serves a sort, but results can then differ
 * between databases.
 */
export type Collation = 'code-point' | 'database';

/** The options of a field. One that needs only a type can be written as that: `id: 'integer'`. */
export interface FieldDefinition extends TypeDefinition<FieldType> {
  /** Its name in the table. Default: the field's name. */
  readonly column?: string;
  /**
   * Whether it can be null. `false` lets an index serve more sorts. Default: true, except in the
   * key.
   */
  readonly nullable?: boolean;
  /**
   * To users it does not exist. Guards, scopes, `key`, `defaultSort` and `search` can use it.
   * Default: false.
   */
  readonly hidden?: boolean;
  /** Whether `sort` takes it, which it never does for an array or an `inet`. Default: true. */
  readonly sortable?: boolean;
  /** Whether responses have it. Default: true. */
  readonly selectable?: boolean;
  /**
   * The built-in and custom operators that users may apply, by their `op` or name. An empty list
   * allows none but those of `capabilities`. Default: all that suit the type.
   */
  readonly operators?: readonly (FieldOperator | (string & {}))[];
  /**
   * Turns on operators that are costly or that some engines lack, such as `matches`. Default: none.
   */
  readonly capabilities?: readonly Capability[];
  /**
   * Converts the values of a scalar field. A function alone is the transform's `to`. Default: none.
   */
  readonly transform?: TransformDefinition['to'] | TransformDefinition;
  /** An expression in place of the column, in which `{name}` is a column of the same row. */
  readonly sql?: SqlTemplate;
  /** The same expression as `sql`, for rows in memory. */
  readonly compute?: (row: Unchecked) => unknown;
  /**
   * Promises that `sql`, and a full-text search of the field, fail on no row. Otherwise they run
   * only after the guard, since an error such as a division by zero would tell of a hidden row, and
   * an index on the expression cannot serve them. Default: false.
   */
  readonly leakproof?: boolean;
  /** The type of the elements. An `array` needs it, and no other type takes it. */
  readonly items?: ItemType | TypeDefinition<ItemType>;
  /**
   * The only places in a JSON field that filters and sorts may use, such as `profile.age` or
   * `items.*.price`. Responses still have the whole value. Default: all.
   */
  readonly paths?: readonly string[];
  /**
   * The zone of a datetime column that stores none: an IANA zone, an offset, or `local`. Default:
   * the zone in which the ORM writes, and UTC on SQLite.
   */
  readonly zone?: string;
  /** The most characters that a string column holds. Up to 255, MariaDB sorts it in one piece. */
  readonly length?: number;
  /**
   * How a string compares and sorts, in guards and joins too. Default: the resource's `collation`,
   * except in guards and joins, which then go by code point.
   */
  readonly collation?: Collation;
  /**
   * How the field was declared before its type changed. Guards must then hold for both, so that the
   * change shows no row that was hidden. Default: none.
   */
  readonly formerly?: FieldType | FieldDefinition;
  /**
   * Set by a model or the CLI when it chose the `storage` for a column of another type. Guards must
   * then also hold for the column without that storage. Default: false.
   */
  readonly inferredStorage?: boolean;
  /** The PostgreSQL text search configuration for the `search` operator. Default: `simple`. */
  readonly language?: string;
}

/**
 * A resource, or `() => resource` so that two can refer to each other. The function's type has no
 * call signature on purpose: with one, TypeScript would infer its result at once, and type both
 * resources of a cycle as `any`.
 */
export type ResourceReference = Resource | CallableFunction;

/**
 * Columns on the left side of a join, each with the column on the right that it equals:
 * `{ album_id: 'id' }`.
 */
export type JoinColumns = Readonly<Record<string, string>>;

/** Where rows are stored. */
export interface TableDefinition {
  /** The name of the table or view. */
  readonly table: string;
  /** The table's schema, which on MySQL is a database. Default: the connection's. */
  readonly schema?: string | undefined;
  /**
   * Gives a SELECT of the table's visible rows, to use in its place when a relation leads there, or
   * undefined when every row is visible. Adapters set this for soft-deletes and default scopes. It
   * does not apply in memory.
   */
  readonly baseQuery?: (() => string | undefined) | undefined;
}

/** The table in the middle of a many-to-many relation. */
export interface LinkDefinition extends TableDefinition {
  /** This resource's columns, each with the link table's: `{ id: 'track_id' }`. */
  readonly from: JoinColumns;
  /** The link table's columns, each with the related resource's: `{ tag_id: 'id' }`. */
  readonly to: JoinColumns;
  /**
   * Set it if the table can hold a pair twice. The related row is then included and counted once.
   * Default: false, for a table in which the pairs are unique.
   */
  readonly distinct?: boolean;
  /**
   * A resource of the link table. A link that its guard hides does not exist. Like `baseQuery`, it
   * does not apply in memory, where a row holds its related rows itself. Default: none.
   */
  readonly resource?: ResourceReference;
}

/** The options of a relation. It has `one` or `many`, and `on` or `through`. */
export type RelationDefinition = (
  | {
      /** The related resource, of which each row has one row or none. */
      readonly one: ResourceReference;
      /**
       * This table's columns, each with the related table's. One of each pair must be a field's.
       */
      readonly on: JoinColumns;
    }
  | {
      /** The related resource, of which each row has any number of rows. */
      readonly many: ResourceReference;
      /**
       * This table's columns, each with the related table's. One of each pair must be a field's.
       */
      readonly on: JoinColumns;
    }
  | {
      /** The related resource, of which each row has any number of rows. */
      readonly many: ResourceReference;
      /** The link table that joins the two. */
      readonly through: LinkDefinition;
    }
  | {
      /** The related resource, to which each row has one link or none. */
      readonly one: ResourceReference;
      /** The link table that joins the two. */
      readonly through: LinkDefinition;
    }
) & {
  /** To users it does not exist. Guards and scopes can use it. Default: false. */
  readonly hidden?: boolean;
  /**
   * Whether `include` may embed it. Users can filter and sort through it either way. Default: true.
   */
  readonly includable?: boolean;
  /**
   * Says that a constraint ties the columns, so that texts join by the database's own equality and
   * not by code point. `'related'` is for a `one` whose related table holds the key. Default: false.
   */
  readonly foreignKey?: boolean | 'related' | undefined;
  /** Takes the place of the related resource's `baseQuery`. */
  readonly baseQuery?: TableDefinition['baseQuery'];
};

/**
 * A filter written by the server. It may use hidden fields. `true` passes every row, and `false`
 * none. Put values into one with the `filter` tag, never by joining strings.
 */
export type TrustedFilter = Filter | string | boolean;

/**
 * The rows that a user may see: a filter, or a function from `options.context` to one. The function
 * cannot be async, and a result that is no filter is a `TypeError`.
 */
export type Guard = TrustedFilter | ((context: Unchecked) => TrustedFilter);

/** The type of an argument of a scope or a custom operator. */
export type ArgumentDefinition = ScalarType | TypeDefinition;

/** A named filter that users call, as in `longerThan(5)`. */
export interface ScopeDefinition {
  /** The type of each argument. Default: it takes none. */
  readonly args?: readonly ArgumentDefinition[];
  /**
   * What a call stands for: a filter, or a function of the array of arguments and
   * `options.context`.
   */
  readonly filter: TrustedFilter | ((args: Unchecked, context: Unchecked) => TrustedFilter);
}

/**
 * An operator of the application's own, as in `seconds is multipleOf(60)`. It is false for null.
 */
export interface OperatorDefinition {
  /**
   * The types of field that it applies to. For a field with a transform, that is the column's type.
   */
  readonly types: readonly FieldType[];
  /** The type of each argument. Default: it takes none. */
  readonly args?: readonly ArgumentDefinition[];
  /** The condition in SQL, where `{field}` is the field, and `{0}`, `{1}`, … are the arguments. */
  readonly sql?: SqlTemplate;
  /** The same condition for rows in memory. It is given the stored value, and never null. */
  readonly test?: (value: Unchecked, ...args: Unchecked[]) => boolean;
  /**
   * Promises that `sql` fails on no row. Otherwise it runs only after the guard, since an error
   * would tell of a hidden row, and an index cannot serve it. Default: false.
   */
  readonly leakproof?: boolean;
}

/** Offers a parameter for every exposed field (`true`), or for the listed paths. */
export type Feature = boolean | readonly string[];

/** What a resource offers, apart from its table and columns. */
export interface ResourceSettings {
  /**
   * The rows that a user may see, both here and wherever a relation leads here. Default: every row.
   */
  readonly guard?: Guard | undefined;
  /**
   * The order of a request that gives none, written as in `sort`: `-year,name`. Default: the key.
   */
  readonly defaultSort?: string;
  /**
   * The collation of the strings that state none. It does not reach guards and joins, so it never
   * changes which rows a user may see. `database` is only for columns of text. Default: `code-point`.
   */
  readonly collation?: Collation | undefined;
  /** The paths that `q` searches, such as `album.title`. Default: none. */
  readonly search?: readonly string[];
  /**
   * Limits to use in place of those in `DEFAULT_LIMITS`. Those of the resource at the root hold for
   * the whole request.
   */
  readonly limits?: Partial<Limits>;
  /** Filters that users call by name. Default: none. */
  readonly scopes?: Readonly<Record<string, ScopeDefinition>>;
  /** Custom operators by name, which may not be that of a built-in one. Default: none. */
  readonly operators?: Readonly<Record<string, OperatorDefinition>>;
  /** What the `group` parameter takes: `true` for every exposed field, or paths. Default: off. */
  readonly group?: Feature;
  /** What the `aggregate` parameter takes, given as for `group`. Default: off. */
  readonly aggregate?: Feature;
  /** What the `facets` parameter takes, given as for `group`. Default: off. */
  readonly facets?: Feature;
  /** What the `distinct` parameter takes, given as for `group`. Default: off. */
  readonly distinct?: Feature;
  /**
   * Encrypts the cursors that hold a value which users may not see. Give all servers the same long
   * random string. Without it, such a cursor works only in the process that made it.
   */
  readonly cursorSecret?: string;
}

/** What `defineResource` takes. */
export interface ResourceDefinition extends TableDefinition, ResourceSettings {
  /**
   * The field or fields that identify a row. They may be hidden. With `[]`, rows are ordered by all
   * their sortable fields, and paged by `offset` alone. Default: `id`.
   */
  readonly key?: string | readonly string[];
  /** Each field by the name that users write, with its type or its options. */
  readonly fields: Readonly<Record<string, FieldType | FieldDefinition>>;
  /** Each relation by the name that users write, which no field may have. Default: none. */
  readonly relations?: Readonly<Record<string, RelationDefinition>>;
}
