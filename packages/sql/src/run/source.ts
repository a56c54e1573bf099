// Works out, before a plan runs, what its statements select from in place of the caller's query.
import { COUNT, identityOf, type Plan, TRUE } from '@filterspec/core/backend';
import type { TableReference } from '../caller/from-clause.js';
import { RowFinder } from '../caller/identity.js';
import type { CallerQuery } from '../caller/outline.js';
import { clausesOf, piece } from '../caller/pieces.js';
import { rootOf } from '../caller/root.js';
import { mayRepeat, plainRows, rootMayRepeat } from '../caller/rows.js';
import { isStar } from '../caller/select-list.js';
import { isSameName, unreadable } from '../caller/tokens.js';
import { fingerprintOf, verbatimName } from '../dialects/row-syntax.js';
import { lowerField } from '../lower/subject.js';
import { identifier, list, type Sql, sql } from '../sql.js';
import { columnNamesOf } from './column-names.js';
import { fetchCells } from './fetch-cells.js';
import { fetchPage } from './fetch-page.js';
import { groupsOver } from './group-by.js';
import { Matches } from './matches.js';
import type { Session } from './session.js';

/** Up to this offset, looking for repeats among the rows as far as the page is quicker than among all. */
const MAX_CHECKED_OFFSET = 10_000;

/** The session with `rows` set, if it has a caller's query. Some queries need a statement or two for this. */
export async function withRows(session: Session, plan: Plan): Promise<Session> {
  if (session.caller === undefined) {
    return session;
  }
  const { query, mainAlias, isPagedByKey } = session.caller;
  checkOnlyReads(query);
  const root = rootOf(query, plan.resource.table, mainAlias);
  if (query.isCompound || root === undefined) {
    return fromCompound(session, plan, query, root);
  }
  const plain = plainRows(query, root);
  const found = plain === undefined ? await findAgain(session, plan, query, root) : selectingFrom(session, plain);
  if (isPagedByKey) {
    await checkKeyIsUnique(found, { ...plan, where: TRUE });
  }
  return rootMayRepeat(query, root) ? withoutRepeats(found, plan) : found;
}

function selectingFrom(session: Session, query: Sql): Session {
  return { ...session, rows: sql`(${query})` };
}

function checkOnlyReads({ clauses }: CallerQuery): void {
  const writes = ['insert', 'update', 'delete', 'merge'];
  if (clauses.with.some(({ children: [first] }) => first?.kind === 'word' && writes.includes(first.text))) {
    throw unreadable('writes in a WITH clause, which each statement of a page would do again. Run the write first');
  }
}

async function findAgain(session: Session, plan: Plan, query: CallerQuery, root: TableReference): Promise<Session> {
  const finder = new RowFinder(session.dialect, query, root, plan.resource);
  const columnNames = finder.needsColumnNames ? await columnNamesOf(session, sql`(${finder.wholeTable()})`) : [];
  const mixedGroups = finder.mixedGroups();
  if (mixedGroups !== undefined && (await session.run(mixedGroups)).length > 0) {
    throw unreadable(`has groups of several rows of "${plan.resource.table}". Group by the key`);
  }
  const run = (statement: Sql): Promise<readonly object[]> => session.run(statement).catch(explainDuplicateColumn);
  return selectingFrom({ ...session, run }, finder.rows(columnNames));
}

function explainDuplicateColumn(error: unknown): never {
  const [, name] = /Duplicate column name ('[^']*')/.exec(String(error)) ?? [];
  if (name === undefined) {
    throw error;
  }
  throw unreadable(`must become a subquery, and selects two columns named ${name}. Give each a name of its own`);
}

/** A union's branches can read different tables, so its rows stand as they are unless they are nothing but keys. */
async function fromCompound(
  session: Session,
  plan: Plan,
  query: CallerQuery,
  root: TableReference | undefined,
): Promise<Session> {
  const { key } = plan.resource;
  const { items } = query.list;
  const whole = piece(query.tokens);
  const selectsOnlyKey =
    items.length === key.length && key.every(({ column }) => items.some(({ name }) => isSameName(name, column)));
  if (!selectsOnlyKey || root === undefined) {
    const run = (statement: Sql): Promise<readonly object[]> =>
      session.run(statement).catch((error: unknown) => explainMissingColumn(error, query));
    const found = selectingFrom({ ...session, run }, whole);
    return mayRepeat(query.tokens) ? withoutRepeats(found, plan) : found;
  }
  const columns = list(key.map(({ column }) => identifier(column)));
  const table = sql`${clausesOf(query, 'with')} SELECT * FROM ${piece(root.tokens)}`;
  const isListed = sql`(${columns}) IN (SELECT ${columns} FROM (${whole}) AS fskeys)`;
  const found = selectingFrom(session, sql`SELECT * FROM (${table}) AS fstable WHERE ${isListed}`);
  await checkKeyIsUnique(found, { ...plan, where: plan.guard ?? TRUE });
  return found;
}

function explainMissingColumn(error: unknown, { list: { items } }: CallerQuery): never {
  const isMissing = /no such column: fs|column fs\w+\.\S+ does not exist|Unknown column 'fs/i.test(String(error));
  if (!isMissing || items.some(isStar)) {
    throw error;
  }
  const advice = 'Select every column of the table, or the key and no more';
  throw Object.assign(unreadable(`is a union that lacks a column which this request reads. ${advice}`), {
    cause: error,
  });
}

/** Where a query gives only keys, two rows with one key leave no way to tell which it meant. */
async function checkKeyIsUnique(session: Session, plan: Plan): Promise<void> {
  if (await repeatsKey(session, plan)) {
    const problem = `chooses rows of "${plan.resource.table}" by a key that several rows share`;
    throw unreadable(`${problem}. Add the column that tells them apart to the key`);
  }
}

/** Whether two of the rows that match the plan have the same key. */
async function repeatsKey(session: Session, plan: Plan): Promise<boolean> {
  const matches = new Matches(session, plan);
  const key = plan.resource.key.map((field) => ({ sql: lowerField(matches.scope, field), type: field }));
  const groups = groupsOver(matches.scope, key, [['count', undefined]], matches.clauses());
  const size = groups.columns[key.length]?.sql as Sql;
  const rest = sql`FROM ${groups.table} WHERE ${size} > 1 LIMIT 1`;
  return (await fetchCells(session, groups.statement, [{ sql: size, type: COUNT }], rest)).length > 0;
}

/** Whether a row stands twice in the page or before it. */
async function repeatsUpToPage(session: Session, plan: Plan): Promise<boolean> {
  const upToPage = { ...plan, offset: 0, limit: plan.offset + plan.limit };
  const rows = await fetchPage(session, upToPage, new Matches(session, plan), []);
  return new Set(rows.map(({ position }) => identityOf(position))).size < rows.length;
}

/** Removing repeats sorts every row, so it is done only once one has been seen. */
async function withoutRepeats(session: Session, plan: Plan): Promise<Session> {
  const readsEveryRow = plan.count || plan.grouping !== undefined || plan.facets.length > 0 || plan.distinct.length > 0;
  const looksAtAll = readsEveryRow || plan.offset > MAX_CHECKED_OFFSET;
  const hasRepeats = looksAtAll ? await repeatsKey(session, plan) : await repeatsUpToPage(session, plan);
  if (!hasRepeats) {
    return session;
  }
  const rows = session.rows as Sql;
  const columns = (await columnNamesOf(session, rows)).map((name) => verbatimName(session.dialect, name));
  const copy = sql`ROW_NUMBER() OVER (PARTITION BY ${fingerprintOf(session.dialect, columns)})`;
  const numbered = sql`SELECT fsrepeats.*, ${copy} AS fscopy FROM ${rows} AS fsrepeats`;
  return selectingFrom(session, sql`SELECT * FROM (${numbered}) AS fsnumbered WHERE fscopy = 1`);
}
