// A page whose sort keys are stored in several forms, so that no index has their order.
import { and, type Condition, type SortKey } from '@filterspec/core/backend';
import type { Reading } from '../../dialects/jobs/readings.js';
import { isLookup } from '../../lower/relation-planner.js';
import { upTo } from '../../lower/seek.js';
import { termsOf } from '../../lower/visible.js';
import { sql } from '../../sql.js';
import type { Fetched, PageReader, Slice } from '../page-reader.js';
import { notePlan } from '../plans-taken.js';
import { findBound } from './bound.js';
import { likelyRuns } from './sample.js';

/** Whether the filter names values of the resource's key, which leaves few to sort. */
function isLookedUp({ plan }: PageReader, { subject }: SortKey): boolean {
  const isUnique = plan.resource.key.length === 1 && plan.resource.key[0] === subject.type;
  const asksForValues = (term: Condition): boolean =>
    isLookup(term) && 'subject' in term && term.subject.type === subject.type;
  return isUnique && termsOf(plan.where).some(asksForValues);
}

/**
 * The page, if its first key has runs. `present` holds for the rows of `whole` that have a value
 * for that key.
 */
export async function fetchUpToBound(
  reader: PageReader,
  whole: Slice,
  present: Condition,
): Promise<Fetched[]> {
  const lead = reader.order[0] as SortKey;
  if (isLookedUp(reader, lead)) {
    return reader.fetch(whole);
  }
  const { source, field } = reader.valueOf(lead);
  const reading = source?.reading as Reading;
  // Without a hint, the column most likely has the engine's own type, and needs nothing more.
  const isBare = field?.storage === undefined ? reading.isBare : undefined;
  if (isBare !== undefined) {
    const rows = await reader.fetch({ ...whole, onlyIf: isBare });
    if (rows.length > 0) {
      return rows;
    }
  }

  const count = whole.offset + whole.limit;
  const onlyIf = isBare && sql`NOT (${isBare})`;
  const runs = await likelyRuns(reader, reading, { where: present, onlyIf }, count);
  const start = reader.plan.cursor?.position[0] ?? undefined;
  const bound = await findBound(reader, runs, present, start, count);
  if (bound === undefined) {
    return reader.fetch({ ...whole, onlyIf });
  }
  notePlan('a page up to a bound in a run');
  return reader.fetch({ ...whole, where: and([present, upTo(lead, bound)]) });
}
