// For `customer.country eq NO`, planners first find all such customers, or all their orders. If many
// rows pass, it is far quicker to ask about each row in the page's order until the page is full.
// So that is tried on the rows at the start of the order, whose number bounds what a rare value
// can waste.
import type { FieldType, Relation } from '@filterspec/core';
import { and, type Condition, type Hop, type Plan, TRUE } from '@filterspec/core/backend';
import { extended } from '../extended.js';
import { isLookup } from '../lower/relation-planner.js';
import { upTo } from '../lower/seek.js';
import { termsOf } from '../lower/visible.js';
import { fetchPage } from './fetch-page.js';
import { expressionsFor } from './includes.js';
import { isInIndex, storedFieldOf } from './indexed-fields.js';
import { knownIndexes, searchableParts } from './known-indexes.js';
import { takesLock } from './locks.js';
import { Matches } from './matches.js';
import { notePlan } from './plans-taken.js';
import type { PageOfRows } from './rows.js';
import type { Session } from './session.js';

/** How many rows are tried for each that the page needs. */
const ROWS_PER_MATCH = 16;

/** After a try has failed, this many requests through the same relation go without one. */
const PAUSE = 32;

/** The types that have many values, so that one of them cuts the order short. */
const SPREAD_TYPES: readonly FieldType[] = ['integer', 'decimal', 'float', 'date', 'datetime'];

const paused = new WeakMap<Relation, number>();

function hopsOf(condition: Condition): Hop[] {
  switch (condition.kind) {
    case 'and':
    case 'or':
      return condition.args.flatMap(hopsOf);
    case 'not':
      return hopsOf(condition.arg);
    case 'exists':
      return [condition.hop, ...hopsOf(condition.hop.guard), ...hopsOf(condition.where)];
    default:
      return [];
  }
}

/** Whether an index finds one row's related rows. Without one, each row would take a scan. */
async function isQuickFromOwner(session: Session, { join }: Hop): Promise<boolean> {
  const [pair] = join.on;
  const joinsIntegers = pair?.every((side) => side.type === 'integer' && side.sql === undefined);
  if (pair === undefined || !joinsIntegers || join.link !== undefined) {
    return false;
  }
  const indexes = await knownIndexes(session, join.table);
  return searchableParts(session, indexes, pair[1].column).length > 0;
}

/** Whether the plan is one that the first rows might answer. */
async function isWorthTrying(session: Session, plan: Plan, hops: readonly Hop[]): Promise<boolean> {
  const [lead] = plan.order;
  const field = storedFieldOf(lead?.subject);
  const isPlain = plan.grouping === undefined && plan.distinct.length === 0 && plan.limit > 0;
  if (!isPlain || plan.cursor?.backwards || field === undefined || lead?.nullsFirst) {
    return false;
  }
  if (!SPREAD_TYPES.includes(field.type) || !(await isInIndex(session, plan, field))) {
    return false;
  }
  for (const hop of hops) {
    if (!(await isQuickFromOwner(session, hop))) {
      return false;
    }
  }
  return true;
}

async function fetchAmongFirst(session: Session, plan: Plan): Promise<PageOfRows | undefined> {
  const offset = ROWS_PER_MATCH * (plan.offset + plan.limit);
  const visible = extended(plan, { where: plan.guard ?? TRUE, offset, limit: 1 });
  const [last] = await fetchPage(session, visible, new Matches(session, visible), []);
  const [lead] = plan.order;
  const bound = last?.position[0] ?? null;
  if (bound === null || lead === undefined) {
    return undefined;
  }
  const near = extended(plan, { where: and([plan.where, upTo(lead, bound)]) });
  const listing = new Matches(extended(session, { testsEachRow: true }), near);
  const selected = expressionsFor(listing.scope, plan.projection);
  const items = await fetchPage(session, near, listing, selected);
  return items.length > plan.limit ? { listing, items } : undefined;
}

/** The page, if its filter tests a relation, and rows near the start of its order fill it. */
export async function fetchLeadingRows(
  session: Session,
  plan: Plan,
): Promise<PageOfRows | undefined> {
  const guard = termsOf(plan.guard ?? TRUE);
  const asked = termsOf(plan.where).filter((term) => !guard.includes(term));
  const relation = asked.flatMap(hopsOf)[0]?.relation;
  // A lookup picks the rows by an index of its own.
  if (relation === undefined || asked.some(isLookup) || takesLock(session)) {
    return undefined;
  }
  const pause = paused.get(relation) ?? 0;
  if (pause > 0) {
    paused.set(relation, pause - 1);
    return undefined;
  }
  const isTried = await isWorthTrying(session, plan, hopsOf(plan.where));
  const page = isTried ? await fetchAmongFirst(session, plan) : undefined;
  if (page !== undefined) {
    notePlan('a page among the first rows');
  } else if (isTried) {
    paused.set(relation, PAUSE);
  }
  return page;
}
