import { COUNT, identityOf, type Plan } from '@filterspec/core/backend';
import { knownColumnsOf } from '../caller/known-columns.js';
import { isSameName } from '../caller/tokens.js';
import { fingerprintOf, verbatimName } from '../dialects/statements.js';
import { lowerField } from '../lower/subject.js';
import { identifier, type Sql, sql } from '../sql.js';
import { columnNamesOf } from './column-names.js';
import { fetchCells } from './fetch-cells.js';
import { fetchPage } from './fetch-page.js';
import { groupsOver } from './group-by.js';
import { Matches } from './matches.js';
import type { Session } from './session.js';

/**
 * Up to this offset, looking for repeats among the rows as far as the page is quicker than among
 * all.
 */
const MAX_CHECKED_OFFSET = 10_000;

/** Whether two of the rows that match the plan have the same key. */
export async function repeatsKey(session: Session, plan: Plan): Promise<boolean> {
  const matches = new Matches(session, plan);
  const key = plan.resource.key.map((field) => ({
    sql: lowerField(matches.scope, field),
    type: field,
  }));
  const groups = groupsOver(matches.scope, key, [['count', undefined]], matches.clauses());
  const size = groups.columns[key.length]?.sql as Sql;
  const rest = sql`FROM ${groups.table} WHERE ${size} > 1 LIMIT 1`;
  const shared = await fetchCells(session, groups.statement, [{ sql: size, type: COUNT }], rest);
  return shared.length > 0;
}

/** Whether a row stands twice in the page or before it. */
async function repeatsUpToPage(session: Session, plan: Plan): Promise<boolean> {
  const upToPage = { ...plan, offset: 0, limit: plan.offset + plan.limit };
  const rows = await fetchPage(session, upToPage, new Matches(session, plan), []);
  return new Set(rows.map(({ position }) => identityOf(position))).size < rows.length;
}

/** Whether the plan would read one of its rows twice. */
function meetsRepeats(session: Session, plan: Plan): Promise<boolean> {
  const readsEveryRow =
    plan.count || plan.grouping !== undefined || plan.facets.length > 0 || plan.distinct.length > 0;
  if (readsEveryRow || plan.offset > MAX_CHECKED_OFFSET) {
    return repeatsKey(session, plan);
  }
  return repeatsUpToPage(session, plan);
}

/**
 * The session with each of its rows once. Removing repeats sorts every row, so it is done only once
 * one has been seen.
 */
export async function withoutRepeats(session: Session, plan: Plan): Promise<Session> {
  if (!(await meetsRepeats(session, plan))) {
    return session;
  }
  const rows = session.rows as Sql;
  // Copies of one row may differ in a column that a join added, and that the resource knows nothing
  // of.
  const known = knownColumnsOf(plan.resource);
  const names = (await columnNamesOf(session, rows)).filter((name) =>
    known.some((column) => isSameName(name, column)),
  );
  const key = plan.resource.key
    .filter((field) => field.sql === undefined)
    .map(({ column }) => identifier(column));
  const columns = [...key, ...names.map((name) => verbatimName(session.dialect, name))];
  const copy = sql`ROW_NUMBER() OVER (PARTITION BY ${fingerprintOf(session.dialect, columns)})`;
  const numbered = sql`SELECT fsrepeats.*, ${copy} AS fscopy FROM ${rows} AS fsrepeats`;
  return { ...session, rows: sql`(SELECT * FROM (${numbered}) AS fsnumbered WHERE fscopy = 1)` };
}
