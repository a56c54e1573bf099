import { verbatimName } from '../dialects/statements.js';
import { type Sql, sql } from '../sql.js';
import type { Session } from './session.js';

/** Any setting that renames a result's columns changes this name too. */
const WITNESS = 'fs_Witness';

/**
 * The names of the columns of a query in parentheses. It reads no row, and is asked afresh so that
 * no migration outdates it.
 */
export async function columnNamesOf(session: Session, query: Sql): Promise<string[]> {
  const nothing = sql`(SELECT * FROM ${query} AS fsall LIMIT 0) AS fsnone`;
  const witness = verbatimName(session.dialect, WITNESS);
  // The join makes one row of nulls, since an ORM gives no names for an empty result.
  const [row = {}] = await session.run(
    sql`SELECT 1 AS ${witness}, fsnone.* FROM (SELECT 1 AS fsone) AS fsone LEFT JOIN ${nothing} ON 1 = 0`,
  );
  if (!Object.hasOwn(row, WITNESS)) {
    throw new TypeError(
      'This connection renames the columns of a result, as nestTables does. Use one that does not.',
    );
  }
  return Object.keys(row).filter((name) => name !== WITNESS);
}
