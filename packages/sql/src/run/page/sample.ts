// For a sort key that may be stored in one of several forms, as a uuid may. Most columns use only
// one, so a sample of the rows tells which run of the index to walk first.
import { COUNT } from '@filterspec/core/backend';
import type { Reading, Run } from '../../dialects/jobs/readings.js';
import { lowerOnVisible } from '../../lower/visible.js';
import { ALWAYS, numeral, raw, sql } from '../../sql.js';
import { columnList, fetchCells } from '../fetch-cells.js';
import type { PageReader, Slice } from '../page-reader.js';
import { columnName } from '../result-rows.js';

/**
 * The runs that may hold `count` rows of a slice, the likeliest first. There are none if the slice
 * has fewer rows, which are then quick to sort.
 */
export async function likelyRuns(
  { session, listing }: PageReader,
  { runs = [], runOf }: Reading,
  { where, onlyIf = ALWAYS }: Pick<Slice, 'where' | 'onlyIf'>,
  count: number,
): Promise<readonly Run[]> {
  if (runOf === undefined) {
    return runs;
  }
  const { scope } = listing;
  const clauses = listing.clauses(lowerOnVisible(scope, where), onlyIf);
  const rows = sql`SELECT ${columnList([runOf])} ${clauses} LIMIT ${numeral(count)}`;
  const summaries = [raw('COUNT(*)'), sql`MAX(${columnName(0)})`];
  const [[found, position] = []] = await fetchCells(
    session,
    scope.statement,
    summaries.map((summary) => ({ sql: summary, type: COUNT })),
    sql`FROM (${rows}) AS fssample`,
  );
  const likeliest = position === null ? undefined : runs[position as number];
  if (found !== count || likeliest === undefined) {
    return [];
  }
  return [likeliest, ...runs.filter((run) => run !== likeliest)];
}
