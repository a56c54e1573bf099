import type { CallerQuery } from '../caller/outline.js';
import type { Target } from '../lower/scope.js';
import type { Sql } from '../sql.js';

/** The caller's query as text, from which `runPlan` works out its rows. */
export interface Caller {
  /** From `readCallerQuery`. */
  readonly query: CallerQuery;
  /** What the ORM calls the query's main table, if that need not be the first. */
  readonly mainAlias?: string | undefined;
  /**
   * The primary key's columns, if the adapter has had to choose the rows by those. They must then
   * be unique.
   */
  readonly chosenBy?: readonly string[] | undefined;
}

/**
 * What an adapter provides: the caller's query, and a way to run statements where that query would
 * run.
 */
export interface Session extends Target {
  /**
   * What the `source` part of a statement is, in parentheses: a query for all the columns of the
   * caller's rows, or one with their key columns. With `table`, the caller's query is the whole
   * table, and there is no such part.
   */
  readonly source: 'table' | 'rows' | 'keys';
  /**
   * With `source: 'rows'`, the query in any shape. Statements then have ranges of its text as
   * `source` parts.
   */
  readonly caller?: Caller | undefined;
  /**
   * What `runPlan` has made of `caller`: a query in parentheses for all the columns of its rows.
   */
  readonly rows?: Sql;
  /**
   * An object that stays the same for all requests to one database, such as its pool. What is read
   * from the catalogue is kept under it. Default: the catalogue is not read.
   */
  readonly database?: object | undefined;
  /**
   * Renders and runs a statement, and gives its rows as the driver does. With `cells`, it is a
   * select that names each of its columns, and its rows may also be given as arrays.
   */
  run(statement: Sql, shape?: 'cells'): Promise<readonly object[]>;
  /**
   * Runs a command such as `ROLLBACK TO SAVEPOINT`, for `runCheck`. Only needed where `run` sends
   * something before each statement. Default: `run`.
   */
  control?(command: string): Promise<unknown>;
  /** The statement as the driver gets it. */
  describe(statement: Sql): { readonly sql: string; readonly params: unknown[] };
}
