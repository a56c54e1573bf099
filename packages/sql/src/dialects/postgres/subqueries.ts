import { sql } from '../../sql.js';
import type { SubqueryDialect } from '../jobs/subqueries.js';

/** The planner chooses by cost how to run a subquery, and needs no help. */
export const subqueries: SubqueryDialect = {
  exists: (clauses) => sql`EXISTS (SELECT 1 ${clauses})`,
};
