// Counts rows by one value from an index alone, where a plain GROUP BY would not.
import type { FieldType } from '@filterspec/core';
import {
  COUNT,
  identityOf,
  type Plan,
  type Scalar,
  STRING,
  type Subject,
} from '@filterspec/core/backend';
import { groupDialectOf } from '../dialects/groups.js';
import type { CollatedGroups } from '../dialects/jobs/groups.js';
import { boundOf, groupedForm } from '../field-types/index.js';
import { readColumn } from '../lower/reading.js';
import { lowerField, lowerSubject } from '../lower/subject.js';
import { identifier, list, numeral, raw, type Sql, sql } from '../sql.js';
import { columnList, fetchCells } from './fetch-cells.js';
import { type Groups, groupsOver } from './group-by.js';
import { isCountedByIndex, storedFieldOf } from './indexed-fields.js';
import { Matches } from './matches.js';
import { notePlan } from './plans-taken.js';
import { columnName } from './result-rows.js';
import type { Session } from './session.js';

/** A value, and how many rows have it. */
export type ValueCount = [value: Scalar | null, count: number];

const MAY_BE_TEXT: readonly FieldType[] = ['string', 'enum', 'boolean'];

/** The most values that are counted in this way, and the longest. Each may go into a statement. */
const MAX_VALUES = 200;
const MAX_HEX_DIGITS = 400;

/**
 * Counts in the order of an index that may group `a` with `A` and `a `. If a group may be such a
 * mix, or the plan does not suit, the result is undefined.
 */
export async function countByCollation(
  session: Session,
  plan: Plan,
  subject: Subject,
): Promise<ValueCount[] | undefined> {
  const { collatedGroups } = groupDialectOf(session.dialect);
  const field = storedFieldOf(subject);
  if (collatedGroups === undefined || field === undefined || !MAY_BE_TEXT.includes(field.type)) {
    return undefined;
  }
  const matches = new Matches(session, plan);
  const { scope } = matches;
  const { statement } = scope;
  const { type, source } = lowerSubject(scope, subject);
  const key = collatedGroups.key({ sql: lowerField(scope, field), type: field });
  const isExempt = type.collation === 'database' || source?.reading.isConversion;
  if (key === undefined || isExempt || !(await isCountedByIndex(session, plan, field))) {
    return undefined;
  }
  const spellings = await spellingsOf(session, matches, collatedGroups, key);
  if (spellings === undefined) {
    return undefined;
  }

  const mayDiffer = collatedGroups.mayDiffer({ sql: key, type: field }, spellings);
  const selected = columnList([key, raw('COUNT(*)'), mayDiffer]);
  const groups = sql`SELECT ${selected} ${matches.clauses()} GROUP BY 1 LIMIT ${numeral(MAX_VALUES + 1)}`;
  const reading = readColumn(statement, { sql: columnName(0), type: field, field });
  const expressions = [
    { sql: reading.sql, type: reading.type },
    { sql: columnName(1), type: COUNT },
    { sql: columnName(2), type: COUNT },
  ];
  const rows = await fetchCells(session, statement, expressions, sql`FROM (${groups}) AS fsgroups`);
  const isExact = rows.length <= MAX_VALUES && rows.every((cells) => cells[2] === 0);
  notePlan('counts in the order of a collation');
  return isExact ? addedUp(rows as ValueCount[]) : undefined;
}

/** One spelling of each group, if the engine needs them. Undefined if they make no short list. */
async function spellingsOf(
  session: Session,
  matches: Matches,
  { spelling }: CollatedGroups,
  key: Sql,
): Promise<string[] | undefined> {
  if (spelling === undefined) {
    return [];
  }
  const distinct = sql`SELECT DISTINCT ${columnList([key])} ${matches.clauses()} LIMIT ${numeral(MAX_VALUES + 1)}`;
  const hex = { sql: spelling(columnName(0)), type: STRING };
  const rest = sql`FROM (${distinct}) AS fsdistinct`;
  const found = await fetchCells(session, matches.scope.statement, [hex], rest);
  const listed = found.flat().filter((cell) => typeof cell === 'string');
  const areShort = listed.every(({ length }) => length <= MAX_HEX_DIGITS);
  return listed.length > 0 && found.length <= MAX_VALUES && areShort ? listed : undefined;
}

/** Several stored values can have one reading, as `t` and `1` do. */
function addedUp(counts: readonly ValueCount[]): ValueCount[] {
  const byValue = new Map<unknown, ValueCount>();
  for (const [value, count] of counts) {
    const identity = identityOf([value]);
    const [, earlier = 0] = byValue.get(identity) ?? [];
    byValue.set(identity, [value, earlier + count]);
  }
  return [...byValue.values()];
}

/** Counts that are known already, as a subquery that the engine can filter, sort and page. */
export function groupsOfCounts(
  session: Session,
  plan: Plan,
  subject: Subject,
  counts: readonly ValueCount[],
): Groups {
  const { scope } = new Matches(session, plan);
  const { statement, resource } = scope;
  const { type } = lowerSubject(scope, subject);
  const selects = counts.map(([value, count]) => {
    const literal = value === null ? raw('NULL') : boundOf(statement, type, value).sql;
    const key = groupedForm(statement, { sql: literal, type });
    return sql`SELECT ${columnList([key, numeral(count)])}`;
  });
  const row = statement.alias();
  return {
    statement,
    resource,
    row,
    table: sql`(${list(selects, ' UNION ALL ')}) AS ${row}`,
    columns: [
      { sql: sql`${row}.${columnName(0)}`, type },
      { sql: sql`${row}.${columnName(1)}`, type: COUNT },
    ],
  };
}

/**
 * The counts by a value of a to-one relation. The rows are first counted by their foreign key, so
 * that each related row is looked up once. Undefined unless an index has that key.
 */
export async function countByForeignKey(
  session: Session,
  plan: Plan,
  subject: Subject,
): Promise<Groups | undefined> {
  const [pair, ...otherPairs] = subject.kind === 'related' ? subject.hop.join.on : [];
  if (pair === undefined || otherPairs.length > 0) {
    return undefined;
  }
  // Values of another type may be equal in the index, and yet join different rows.
  const joinsIntegers = pair.every(
    (side) => side.type === 'integer' && side.storage === undefined && side.sql === undefined,
  );
  const [foreignKey] = pair;
  if (!joinsIntegers || !(await isCountedByIndex(session, plan, foreignKey))) {
    return undefined;
  }
  notePlan('counts by a foreign key');
  const rows = new Matches(session, plan);
  const column = lowerField(rows.scope, foreignKey);
  const selected = sql`${column} AS ${identifier(foreignKey.column)}, COUNT(*) AS fsrows`;
  const subtotals = sql`(SELECT ${selected} ${rows.clauses()} GROUP BY ${column})`;
  const matches = new Matches(session, plan, subtotals);
  const { scope } = matches;
  const value = lowerSubject(scope, subject);
  const count = { sql: sql`${scope.row}.fsrows`, type: COUNT };
  return groupsOver(scope, [value], [['sum', count]], matches.clauses());
}
