import type { Condition } from '@filterspec/core/backend';
import { sql } from '../../sql.js';
import type { RelationPlanner, SubqueryDialect } from '../jobs/subqueries.js';

/**
 * Whether the condition asks for particular values of a field that has many. A hidden field does
 * not count: it is a guard's, and one tenant may have most of the rows.
 */
function isLookup(condition: Condition): boolean {
  const isEquality =
    condition.kind === 'in' || (condition.kind === 'compare' && condition.op === 'eq');
  if (!isEquality || condition.subject.kind !== 'field') {
    return false;
  }
  const { hidden, type } = condition.subject.type;
  return !hidden && type !== 'enum' && type !== 'boolean';
}

function picksFewRows(condition: Condition): boolean {
  switch (condition.kind) {
    case 'and':
      return condition.args.some(picksFewRows);
    case 'or':
      return condition.args.every(picksFewRows);
    case 'exists':
      return picksFewRows(condition.where);
    default:
      return isLookup(condition);
  }
}

/** SQLite runs EXISTS for every outer row, and works IN out once, whichever would be cheaper. */
const relationPlanner: RelationPlanner = {
  narrows: isLookup,

  prefersIn({ where, isNegated, isToMany, isNarrowed, isRevisited }) {
    // For `album.title eq Dusk`, it is quicker to find that album than to ask about every track.
    const startsFromRelated = !isNegated && !isNarrowed && picksFewRows(where);
    // In `album.tracks any (…)`, EXISTS would search one album again for each of its tracks.
    const wouldRepeatWork = isToMany && isRevisited;
    return startsFromRelated || wouldRepeatWork;
  },
};

/** Subqueries on SQLite. */
export const subqueries: SubqueryDialect = {
  // Without a limit, SQLite 3.52 makes this a join, and counts each match against an OFFSET.
  exists: (clauses) => sql`EXISTS (SELECT 1 ${clauses} LIMIT 1)`,
  runsExistsPerRow: true,
  relationPlanner,
};
