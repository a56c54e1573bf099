// A page of groups in the order of their one key needs only the first few of them. An engine stops
// after those only if the LIMIT stands beside a GROUP BY on the bare column. That column may hold
// what has no reading, so the page must then show that it is right.
import type { FieldType } from '@filterspec/core';
import {
  COUNT,
  compare,
  type Grouping,
  type Plan,
  type Scalar,
  type SortKey,
  type Subject,
  TRUE,
} from '@filterspec/core/backend';
import { ordinaryColumn } from '../dialects/common/ordinary-column.js';
import type { Dialect } from '../dialects/dialect.js';
import type { Expression } from '../dialects/expression.js';
import { groupedForm } from '../field-types/index.js';
import { lowerCondition } from '../lower/condition.js';
import { orderClause } from '../lower/order.js';
import { readColumn } from '../lower/reading.js';
import { scanOrder } from '../lower/seek.js';
import { lowerSubject } from '../lower/subject.js';
import { ALWAYS, allOf, anyOf, EMPTY, numeral, raw, type Sql, sql, whereClause } from '../sql.js';
import { aggregateOf, type Summary, summariesOf } from './aggregates.js';
import { fetchPage } from './fetch-page.js';
import { canMerge, groupsOfSubtotals, keyOfValue, type MergedAggregate } from './group-by.js';
import { storedFieldOf } from './indexed-fields.js';
import { Matches } from './matches.js';
import type { Fetched, Listing } from './page-reader.js';
import type { Session } from './session.js';
import { withSortedLabels } from './sorted-labels.js';

const SORTED_AS_STORED: readonly FieldType[] = ['integer', 'decimal', 'float', 'date', 'datetime'];

/** What a group tells about the page. */
interface Checks {
  /** How many groups of the bare column it is made of. */
  readonly subtotals: number;
  /** Whether it has a value, and shows that the column sorts as the readings do. */
  readonly isInOrder: boolean;
  /** Whether it passes `having`. */
  readonly passes: boolean;
  /** Whether each extreme that was taken from a bare column has a reading. */
  readonly isReadable: boolean;
}

/** The page, or undefined if it takes all the groups to find it. */
export async function fetchLeadingGroups(
  session: Session,
  given: Plan,
  grouping: Grouping,
): Promise<Fetched[] | undefined> {
  const [key] = grouping.keys;
  if (key === undefined || !isPagedByKey(given, grouping)) {
    return undefined;
  }
  const plan = await withSortedLabels(session, given);
  const listing = leadingGroups(session, plan, grouping, key.subject);
  if (listing === undefined) {
    return undefined;
  }
  const page = await fetchPage(session, plan, listing, listing.scope.columns ?? []);
  const checksOf = ({ cells }: Fetched): Checks => {
    const [subtotals, inOrder, passes, readable] = cells.slice(1 + grouping.aggregates.length);
    return {
      subtotals: subtotals as number,
      isInOrder: inOrder === 1,
      passes: passes === 1,
      isReadable: readable === 1,
    };
  };
  if (!page.every((group) => checksOf(group).isReadable)) {
    return undefined;
  }
  if (page.length > plan.limit) {
    return page.every((group) => checksOf(group).isInOrder) ? page : undefined;
  }
  // The limit must have cut nothing off, and nor may a cursor, which drops the nulls after it.
  const subtotals = page.reduce((sum, group) => sum + checksOf(group).subtotals, 0);
  const hasAll = plan.offset === 0 && subtotals < subtotalLimit(plan);
  const lacksNulls = plan.cursor !== undefined && !scanOrder(plan)[0]?.nullsFirst;
  return hasAll && !lacksNulls ? page.filter((group) => checksOf(group).passes) : undefined;
}

/** Whether the page is the next values of one stored column. */
function isPagedByKey(plan: Plan, { keys, having }: Grouping): boolean {
  const [key] = keys;
  const [lead] = scanOrder(plan);
  if (keys.length > 1 || key?.period !== undefined || storedFieldOf(key?.subject) === undefined) {
    return false;
  }
  // SQLite: `12:00:00` and `12:00:00.000` are two subtotals, and `having` is about their sum.
  if (key?.type.type === 'datetime' && having.kind !== 'constant') {
    return false;
  }
  const isSortedByKey = lead?.subject.kind === 'column' && lead.subject.index === 0;
  const startsAmongNulls = plan.cursor ? plan.cursor.position[0] === null : lead?.nullsFirst;
  return isSortedByKey && !startsAmongNulls && plan.limit > 0;
}

/** One more group tells whether a page follows, and the nulls may come first in the column. */
function subtotalLimit({ offset, limit }: Plan): number {
  return offset + limit + 2;
}

/**
 * The first groups by the bare column, each with its `Checks` after its aggregates. One that is not
 * in order may have several subtotals, so `having` does not drop it.
 */
function leadingGroups(
  session: Session,
  plan: Plan,
  { aggregates, having }: Grouping,
  subject: Subject,
): Listing | undefined {
  const matches = new Matches(session, plan);
  const { scope } = matches;
  const { statement } = scope;
  const value = lowerSubject(scope, subject);
  const ofReadings = summariesOf(scope, aggregates);
  const summaries = having === TRUE ? ofReadings.map(onBareColumn) : ofReadings;
  if (!sortsAsStored(session.dialect, value) || !summaries.every(canMerge)) {
    return undefined;
  }
  const key = { sql: value.sql, type: value.type };
  const isInOrder = allOf([
    sql`${value.sql} IS NOT NULL`,
    value.source?.reading.ordinary?.provesOrder ?? ALWAYS,
  ]);
  const columns = [key, ...summaries.map((summary) => aggregateOf(statement, summary))];
  const isKept = anyOf([lowerCondition({ ...scope, columns }, having), sql`NOT (${isInOrder})`]);
  const havingClause = having === TRUE ? EMPTY : sql` HAVING ${isKept}`;

  const lead = scanOrder(plan)[0] as SortKey;
  let isBeyondCursor = ALWAYS;
  if (plan.cursor !== undefined) {
    const start = plan.cursor.position[0] as Scalar;
    const beyond = compare(lead.subject, lead.descending ? 'lt' : 'gt', start);
    isBeyondCursor = lowerCondition({ ...scope, columns: [value] }, beyond);
  }
  const finer =
    keyOfValue(statement, value).finer ?? value.source?.column ?? groupedForm(statement, value);
  const order = orderClause([{ sql: finer, descending: lead.descending }]);
  const countSubtotals: MergedAggregate = () => ({ sql: raw('COUNT(*)'), type: COUNT });
  const allInOrder: MergedAggregate = (select) => ({
    sql: sql`MIN(${select(flagFor(isInOrder)).sql})`,
    type: COUNT,
  });
  const groups = groupsOfSubtotals(
    scope,
    [{ ...value, finer }],
    [...summaries, countSubtotals, allInOrder],
    matches.clauses(isBeyondCursor),
    sql`${havingClause}${order} LIMIT ${numeral(subtotalLimit(plan))}`,
  );
  const outputs = [...groups.columns];
  const readable: Sql[] = [];
  for (const [index, summary] of ofReadings.entries()) {
    const field = summary[1]?.field;
    if (field !== undefined && summaries[index] !== summary) {
      const extreme = (outputs[index + 1] as Expression).sql;
      const reading = readColumn(statement, { sql: extreme, type: field, field });
      outputs[index + 1] = { sql: reading.sql, type: reading.type };
      readable.push(sql`(${extreme} IS NULL OR ${reading.sql} IS NOT NULL)`);
    }
  }
  const flags = [lowerCondition(groups, having), allOf(readable)].map(flagFor);
  return {
    scope: { ...groups, columns: [...outputs, ...flags] },
    clauses: (...conditions) => sql`FROM ${groups.table}${whereClause(allOf(conditions))}`,
  };
}

/**
 * The least stored value is the least of all, if it has a reading. MariaDB finds it without a scan,
 * where an index has the key and then this column.
 */
function onBareColumn(summary: Summary): Summary {
  const [fn, input] = summary;
  const column = input && ordinaryColumn(input);
  const isTime = input?.type.type === 'date' || input?.type.type === 'datetime';
  const needsProof = input?.source?.reading.ordinary?.provesOrder !== undefined;
  if ((fn !== 'min' && fn !== 'max') || column === undefined || !isTime || needsProof) {
    return summary;
  }
  return input.field === undefined ? summary : [fn, { sql: column, type: input.field }];
}

function flagFor(condition: Sql): Expression {
  return { sql: sql`CASE WHEN ${condition} THEN 1 ELSE 0 END`, type: COUNT };
}

function sortsAsStored({ utf8, sortBytes }: Dialect, value: Expression): boolean {
  const { type, source } = value;
  if (type.type === 'string') {
    const hasCodePointOrder = utf8 === undefined && sortBytes === undefined;
    return source === undefined && (type.collation === 'database' || hasCodePointOrder);
  }
  const isOrdinary = source === undefined || ordinaryColumn(value) !== undefined;
  return isOrdinary && SORTED_AS_STORED.includes(type.type);
}
