// Chooses the statements of a page. Sorting by the readings of its keys, with the nulls in their
// place, is always right, but an ordinary index seldom has that order. Each plan in page/ gets the
// same rows in an order that one has.

import { COUNT, type Plan, type SortKey } from '@filterspec/core/backend';
import type { Expression } from '../dialects/expression.js';
import { pagesOf } from '../dialects/pages.js';
import { excludesNulls } from '../lower/seek.js';
import { raw } from '../sql.js';
import { fetchCells } from './fetch-cells.js';
import { fetchFirstInOneLayout, fetchInOneLayout, hasLayouts } from './page/in-one-layout.js';
import { fetchInParts } from './page/in-parts.js';
import { fetchUpToBound } from './page/in-runs.js';
import { convertsTooEarly } from './page/late-select.js';
import { placedKeys } from './page/placing-indexes.js';
import { fetchAlongRelated, hasFewRows, isJoined, withRelatedText } from './page/related.js';
import { fetchUnordered } from './page/unordered.js';
import { fetchUpToLast, fetchWithinLead } from './page/within-lead.js';
import { type Fetched, type Listing, PageReader, type Slice } from './page-reader.js';
import type { Session } from './session.js';
import { withSortedLabels } from './sorted-labels.js';

/** Fetches one more than a page, which tells whether another follows, in the order of reading. */
export async function fetchPage(
  session: Session,
  plan: Plan,
  listing: Listing,
  wanted: readonly Expression[],
): Promise<Fetched[]> {
  if (plan.limit === 0) {
    return [];
  }
  const labelled = await withSortedLabels(session, plan);
  const indexing = {
    placed: await placedKeys(session, labelled),
    convertsLate: await convertsTooEarly(session, plan),
  };
  if (!isJoined(plan.order[0])) {
    const reader = new PageReader(session, labelled, listing, wanted, indexing);
    return (await fetchUnordered(reader)) ?? fetchByLead(reader);
  }
  // The related table's index is worth further statements only if there is much to sort.
  if (await hasFewRows(session, plan, listing)) {
    const reader = new PageReader(session, labelled, listing, wanted, indexing);
    return reader.fetch(reader.whole());
  }
  const informed = await withRelatedText(session, labelled, listing);
  return fetchByLead(new PageReader(session, informed, listing, wanted, indexing));
}

/** Only the first key decides which index can serve. */
async function fetchByLead(reader: PageReader): Promise<Fetched[]> {
  const { plan } = reader;
  const [lead] = reader.order;
  if (lead === undefined || !mayHaveIndex(reader, lead)) {
    return reader.fetch(reader.whole());
  }
  const values = (slice: Slice): Promise<Fetched[]> => fetchValues(reader, slice, lead);
  const isFirstPage = plan.cursor === undefined && plan.offset === 0;

  // SQLite's times: one statement, and a look at the index for times in another layout.
  if (hasLayouts(reader, lead)) {
    const mayBeFirst = isFirstPage && !lead.nullsFirst && lead.subject.kind === 'field';
    const rows = mayBeFirst ? await fetchFirstInOneLayout(reader) : undefined;
    return rows ?? fetchInParts(reader, values);
  }
  // Other mixed forms, such as a uuid's: the rows up to a bound are sorted.
  if (hasOnlyRuns(reader, lead)) {
    return fetchInRuns(reader, lead);
  }
  if (!reader.mayBeNull(lead)) {
    return fetchWithinLead(reader, reader.whole());
  }
  if (excludesNulls(plan.where, lead.subject)) {
    return values(reader.values());
  }
  // A first page has no rows before it, so a wrong guess about its order shows in the page itself.
  if (isFirstPage && reader.startsAsIndexed(lead)) {
    const whole = reader.whole();
    const rows = (await fetchUpToLast(reader, whole)) ?? (await reader.attempt(whole));
    return rows ?? fetchInParts(reader, values);
  }
  if (plan.cursor === undefined && skipsAsIndexed(reader, lead)) {
    return reader.fetch(reader.whole());
  }
  return fetchInParts(reader, values);
}

function mayHaveIndex(reader: PageReader, lead: SortKey): boolean {
  if (lead.subject.kind !== 'field' && !isJoined(lead)) {
    return false;
  }
  return !pagesOf(reader.session.dialect).indexesOnlyColumns || reader.sortsByColumn(lead);
}

function hasOnlyRuns(reader: PageReader, lead: SortKey): boolean {
  const reading = reader.valueOf(lead).source?.reading;
  return reading?.runs !== undefined && reading.ordinary === undefined;
}

/** Whether an offset passes the same rows in the index as in the true order. */
function skipsAsIndexed(reader: PageReader, lead: SortKey): boolean {
  const isBare = lead.subject.kind === 'field' && reader.valueOf(lead).source === undefined;
  return reader.isIntegerKey(lead) || (isBare && reader.indexPlacesNulls(lead));
}

function fetchInRuns(reader: PageReader, lead: SortKey): Promise<Fetched[]> {
  const { cursor } = reader.plan;
  const whole = reader.whole();
  const startsAmongNulls = cursor === undefined ? lead.nullsFirst : cursor.position[0] === null;
  if (startsAmongNulls) {
    // If the nulls are last, they are all that is left.
    return reader.fetch(lead.nullsFirst ? whole : { ...whole, order: reader.order.slice(1) });
  }
  return fetchUpToBound(reader, whole, reader.values().where);
}

/** A slice of the rows that have a value for the first key. */
async function fetchValues(reader: PageReader, slice: Slice, lead: SortKey): Promise<Fetched[]> {
  if (hasLayouts(reader, lead)) {
    return (await fetchInOneLayout(reader, slice)) ?? fetchUpToBound(reader, slice, slice.where);
  }
  return (await fetchAlongRelated(reader, slice)) ?? fetchWithinLead(reader, slice);
}

/** Counts all the rows or groups. */
export async function fetchTotal(session: Session, listing: Listing): Promise<number> {
  const count = { sql: raw('COUNT(*)'), type: COUNT };
  const [cells] = await fetchCells(session, listing.scope.statement, [count], listing.clauses());
  return cells?.[0] as number;
}
