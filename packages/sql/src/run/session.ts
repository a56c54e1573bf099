import type { Target } from '../lower/scope.js';
import type { Sql } from '../sql.js';

/** What an adapter provides: the caller's query, and a way to run statements where that query would run. */
export interface Session extends Target {
  /**
   * What the `source` part of a statement is, in parentheses: a query for all the columns of the caller's rows,
   * or one with their key columns. With `table`, the caller's query is the whole table, and there is no such part.
   */
  readonly source: 'table' | 'rows' | 'keys';
  run(statement: Sql): Promise<readonly object[]>;
  /** The statement as the driver gets it. */
  describe(statement: Sql): { readonly sql: string; readonly params: unknown[] };
}
