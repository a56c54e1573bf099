import { allOf, raw, sql } from '../../sql.js';
import type { CacheBreakers, SubqueryDialect } from '../jobs/subqueries.js';

/** MariaDB keeps a subquery's result for each value of the outer columns that it uses. */
const cacheBreakers: CacheBreakers = {
  // It compares those under their collation, so a row with the code "A" would get the answer that
  // was found for "a". Using the row's key as well keeps the two apart.
  forText: (key) => allOf(key.map((column) => sql`${column} IS NOT NULL`)),
  // It does not see that JSON_TABLE reads an outer column, so every row would get the first row's
  // answer. It keeps no result of a subquery that calls RAND().
  forElements: raw('RAND() < 2'),
};

/** Subqueries on MariaDB and MySQL. */
export const subqueries: SubqueryDialect = {
  exists: (clauses) => sql`EXISTS (SELECT 1 ${clauses})`,
  cachesSubqueries: true,
  cacheBreakers,
  // MariaDB moves a condition on groups into the subquery's HAVING, where it goes wrong for a key
  // that is itself a subquery. It moves none past a LIMIT, and this one is the largest there is.
  groupFence: raw(' LIMIT 18446744073709551615'),
};
