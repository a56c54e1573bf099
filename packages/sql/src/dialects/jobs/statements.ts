import type { Sql } from '../../sql.js';

/** How an engine writes strings, names and comments. Each pattern is sticky and matches a token. */
export interface Lexicon {
  readonly string: RegExp;
  readonly name: RegExp;
  readonly lineComment: RegExp;
  readonly nestsComments: boolean;
  /** The character that quotes a name in every SQL mode. */
  readonly quote: string;
}

/** Whole statements, rows and transactions, where no field's type is involved. */
export interface StatementSyntax {
  readonly lexicon: Lexicon;
  /** A value that is never null, and is equal for two rows only if these columns are. */
  fingerprint(columns: readonly Sql[]): Sql;
  /** A union that has a right or a full join, in a form that keeps its rows as a subquery. */
  fenceUnion?(union: Sql): Sql;
  /** The statements that start a transaction in which every read sees the same moment. */
  readonly snapshotStart: readonly string[];
  /** The engine's messages for errors that have a better explanation. */
  readonly errors: {
    readonly sumOverflow: RegExp;
    /** For a column that a table under one of our aliases lacks. */
    readonly missingColumn: RegExp;
    /** For a subquery with two columns of one name, which is the pattern's first group. */
    readonly duplicateColumn?: RegExp;
  };
}
