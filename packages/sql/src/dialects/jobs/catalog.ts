import type { Storage } from '@filterspec/core';
import type { Sql } from '../../sql.js';

/** A table's name, as a statement has it and as the database then understands it. */
export interface TablePath {
  /** With its schema and its quotes, such as `"shop"."orders"`. */
  readonly written: string;
  readonly schema: string | undefined;
  readonly name: string;
}

/** A column of a table or a view. */
export interface StoredColumn {
  readonly name: string;
  /** Its type as the database names it, such as `varchar(20)`. */
  readonly declared: string;
  /** The bare type under any domains, such as `varchar`. For an array, that of its items. */
  readonly base: string;
  readonly isArray: boolean;
  /** Whether it is a float of four bytes. */
  readonly isFloat4?: boolean;
  readonly nullable: boolean;
  /** Whether an index can give its text in the order of code points. */
  readonly indexesExactOrder: boolean;
  /** How many characters of it an index can hold, if not all. */
  readonly indexedPrefix?: number | undefined;
}

/** One column of an index. */
export interface IndexPart {
  /** Undefined for an expression that is more than a column. */
  readonly column: string | undefined;
  /** Whether it compares as the bare column does. */
  readonly isPlain: boolean;
  /** Whether it compares as the dialect's `exactText` of the column does. */
  readonly isExact: boolean;
  /** False if it only finds equal values, as a hash or a prefix does. */
  readonly isOrdered: boolean;
  /** Whether it has its nulls at the other end than the engine's default. */
  readonly placesNulls?: boolean;
}

/** An index, or the order in which a table keeps its rows. */
export interface StoredIndex {
  readonly name: string;
  readonly parts: readonly IndexPart[];
  /** The condition of a partial index. */
  readonly predicate: string | undefined;
}

/** A table or a view, as the database describes it. */
export interface StoredTable {
  readonly columns: readonly StoredColumn[];
  /** Undefined for what can have none, such as a view. */
  readonly indexes: readonly StoredIndex[] | undefined;
}

/** One row of a catalogue, with each value as text. */
export type CatalogRow<Name extends string> = Readonly<Record<Name, string | null>>;

/** Runs `SELECT columns rest`. */
export type CatalogReader = <Name extends string>(
  columns: Readonly<Record<Name, string | Sql>>,
  rest: Sql,
) => Promise<CatalogRow<Name>[]>;

/** What the drivers put on an error that the database sent. */
export interface DriverError {
  readonly message?: string;
  readonly code?: unknown;
  readonly errno?: unknown;
  readonly sqlState?: unknown;
  /** The server's own words, from mysql2 and from mariadb. */
  readonly sqlMessage?: string;
  readonly text?: string;
  readonly fatal?: boolean;
}

/** One column of an index that is yet to be made. Its name is quoted. */
export interface PlannedPart {
  readonly name: string;
  /** Whether it is to compare by code point. */
  readonly isExact?: boolean;
  readonly descending?: boolean;
}

/** An index that is yet to be made. Its names are quoted. */
export interface PlannedIndex {
  readonly name: string;
  readonly schema: string | undefined;
  readonly table: string;
  readonly parts: readonly PlannedPart[];
}

/** What `check` must know of an engine. */
export interface Catalog {
  /** Undefined if the catalogue has no such table. */
  table(read: CatalogReader, path: TablePath): Promise<StoredTable | undefined>;
  /** A name without quotes as the engine reads it. Default: as it is. */
  foldName?(name: string): string;
  /** Whether `Title` and `title` are two columns. */
  readonly hasExactNames: boolean;
  /** The storages that a field need not declare here, although its column has them. */
  readonly needlessStorages: readonly Storage[];
  /** The statement that makes an index. */
  createIndex(index: PlannedIndex): string;
  /**
   * The code of an error that is the statement's own fault. Undefined for any other, such as a lost
   * connection, a lock or a timeout.
   */
  faultCode(error: DriverError): string | undefined;
  /** Whether the error says that the user may not read something. */
  isDenied?(error: DriverError): boolean;
  /**
   * On an engine where an error ends the whole transaction, a value that only the statements of one
   * transaction share.
   */
  readonly transactionMark?: Sql;
}
