// A column of mixed forms has no index in the order of its values. But any rows, as many as a page
// needs, give a bound: the page cannot reach beyond the last of them. Those that the index gives
// first make it a close one, so that few rows are left to sort.
import { COUNT, type Condition, type Scalar, type SortKey } from '@filterspec/core/backend';
import type { Run } from '../../dialects/jobs/readings.js';
import { extremeOf, groupedForm } from '../../field-types/index.js';
import { isInfiniteTime } from '../../field-types/infinity.js';
import { lowerOnVisible } from '../../lower/visible.js';
import { EMPTY, NEVER, numeral, raw, sql } from '../../sql.js';
import { columnList, fetchCells } from '../fetch-cells.js';
import type { PageReader } from '../page-reader.js';
import { columnName } from '../result-rows.js';

/**
 * A value of the first sort key, up to which at least `count` rows pass `where`. It is undefined if
 * none of `runs` has that many. `start` is the cursor's value.
 */
export async function findBound(
  reader: PageReader,
  runs: readonly Run[],
  where: Condition,
  start: Scalar | undefined,
  count: number,
): Promise<Scalar | undefined> {
  const { session, listing } = reader;
  const { statement } = listing.scope;
  const lead = reader.order[0] as SortKey;
  const value = reader.valueOf(lead);
  const column = value.source?.column ?? value.sql;
  const from = start === undefined || isInfiniteTime(value.type, start) ? undefined : start;
  // The planner must walk the run, and not take up the ranges of the cursor's own condition.
  // PostgreSQL expects this form to pass nearly every row.
  const passes = sql`CASE WHEN ${lowerOnVisible(listing.scope, where)} THEN 1 END IS NOT NULL`;
  const direction = lead.descending ? raw(' DESC') : EMPTY;

  for (const run of runs) {
    const isInRun = lead.descending ? run.between(undefined, from) : run.between(from, undefined);
    if (isInRun === NEVER) {
      continue;
    }
    const selected = columnList([groupedForm(statement, value)]);
    const first = sql`SELECT ${selected} ${listing.clauses(isInRun, passes)} ORDER BY ${column}${direction} LIMIT ${numeral(count)}`;
    const found = { sql: columnName(0), type: value.type };
    const farthest = extremeOf(statement, found, lead.descending ? 'MIN' : 'MAX');
    const expressions = [
      { sql: raw('COUNT(*)'), type: COUNT },
      { sql: farthest, type: value.type },
    ];
    const [cells] = await fetchCells(
      session,
      statement,
      expressions,
      sql`FROM (${first}) AS fsfirst`,
    );
    if (cells?.[0] === count) {
      return cells[1] as Scalar;
    }
  }
  return undefined;
}
