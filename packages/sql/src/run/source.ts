// Works out, before a plan runs, what its statements select from in place of the caller's query.
import { type Plan, TRUE } from '@filterspec/core/backend';
import { directRows } from '../caller/direct-rows.js';
import { explainDuplicateColumn } from '../caller/duplicate-column.js';
import { fenced, mayLoseConditions } from '../caller/fenced-union.js';
import type { TableReference } from '../caller/from-clause.js';
import { RowFinder } from '../caller/identity.js';
import { checkNeedsNoKey, needsKey } from '../caller/keyless.js';
import { knownColumnsOf } from '../caller/known-columns.js';
import type { CallerQuery } from '../caller/outline.js';
import { clausesOf, piece } from '../caller/pieces.js';
import { isTableOf, rootOf } from '../caller/root.js';
import { joinMayRepeat, mayRepeat, plainRows, rootMayRepeat } from '../caller/rows.js';
import { isStar } from '../caller/select-list.js';
import { allTokens, isSameName, isWord, unreadable } from '../caller/tokens.js';
import { syntaxOf } from '../dialects/statements.js';
import { extended } from '../extended.js';
import { identifier, list, type Sql, sql } from '../sql.js';
import { columnNamesOf } from './column-names.js';
import { repeatsKey, withoutRepeats } from './repeats.js';
import type { Session } from './session.js';

/**
 * The session with `rows` set, if it has a caller's query. Some queries need a statement or two for
 * this.
 */
export async function withRows(session: Session, plan: Plan): Promise<Session> {
  if (session.caller === undefined) {
    return session;
  }
  const { query, mainAlias, chosenBy } = session.caller;
  checkOnlyReads(query);
  const root = rootOf(query, plan.resource, mainAlias);
  const hasKey = plan.resource.key.length > 0;
  if (!hasKey) {
    checkNeedsNoKey(query, root, plan.resource);
  }
  if (query.isCompound || root === undefined) {
    return fromCompound(session, plan, query, root);
  }
  const found = await (hasKey ? fromSelect : fromKeylessSelect)(session, plan, query, root);
  if (chosenBy !== undefined) {
    await checkAreUnique(found, plan, chosenBy);
  }
  return found;
}

async function fromSelect(
  session: Session,
  plan: Plan,
  query: CallerQuery,
  root: TableReference,
): Promise<Session> {
  const explained = explainingErrors(session, (error) =>
    explainDuplicateColumn(session.dialect, error),
  );
  const onceEach = (found: Session, mayHaveRepeats: boolean): Promise<Session> | Session =>
    mayHaveRepeats ? withoutRepeats(found, plan) : found;

  // One table, and clauses that only choose among its rows.
  const plain = plainRows(query, root);
  if (plain !== undefined) {
    return onceEach(selectingFrom(explained, plain), rootMayRepeat(query, root));
  }
  // Joins that can stay as they are, with the root's columns selected.
  const direct = directRows(query, root, plan.resource, session.dialect);
  if (direct !== undefined) {
    const mayHaveRepeats = rootMayRepeat(query, root) || joinMayRepeat(query, root);
    return onceEach(selectingFrom(explained, direct), mayHaveRepeats);
  }
  // Groups, DISTINCT and the like, whose rows are looked up in the root's table.
  return onceEach(await findAgain(explained, plan, query, root), rootMayRepeat(query, root));
}

/** Equal rows all stay. A join only chooses rows, so those that it repeats come once. */
async function fromKeylessSelect(
  session: Session,
  plan: Plan,
  query: CallerQuery,
  root: TableReference,
): Promise<Session> {
  const explained = explainingErrors(session, (error) =>
    explainDuplicateColumn(session.dialect, error),
  );
  const plain = plainRows(query, root);
  if (plain !== undefined) {
    return selectingFrom(explained, plain);
  }
  if (query.isCut) {
    throw needsKey(plan.resource, 'a limit beside a join or a computed column');
  }
  return findAgain(explained, plan, query, root);
}

function explainingErrors(session: Session, explain: (error: unknown) => never): Session {
  return { ...session, run: (statement, shape) => session.run(statement, shape).catch(explain) };
}

function selectingFrom(session: Session, query: Sql): Session {
  return extended(session, { rows: sql`(${keepingConditions(session, query)})` });
}

/** A query that is made from the caller's, in a form on which the engine loses no condition. */
function keepingConditions({ caller, dialect, riskyViews }: Session, query: Sql): Sql {
  const isAtRisk = caller !== undefined && mayLoseConditions(caller.query, dialect, riskyViews);
  return isAtRisk ? fenced(query, dialect) : query;
}

function checkOnlyReads({ clauses }: CallerQuery): void {
  const verbs = ['insert', 'update', 'delete', 'merge'];
  const writes = clauses.with.some(({ children }) => {
    const [first] = children;
    return first?.kind === 'word' && verbs.includes(first.text);
  });
  if (writes) {
    throw unreadable(
      'writes in a WITH clause, which each statement of a page would do again. Run the write first',
    );
  }
}

async function findAgain(
  session: Session,
  plan: Plan,
  query: CallerQuery,
  root: TableReference,
): Promise<Session> {
  const { table, key } = plan.resource;
  const finder = new RowFinder(session.dialect, query, root, {
    table,
    key,
    columns: knownColumnsOf(plan.resource),
  });
  let columnNames: string[] = [];
  if (finder.needsColumnNames) {
    columnNames = await columnNamesOf(session, sql`(${finder.wholeTable()})`);
  }
  const mixedGroups = finder.mixedGroups();
  if (mixedGroups !== undefined && (await session.run(mixedGroups)).length > 0) {
    throw unreadable(`has groups of several rows of "${plan.resource.table}". Group by the key`);
  }
  const mixedValues = finder.mixedValues(columnNames);
  if (mixedValues !== undefined && (await session.run(mixedValues)).length > 0) {
    throw unreadable(
      `limits distinct values that several rows of "${table}" share. Select its key as well`,
    );
  }
  return selectingFrom(session, finder.rows(columnNames));
}

/**
 * A union's branches can read different tables, so its rows stand as they are unless they are
 * nothing but keys.
 */
async function fromCompound(
  session: Session,
  plan: Plan,
  query: CallerQuery,
  root: TableReference | undefined,
): Promise<Session> {
  const { key } = plan.resource;
  const { items } = query.list;
  const whole = wholeUnion(session, plan, query);
  const selectsOnlyKey =
    items.length === key.length &&
    key.every(({ column }) => items.some(({ name }) => isSameName(name, column)));
  if (!selectsOnlyKey || root === undefined) {
    const explained = explainingErrors(session, (error) =>
      explainMissingColumn(session, query, error),
    );
    const found = selectingFrom(explained, whole);
    return key.length > 0 && mayRepeat(query.tokens) ? withoutRepeats(found, plan) : found;
  }
  if (!isTableOf(plan.resource, root) && items.some(({ name, column }) => name !== column?.name)) {
    throw unreadable(
      `is a union of keys that starts with another table. Put a branch on "${plan.resource.table}" first`,
    );
  }
  const columns = list(key.map(({ column }) => identifier(column)));
  const table = sql`${clausesOf(query, 'with')} SELECT * FROM ${piece(root.tokens)}`;
  const isListed = sql`(${columns}) IN (SELECT ${columns} FROM (${whole}) AS fskeys)`;
  const found = selectingFrom(session, sql`SELECT * FROM (${table}) AS fstable WHERE ${isListed}`);
  await checkKeyIsUnique(found, { ...plan, where: plan.guard ?? TRUE });
  return found;
}

function wholeUnion(session: Session, { resource }: Plan, query: CallerQuery): Sql {
  const union = keepingConditions(session, piece(query.tokens));
  const hasOuterJoin = allTokens(query.tokens).some((token) =>
    isWord(token, 'left', 'right', 'full'),
  );
  const stored = resource.key.find((field) => field.sql === undefined);
  if (stored === undefined || !hasOuterJoin) {
    return union;
  }
  // An outer join gives rows in which the root is all nulls, and those are no rows of the root.
  return sql`SELECT * FROM (${union}) AS fsouter WHERE fsouter.${identifier(stored.column)} IS NOT NULL`;
}

function explainMissingColumn(session: Session, query: CallerQuery, error: unknown): never {
  const { missingColumn } = syntaxOf(session.dialect.name).errors;
  if (!missingColumn.test(String(error)) || query.list.items.some(isStar)) {
    throw error;
  }
  const advice = 'Select every column of the table, or the key and no more';
  const explained = unreadable(
    `is a union that lacks a column which this request reads. ${advice}`,
  );
  explained.cause = error;
  throw explained;
}

async function checkAreUnique(
  session: Session,
  plan: Plan,
  primaryKey: readonly string[],
): Promise<void> {
  const columns = list(primaryKey.map(identifier));
  const rows = sql`${session.rows as Sql} AS fsrows`;
  const shared = sql`SELECT 1 FROM ${rows} GROUP BY ${columns} HAVING COUNT(*) > 1 LIMIT 1`;
  if ((await session.run(shared)).length > 0) {
    const problem = `chooses rows of "${plan.resource.table}" by a primary key that several rows share`;
    throw unreadable(`${problem}. Add the column that tells them apart to the model’s primary key`);
  }
}

/** Where a query gives only keys, two rows with one key leave no way to tell which it meant. */
async function checkKeyIsUnique(session: Session, plan: Plan): Promise<void> {
  if (await repeatsKey(session, plan)) {
    const problem = `chooses rows of "${plan.resource.table}" by a key that several rows share`;
    throw unreadable(`${problem}. Add the column that tells them apart to the key`);
  }
}
