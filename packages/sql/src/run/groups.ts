// Chooses the statements of a page of groups. Grouping all the rows is always right: group-by.ts.
// Where an index can spare most of that work, these come first:
//
// - Only `min`, `max` and `count()`, of all the rows: extremes.ts.
// - A page in the order of its one key: leading-groups.ts.
// - Only `count()` by one value, of rows that one index has together: value-counts.ts.
import {
  type Findings,
  filterError,
  type Grouping,
  groupRow,
  type Plan,
} from '@filterspec/core/backend';
import type { WideSums } from '../dialects/jobs/numbers.js';
import { syntaxOf } from '../dialects/statements.js';
import { lowerCondition } from '../lower/condition.js';
import { allOf, sql, whereClause } from '../sql.js';
import { addsDecimals, summariesOf } from './aggregates.js';
import { findExtremes } from './extremes.js';
import { fetchPage, fetchTotal } from './fetch-page.js';
import { type Groups, groupsOver, type Key } from './group-by.js';
import { keyOf } from './group-keys.js';
import { fetchLeadingGroups } from './leading-groups.js';
import { Matches } from './matches.js';
import type { Fetched, Listing } from './page-reader.js';
import { notePlan } from './plans-taken.js';
import type { Session } from './session.js';
import { countByCollation, countByForeignKey, groupsOfCounts } from './value-counts.js';

interface PageOfGroups {
  readonly items: Fetched[];
  readonly total: number | undefined;
}

const TOO_MANY_DIGITS = 'A sum is too large for this database, or has too many decimal places.';

/**
 * Finds one page of groups, and their number if the plan asks for it. If a sum of decimals
 * overflows, it tries again with the engine's `wide` sums.
 */
export async function findGroups(
  session: Session,
  plan: Plan,
  grouping: Grouping,
  wide?: WideSums,
): Promise<Omit<Findings<Fetched>, 'facets'>> {
  try {
    const { items, total } = await findPage(session, plan, grouping, wide);
    return {
      items,
      positionOf: (group) => group.position,
      rowOf: (group) => groupRow(grouping, group.cells),
      total,
    };
  } catch (error) {
    const { sumOverflow } = syntaxOf(session.dialect.name).errors;
    if (!sumOverflow.test(String(error))) {
      throw error;
    }
    const { wideSums } = session.dialect;
    const hasDecimals = grouping.aggregates.some(({ fn, subject }) => addsDecimals([fn, subject]));
    if (hasDecimals && wide === undefined && wideSums !== undefined) {
      return findGroups(session, plan, grouping, wideSums);
    }
    const message = hasDecimals ? TOO_MANY_DIGITS : 'A sum is too large for this database.';
    throw filterError('unsupported', message, plan.placeOf('aggregate'));
  }
}

async function findPage(
  session: Session,
  plan: Plan,
  grouping: Grouping,
  wide: WideSums | undefined,
): Promise<PageOfGroups> {
  const extremes = await findOnlyGroup(session, plan, grouping);
  if (extremes !== undefined) {
    notePlan('extremes from sorted pages');
    return { items: [extremes], total: plan.count ? 1 : undefined };
  }
  let listing: Listing | undefined;
  let items = wide === undefined ? await fetchLeadingGroups(session, plan, grouping) : undefined;
  if (items === undefined) {
    listing = await groupListing(session, plan, grouping, wide);
    items = await fetchPage(session, plan, listing, listing.scope.columns ?? []);
  } else {
    notePlan('the first groups by a column');
  }
  if (!plan.count) {
    return { items, total: undefined };
  }
  if (startsAtFirstGroup(plan) && items.length <= plan.limit) {
    return { items, total: items.length };
  }
  listing ??= await groupListing(session, plan, grouping, wide);
  return { items, total: await fetchTotal(session, listing) };
}

function startsAtFirstGroup({ cursor, offset, limit }: Plan): boolean {
  return cursor === undefined && offset === 0 && limit > 0;
}

/** The one group of a plan without keys, if indexes lead to its aggregates. */
async function findOnlyGroup(
  session: Session,
  plan: Plan,
  { keys, aggregates, having }: Grouping,
): Promise<Fetched | undefined> {
  const isShown = startsAtFirstGroup(plan) && having.kind === 'constant' && having.value;
  if (keys.length > 0 || !isShown) {
    return undefined;
  }
  const cells = await findExtremes(session, plan, aggregates);
  // No cursor is made from the only group of a first page.
  return cells && { cells, position: [] };
}

async function groupListing(
  session: Session,
  plan: Plan,
  grouping: Grouping,
  wide: WideSums | undefined,
): Promise<Listing> {
  const scope =
    (await countsFromIndex(session, plan, grouping)) ??
    (await groupsOfRows(session, plan, grouping, wide));
  const having = lowerCondition(scope, grouping.having);
  return {
    scope,
    clauses: (...conditions) =>
      sql`FROM ${scope.table}${whereClause(allOf([having, ...conditions]))}`,
  };
}

/** Groups that have one key and only `count()` are a facet, and are found as one is. */
async function countsFromIndex(
  session: Session,
  plan: Plan,
  { keys, aggregates }: Grouping,
): Promise<Groups | undefined> {
  const [key] = keys;
  const onlyCounts = aggregates.length <= 1 && aggregates[0]?.subject === undefined;
  if (key === undefined || keys.length > 1 || key.period !== undefined || !onlyCounts) {
    return undefined;
  }
  const counts = await countByCollation(session, plan, key.subject);
  if (counts !== undefined && counts.length > 0) {
    return groupsOfCounts(session, plan, key.subject, counts);
  }
  return countByForeignKey(session, plan, key.subject);
}

async function groupsOfRows(
  session: Session,
  plan: Plan,
  grouping: Grouping,
  wide: WideSums | undefined,
): Promise<Groups> {
  const matches = new Matches(session, plan);
  const keys: Key[] = [];
  for (const key of grouping.keys) {
    keys.push(await keyOf(session, plan, matches.scope, key));
  }
  const summaries = summariesOf(matches.scope, grouping.aggregates);
  return groupsOver(matches.scope, keys, summaries, matches.clauses(), wide);
}
