import type { Sql } from '../../sql.js';

/** How an engine writes strings, names and comments. Each pattern is sticky and matches a token. */
export interface Lexicon {
  readonly string: RegExp;
  readonly name: RegExp;
  readonly lineComment: RegExp;
  readonly nestsComments: boolean;
  /** The start of a comment that holds SQL, as the dialect itself writes one inside a filter. */
  readonly ownComment?: RegExp;
  /** The character that quotes a name in every SQL mode. */
  readonly quote: string;
}

/** The table that an update or a delete changes. */
export interface WrittenRows {
  /** Its name, with its schema if the statement gives one. */
  readonly table: Sql;
  /** What the condition calls it. */
  readonly row: Sql;
  /** The columns of its key, each with `row` before it. */
  readonly key: readonly Sql[];
  /** Likewise, all the columns that the condition reads. */
  readonly read: readonly Sql[];
}

/** The limits that depend on the rows, each with the numbers of its errors. */
export interface EngineLimits {
  /** The rows of a sort do not fit its buffer. */
  readonly sortErrors: readonly number[];
  /** Hints that give a sort more and more memory. */
  readonly sortHints: readonly string[];
  /** A regular expression takes too many steps, or too much memory, on some text. */
  readonly regexpErrors: readonly number[];
  /** A value has a character that its column cannot hold. */
  readonly characterErrors: readonly number[];
}

/** Whole statements, rows and transactions, where no field's type is involved. */
export interface StatementSyntax {
  readonly lexicon: Lexicon;
  /** A value that is never null, and is equal for two rows only if these columns are. */
  fingerprint(columns: readonly Sql[]): Sql;
  /** Set if the engine can lose a condition on a union that has a right or a full join. */
  readonly riskyUnions?: {
    /** A query for the same rows, on which no condition is lost. */
    fence(query: Sql): Sql;
    /** A query for the name and the text of each view, as the columns `fsc0` and `fsc1`. */
    views(schema: string | undefined): Sql;
  };
  /** Whether, of two columns of one name in a subquery, the engine takes the first without a word. */
  readonly takesFirstNamesake?: true;
  /** The optimizer hints that count only in a statement's outermost SELECT. It is global. */
  readonly statementHint?: RegExp;
  readonly limits?: EngineLimits;
  /** The condition of an update or a delete, where the engine refuses one that reads its table. */
  readingWrittenTable?(condition: Sql, written: WrittenRows): Sql;
  /** The statements that start a transaction in which every read sees the same moment. */
  readonly snapshotStart: readonly string[];
  /** Set if the engine may compile a statement. Each setting lasts until the transaction ends. */
  readonly compiler?: {
    /** Gives a row only if the compiler was on. */
    readonly turnOff: Sql;
    readonly turnOn: Sql;
  };
  /** The engine's messages for errors that have a better explanation. */
  readonly errors: {
    readonly sumOverflow: RegExp;
    /** For a column that a table under one of our aliases lacks. */
    readonly missingColumn: RegExp;
    /** For a subquery with two columns of one name, which is the pattern's first group. */
    readonly duplicateColumn?: RegExp;
  };
}
