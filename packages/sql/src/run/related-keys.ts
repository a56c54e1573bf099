// PostgreSQL and MariaDB test `a OR EXISTS (…)` on every row, although an index may serve each side.
// So the related rows are looked up first, and if they are few, the condition becomes
// `a OR customer_id IN (7, 12)`. The planner can estimate that, and so joins two indexes for rare
// values, and still stops a page early for common ones. A union of keys would always read all the
// matches, and would need a key that no two rows share.
import type { Field } from '@filterspec/core';
import {
  among,
  and,
  type Cell,
  type Condition,
  type JoinPair,
  type Plan,
  type Scalar,
  TRUE,
} from '@filterspec/core/backend';
import { isConverted } from '../lower/joins/columns.js';
import { reach } from '../lower/relation.js';
import { Statement } from '../lower/scope.js';
import { lowerField, readField } from '../lower/subject.js';
import { lowerOnVisible, termsOf } from '../lower/visible.js';
import { allOf, numeral, sql } from '../sql.js';
import { fetchCells } from './fetch-cells.js';
import { isIndexedHop } from './indexed-relations.js';
import { notePlan } from './plans-taken.js';
import type { Session } from './session.js';

/** With more related rows than this, a scan soon fills a page. */
const MAX_KEYS = 500;

/** The most statements that one request spends on this. */
const MAX_LOOKUPS = 6;

/** Text that every character set holds, and that no column pads or trims. */
const PLAIN_TEXT = /^[\w.:@/-]+$/;

type RelationTest = Extract<Condition, { kind: 'exists' }>;

/** The plan, with the same rows, and with lists of keys for the relations under an `or`. */
export async function withRelatedKeys(session: Session, plan: Plan): Promise<Plan> {
  // An engine that leaves the choice to us gets `IN (SELECT …)`, which its indexes serve under OR.
  if (session.dialect.runsExistsPerRow) {
    return plan;
  }
  const guard = termsOf(plan.guard ?? TRUE);
  const asked = termsOf(plan.where).filter((term) => !guard.includes(term));
  const tests = asked.flatMap((term) => testsUnderOr(term, false));
  if (tests.length === 0 || tests.length > MAX_LOOKUPS) {
    return plan;
  }
  const replacements = new Map<Condition, Condition>();
  for (const test of tests) {
    replacements.set(test, await byKeys(session, plan, test));
  }
  const terms = termsOf(plan.where).map((term) => replaced(term, replacements));
  return { ...plan, where: { kind: 'and', args: terms } };
}

function testsUnderOr(condition: Condition, isUnderOr: boolean): RelationTest[] {
  if (condition.kind === 'and' || condition.kind === 'or') {
    return condition.args.flatMap((arg) => testsUnderOr(arg, isUnderOr || condition.kind === 'or'));
  }
  return condition.kind === 'exists' && isUnderOr ? [condition] : [];
}

/** A part without a replacement stays the same object, by which a guard's terms are known. */
function replaced(condition: Condition, replacements: Map<Condition, Condition>): Condition {
  if (condition.kind !== 'and' && condition.kind !== 'or') {
    return replacements.get(condition) ?? condition;
  }
  const args = condition.args.map((arg) => replaced(arg, replacements));
  const isSame = args.every((arg, index) => arg === condition.args[index]);
  return isSame ? condition : { kind: condition.kind, args };
}

/** A condition that holds for the same rows as the test. */
async function byKeys(session: Session, plan: Plan, test: RelationTest): Promise<Condition> {
  const { hop, where } = test;
  const statement = new Statement(session);
  const pairs = hop.join.on.filter((pair) => joinsEqualValues(statement, pair, test));
  if (pairs.length === 0 || !(await isIndexedHop(session, session.locate, hop, where))) {
    return test;
  }
  const { locate } = session;
  const owner = { statement, resource: plan.resource, row: statement.alias(), locate };
  const { tables, nearScope, guard, scope } = reach(owner, hop, { mayRepeat: true });
  const joined = pairs.map(([, related]) => related);
  const arePresent = joined.map((field) => sql`${lowerField(nearScope, field)} IS NOT NULL`);
  const condition = allOf([guard, lowerOnVisible(scope, where), ...arePresent]);
  const rows = await fetchCells(
    session,
    statement,
    joined.map((field) => readField(nearScope, field)),
    sql`FROM ${tables} WHERE ${condition} LIMIT ${numeral(MAX_KEYS + 1)}`,
  );
  notePlan('a list of related keys');
  if (rows.length > MAX_KEYS) {
    return test;
  }

  const lists = pairs.map(([own], index) =>
    listOf(
      own,
      rows.map((cells) => cells[index] as Cell),
    ),
  );
  // Lists for several columns allow too many combinations, and other types join by finer rules.
  const isExact = hop.join.on.length === 1 && joined[0]?.type === 'integer' && lists[0] !== TRUE;
  return and(isExact ? lists : [...lists, test]);
}

/** Whether two rows that the pair joins surely have the same value for its fields. */
function joinsEqualValues(statement: Statement, pair: JoinPair, { hop }: RelationTest): boolean {
  const [{ type }, related] = pair;
  const isPlain = (field: Field): boolean =>
    field.sql === undefined && field.collation === undefined && !isConverted(statement, field);
  if (type !== related.type || !pair.every(isPlain)) {
    return false;
  }
  // A foreign key joins strings by the columns' collation.
  const isExactText = type === 'string' && hop.join.foreignKey === undefined;
  return type === 'integer' || type === 'uuid' || isExactText;
}

/** The test for these values, or `TRUE` if one of them may join a row that it does not find. */
function listOf(field: Field, cells: readonly Cell[]): Condition {
  const isFaithful = (cell: Cell): boolean =>
    cell !== null && (field.type !== 'string' || PLAIN_TEXT.test(cell as string));
  return cells.every(isFaithful) ? among({ kind: 'field', type: field }, cells as Scalar[]) : TRUE;
}
