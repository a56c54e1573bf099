// A page that is sorted through a to-one relation. Once its nulls are left out, the join is an
// inner one, and a planner can start from the related table's index. PostgreSQL does so whenever
// it pays. SQLite and MariaDB rather take any index that a condition offers, and sort all that it
// gives, unless a bound on the related table makes that look small.

import {
  and,
  compare,
  isNull,
  not,
  type Plan,
  type Scalar,
  type SortKey,
  type Subject,
} from '@filterspec/core/backend';
import { pagesOf } from '../../dialects/pages.js';
import { orderClause, orderTerms } from '../../lower/order.js';
import { reach } from '../../lower/relation.js';
import type { Scope } from '../../lower/scope.js';
import { upTo } from '../../lower/seek.js';
import { lowerSubject } from '../../lower/subject.js';
import { lowerOnVisible } from '../../lower/visible.js';
import { allOf, numeral, type Sql, sql, whereClause } from '../../sql.js';
import { fetchCells } from '../fetch-cells.js';
import { takesLock } from '../locks.js';
import type { Fetched, Listing, PageReader, Slice } from '../page-reader.js';
import { notePlan } from '../plans-taken.js';
import type { Session } from '../session.js';
import { holdsOnlyText } from '../stray-values.js';

/** Sorting this many pages of rows takes about as long as the statements that would avoid it. */
const FEW_PAGES = 20;

/** How many related rows to try first, for each row that is needed. */
const FIRST_REACH = 4;

/** How many bounds to try, before the planner is left to choose. */
const MAX_BOUNDS = 3;

/** The last table on the way to a related value. */
interface FarEnd {
  readonly scope: Scope;
  readonly subject: Subject;
  /** `FROM … WHERE …` for its visible rows. */
  clauses(condition: Sql): Sql;
}

/** Whether the key is a field that is reached by joins on keys. */
export function isJoined(key: SortKey | undefined): boolean {
  const isByKeys = (subject: Subject): boolean =>
    subject.kind === 'related'
      ? subject.hop.join.isByKey && isByKeys(subject.of)
      : subject.kind === 'field';
  return key?.subject.kind === 'related' && isByKeys(key.subject);
}

function needsBound(session: Session, plan: Plan): boolean {
  const isNarrowed = session.source !== 'table' || plan.where.kind !== 'constant';
  return isNarrowed && !takesLock(session) && pagesOf(session.dialect).joinsIgnoreLimit === true;
}

/** Whether the rows are known to be so few that it is best to sort them all. */
export async function hasFewRows(session: Session, plan: Plan, listing: Listing): Promise<boolean> {
  if (!needsBound(session, plan)) {
    return false;
  }
  const few = numeral(FEW_PAGES * plan.limit + plan.offset);
  const beyond = await session.run(
    sql`SELECT 1 ${listing.clauses()} LIMIT 1 OFFSET ${few}`,
    'cells',
  );
  if (beyond.length === 0) {
    notePlan('a page of few rows sorted through a relation');
  }
  return beyond.length === 0;
}

function farEndOf(owner: Scope, subject: Subject & { kind: 'related' }): FarEnd {
  const { tables, guard, scope } = reach(owner, subject.hop);
  if (subject.of.kind === 'related') {
    return farEndOf(scope, subject.of);
  }
  return {
    scope,
    subject: subject.of,
    clauses: (condition) => sql`FROM ${tables}${whereClause(allOf([guard, condition]))}`,
  };
}

/** The plan, with its first key marked as text if that is all which the related column holds. */
export async function withRelatedText(
  session: Session,
  plan: Plan,
  listing: Listing,
): Promise<Plan> {
  const [lead, ...others] = plan.order;
  if (lead?.subject.kind !== 'related' || lead.subject.type.type !== 'string') {
    return plan;
  }
  const { scope, subject, clauses } = farEndOf(listing.scope, lead.subject);
  if (
    subject.kind !== 'field' ||
    !(await holdsOnlyText(session, { scope, clauses }, subject.type))
  ) {
    return plan;
  }
  const asText = (each: Subject): Subject =>
    each.kind === 'related'
      ? { ...each, of: asText(each.of) }
      : { ...subject, type: { ...subject.type, storage: 'text' } };
  return { ...plan, order: [{ ...lead, subject: asText(lead.subject) }, ...others] };
}

/** A slice of the rows that have a value, or undefined if no bound was found that fills it. */
export async function fetchAlongRelated(
  reader: PageReader,
  slice: Slice,
): Promise<Fetched[] | undefined> {
  const lead = reader.order[0] as SortKey;
  if (lead.subject.kind !== 'related' || !needsBound(reader.session, reader.plan)) {
    return undefined;
  }
  const farEnd = farEndOf(reader.listing.scope, lead.subject);
  const needed = slice.offset + slice.limit;
  let related = FIRST_REACH * needed;
  for (let tried = 0; tried < MAX_BOUNDS; tried++) {
    const bound = await valueAt(reader, farEnd, related);
    if (bound === undefined) {
      return undefined;
    }
    const rows = await reader.fetch({ ...slice, where: and([slice.where, upTo(lead, bound)]) });
    if (rows.length === slice.limit) {
      notePlan('a page along a related index');
      return rows;
    }
    // Half as many again as the rows so far suggest.
    const found = rows.length === 0 ? needed / FIRST_REACH : slice.offset + rows.length;
    related = Math.ceil((1.5 * related * needed) / found);
  }
  return undefined;
}

/** The related table's value that is this many rows beyond the cursor's. */
async function valueAt(
  reader: PageReader,
  { scope, subject, clauses }: FarEnd,
  offset: number,
): Promise<Scalar | undefined> {
  const lead = reader.order[0] as SortKey;
  const start = reader.plan.cursor?.position[0] ?? null;
  const isAhead =
    start === null ? not(isNull(subject)) : compare(subject, lead.descending ? 'le' : 'ge', start);
  const terms = orderTerms(scope, [{ ...lead, subject }], {
    sortsAsStored: () => true,
    hasNoNulls: () => true,
  });
  const rest = sql`${clauses(lowerOnVisible(scope, isAhead))}${orderClause(terms)} LIMIT 1 OFFSET ${numeral(offset)}`;
  const { sql: value, type } = lowerSubject(scope, subject);
  const [cells] = await fetchCells(reader.session, scope.statement, [{ sql: value, type }], rest);
  return (cells?.[0] ?? undefined) as Scalar | undefined;
}
