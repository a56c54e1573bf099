import type { Row } from '@filterspec/core';
import { type Cell, type Findings, type Plan, rowMaker } from '@filterspec/core/backend';
import { allCandidates, countDistinct, firstRows, likelyCandidates } from './distinct.js';
import { fetchPage, fetchTotal } from './fetch-page.js';
import { expressionsFor, type Item, loadIncludes, type OwnerTable } from './includes.js';
import { Matches } from './matches.js';
import type { Fetched, Listing } from './page-reader.js';
import { notePlan } from './plans-taken.js';
import type { Session } from './session.js';

/** The rows of a page, and one more if another page follows. */
export interface PageOfRows {
  /** Where the items were read. */
  readonly listing: Listing & OwnerTable;
  readonly items: Fetched[];
}

/**
 * Finds one page of rows with their includes, and the number of all rows if the plan asks for it.
 * `fetched` is the page, if that is known already.
 */
export async function findRows(
  session: Session,
  plan: Plan,
  fetched?: PageOfRows,
): Promise<Omit<Findings<Item & Fetched>, 'facets'>> {
  const { listing, items } = fetched ?? (await fetchRows(session, plan));
  // The item beyond the limit only shows that there is a next page, and needs no includes.
  const shown = items.slice(0, plan.limit);
  await loadIncludes(session, plan, listing, plan.projection, shown);
  const rowOf: (item: Item) => Row = rowMaker<Item>(plan, {
    cell: (item, _field, index) => item.cells[index] as Cell,
    related: (item, include) => item.related?.get(include) ?? [],
  });
  const total = await totalOf(session, plan, items.length);
  return { items, positionOf: (item) => item.position, rowOf, total };
}

async function totalOf(session: Session, plan: Plan, fetched: number): Promise<number | undefined> {
  if (!plan.count) {
    return undefined;
  }
  const isFirstPage = plan.cursor === undefined && plan.offset === 0;
  const isLastPage = plan.limit > 0 && fetched <= plan.limit;
  if (isFirstPage && isLastPage) {
    return fetched;
  }
  if (plan.distinct.length > 0) {
    return countDistinct(session, plan);
  }
  // A fresh listing, since the page's own has the joins of its sort.
  return fetchTotal(session, new Matches(session, plan));
}

async function fetchRows(session: Session, plan: Plan): Promise<PageOfRows> {
  const fetchFrom = async (listing: Listing & OwnerTable): Promise<PageOfRows> => {
    const selected = expressionsFor(listing.scope, plan.projection);
    return { listing, items: await fetchPage(session, plan, listing, selected) };
  };
  if (plan.distinct.length === 0) {
    return fetchFrom(new Matches(session, plan));
  }
  for await (const where of likelyCandidates(session, plan)) {
    const page = await fetchFrom(firstRows(session, plan, where));
    if (page.items.length > plan.limit) {
      notePlan('distinct among the first rows');
      return page;
    }
  }
  return fetchFrom(firstRows(session, plan, await allCandidates(session, plan)));
}
