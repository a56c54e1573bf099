// `distinct` ranks rows with a window, which sorts all that it is given. A row's rank depends only
// on the rows before it, so the window is first given as few as will do:
//
// - With many different values, the rows at the start of the order fill the page.
// - With few, each value's first row is among those that have its least sort value.
import type { FieldType } from '@filterspec/core';
import {
  among,
  COUNT,
  type Condition,
  identityOf,
  isNull,
  or,
  type Plan,
  type Scalar,
  type SortKey,
  TRUE,
} from '@filterspec/core/backend';
import { lastOrderTerms } from '../lower/keyless-order.js';
import { orderClause, orderTerms } from '../lower/order.js';
import { upTo } from '../lower/seek.js';
import { lowerSubject } from '../lower/subject.js';
import { lowerOnVisible } from '../lower/visible.js';
import { identifier, list, numeral, raw, sql } from '../sql.js';
import { fetchCells } from './fetch-cells.js';
import { fetchPage } from './fetch-page.js';
import { type Groups, groupsOver, keyOfValue, partitionKeys } from './group-by.js';
import { groupedValue } from './group-keys.js';
import type { OwnerTable } from './includes.js';
import { storedFieldOf } from './indexed-fields.js';
import { Matches } from './matches.js';
import type { Listing } from './page-reader.js';
import type { Session } from './session.js';

/** How many rows are tried for each that the page needs, one try after the other. */
const ROWS_PER_VALUE = [2, 32];
const MAX_TRIED_ROWS = 10_000;

/** The most sort values that are written into a statement. */
const MAX_LISTED = 100;

/** The types whose MIN is sure to be the first in their order. */
const LISTED_TYPES: readonly FieldType[] = ['integer', 'decimal', 'date', 'datetime'];

/** The first of each set of rows that agree in the plan's `distinct`, among those of `where`. */
export function firstRows(session: Session, plan: Plan, where: Condition): Listing & OwnerTable {
  const matches = new Matches(session, plan);
  const { scope } = matches;
  const keys = plan.distinct.flatMap((subject) =>
    partitionKeys(scope.statement, lowerSubject(scope, subject)),
  );
  const order = orderClause([
    ...orderTerms(scope, plan.order),
    ...lastOrderTerms(scope, plan.projection),
  ]);
  const rank = identifier('fsrank');
  const window = sql`ROW_NUMBER() OVER (PARTITION BY ${list(keys)}${order})`;
  const clauses =
    where === TRUE ? matches.clauses() : matches.clauses(lowerOnVisible(scope, where));
  const ranked = sql`(SELECT ${scope.row}.*, ${window} AS ${rank} ${clauses})`;
  const firsts = new Matches(session, plan, ranked);
  const isFirst = sql`${firsts.scope.row}.${rank} = 1`;
  return {
    scope: firsts.scope,
    table: firsts.table,
    clauses: (...conditions) => firsts.clauses(isFirst, ...conditions),
  };
}

/** Ever longer starts of the order. A page from one of them is right if it is full. */
export async function* likelyCandidates(session: Session, plan: Plan): AsyncGenerator<Condition> {
  const lead = narrowingKey(plan);
  if (lead === undefined || plan.cursor?.backwards) {
    return;
  }
  const needed = plan.offset + plan.limit + 1;
  const counts = ROWS_PER_VALUE.map((factor) => factor * needed);
  for (const count of counts.filter((tried) => tried <= MAX_TRIED_ROWS)) {
    const { bound, values } = await sampleOf(session, plan, count);
    const isHopeless = (values / count) * Math.max(...counts) < needed;
    if (bound === null || isHopeless) {
      return;
    }
    if (values >= needed) {
      yield upTo(lead, bound);
    }
  }
}

/** Rows among which any page is right. */
export async function allCandidates(session: Session, plan: Plan): Promise<Condition> {
  const lead = narrowingKey(plan);
  if (lead === undefined) {
    return TRUE;
  }
  const end = plan.cursor?.backwards ? (plan.cursor.position[0] ?? null) : null;
  return end === null ? amongLeastValues(session, plan, lead) : upTo(lead, end);
}

/** The first sort key, if a comparison with it can cut the order short. */
function narrowingKey({ order: [lead], limit }: Plan): SortKey | undefined {
  const field = storedFieldOf(lead?.subject);
  if (field === undefined || lead?.nullsFirst || limit === 0) {
    return undefined;
  }
  // MariaDB: an ENUM sorts by its labels' order, but compares as text.
  return field.collation === 'database' ? undefined : lead;
}

/**
 * Reads the next `count` rows. `bound` is the last one's first sort value, or null if there are
 * fewer. `values` is about how many of them `distinct` would keep.
 */
async function sampleOf(
  session: Session,
  plan: Plan,
  count: number,
): Promise<{ bound: Scalar | null; values: number }> {
  const sampled = { ...plan, distinct: [], offset: 0, limit: count - 1 };
  const matches = new Matches(session, sampled);
  const wanted = plan.distinct.map((subject) => lowerSubject(matches.scope, subject));
  const rows = await fetchPage(session, sampled, matches, wanted);
  const identities = rows.map(({ cells }) => identityOf(cells.slice(0, wanted.length)));
  return { bound: rows[count - 1]?.position[0] ?? null, values: new Set(identities).size };
}

/** A condition that the first row of each set passes. */
async function amongLeastValues(session: Session, plan: Plan, lead: SortKey): Promise<Condition> {
  const { subject } = lead;
  if (!LISTED_TYPES.includes(subject.type.type)) {
    return TRUE;
  }
  const sets = setsOf(session, plan, lead);
  const rest = sql`FROM ${sets.table} LIMIT ${numeral(MAX_LISTED + 1)}`;
  const found = (await fetchCells(session, sets.statement, sets.columns.slice(-1), rest)).flat();
  if (found.length > MAX_LISTED) {
    return TRUE;
  }
  const values = found.filter((value) => value !== null) as Scalar[];
  const ofNulls = values.length < found.length ? [isNull(subject)] : [];
  return or([among(subject, values), ...ofNulls]);
}

/** A group for each set of rows that agree. With `lead`, it has its first value of that key. */
function setsOf(session: Session, plan: Plan, lead?: SortKey): Groups {
  const matches = new Matches(session, plan);
  const { scope } = matches;
  const keys = plan.distinct.map((subject) =>
    keyOfValue(scope.statement, groupedValue(scope, subject)),
  );
  if (lead === undefined) {
    return groupsOver(scope, keys, [], matches.clauses());
  }
  const first = [lead.descending ? 'max' : 'min', lowerSubject(scope, lead.subject)] as const;
  return groupsOver(scope, keys, [first], matches.clauses());
}

/** How many rows `distinct` keeps. */
export async function countDistinct(session: Session, plan: Plan): Promise<number> {
  const sets = setsOf(session, plan);
  const count = { sql: raw('COUNT(*)'), type: COUNT };
  const [cells] = await fetchCells(session, sets.statement, [count], sql`FROM ${sets.table}`);
  return cells?.[0] as number;
}
