import {
  type Cell,
  type Facet,
  type Plan,
  type Subject,
  valueComparator,
} from '@filterspec/core/backend';
import type { Expression } from '../dialects/expression.js';
import { groupedForm, readingOf } from '../field-types/index.js';
import { elementsOf } from '../lower/elements.js';
import { follow } from '../lower/relation.js';
import type { Scope } from '../lower/scope.js';
import { lowerField, lowerSubject } from '../lower/subject.js';
import { valueOnVisible } from '../lower/visible.js';
import { EMPTY, numeral, type Sql, sql } from '../sql.js';
import { columnList, fetchCells } from './fetch-cells.js';
import { type Groups, groupsOver, keyOfValue } from './group-by.js';
import { isInIndex, storedFieldOf } from './indexed-fields.js';
import { Matches } from './matches.js';
import { columnName } from './result-rows.js';
import type { Session } from './session.js';
import { withStoredStrings } from './stray-values.js';
import { countByCollation, countByForeignKey, type ValueCount } from './value-counts.js';

/** Rows to be counted by a value. `clauses` is `FROM … WHERE …`. */
interface Counted {
  readonly scope: Scope;
  readonly value: Expression;
  readonly clauses: Sql;
}

/**
 * A facet's values with their counts, in order. It has one more than the limit if there are more.
 */
export async function countFacet(
  session: Session,
  plan: Plan,
  facet: Facet,
): Promise<[Cell, number][]> {
  const counts = await fetchCounts(session, plan, facet);
  const byValue = valueComparator(facet.type);
  return counts.sort(
    ([firstValue, firstCount], [secondValue, secondCount]) =>
      secondCount - firstCount || byValue(firstValue, secondValue),
  );
}

async function fetchCounts(session: Session, plan: Plan, facet: Facet): Promise<ValueCount[]> {
  const limit = plan.resource.limits.facetValues + 1;
  let groups: Groups | undefined;
  if (facet.hops.length === 0 && facet.subject.type.type !== 'array') {
    const counts = await countByCollation(session, plan, facet.subject);
    if (counts !== undefined) {
      return counts.slice(0, limit);
    }
    groups = await countByForeignKey(session, plan, facet.subject);
    groups ??= countsOf(await ownValues(session, plan, facet.subject));
  } else {
    groups = countsOf(manyValues(session, plan, facet));
  }
  const rest = sql`FROM ${groups.table} LIMIT ${numeral(limit)}`;
  return (await fetchCells(session, groups.statement, groups.columns, rest)) as ValueCount[];
}

function countsOf({ scope, value, clauses }: Counted): Groups {
  return groupsOver(scope, [keyOfValue(scope.statement, value)], [['count', undefined]], clauses);
}

/** The matching rows, each with its one value. */
async function ownValues(session: Session, plan: Plan, subject: Subject): Promise<Counted> {
  const matches = new Matches(await withStoredCollated(session, plan, subject), plan);
  const value = lowerSubject(matches.scope, subject);
  return { scope: matches.scope, value, clauses: matches.clauses() };
}

/** SQLite: the index groups a string by its own collation only once it is known to hold just text. */
async function withStoredCollated(
  session: Session,
  plan: Plan,
  subject: Subject,
): Promise<Session> {
  const field = storedFieldOf(subject);
  const reading = field && readingOf(session, { sql: EMPTY, type: field, field });
  if (field?.collation !== 'database' || reading?.strays === undefined) {
    return session;
  }
  const order = [{ label: field.column, subject, descending: false, nullsFirst: false }];
  const isIndexed = await isInIndex(session, plan, field);
  return isIndexed ? withStoredStrings(session, { ...plan, grouping: undefined, order }) : session;
}

function manyValues(session: Session, plan: Plan, facet: Facet): Counted {
  const matches = new Matches(session, plan);
  const { scope } = matches;
  const key = plan.resource.key.map((field) => lowerField(scope, field));
  if (key.length > 0) {
    return reachedValues(matches, facet, key);
  }
  // Equal rows must each count, so they are numbered.
  const table = sql`(SELECT ${scope.row}.*, ROW_NUMBER() OVER () AS fsnumber ${matches.clauses()})`;
  const numbered = new Matches(session, plan, table);
  return reachedValues(numbered, facet, [sql`${numbered.scope.row}.fsnumber`]);
}

/** One row for each matching row and each different value that it reaches. */
function reachedValues(matches: Matches, facet: Facet, key: readonly Sql[]): Counted {
  const { statement } = matches.scope;
  const { value, isPresent } = joinValues(matches, facet);
  const columns = columnList([groupedForm(statement, value), ...key]);
  const pairs = statement.alias();
  return {
    scope: matches.scope,
    value: { sql: sql`${pairs}.${columnName(0)}`, type: value.type },
    clauses: sql`FROM (SELECT DISTINCT ${columns} ${matches.clauses(isPresent)}) AS ${pairs}`,
  };
}

/** Joins the facet's relations to the matches, and the elements of its array if it is one. */
function joinValues(
  matches: Matches,
  { hops, subject, type }: Facet,
): { value: Expression; isPresent: Sql } {
  const { joins } = matches.scope;
  let scope: Scope = matches.scope;
  for (const hop of hops) {
    const reached = follow(scope, hop, { mayRepeat: true });
    const tables = hop.join.link === undefined ? reached.tables : sql`(${reached.tables})`;
    joins.clauses.push(sql` JOIN ${tables} ON ${reached.on}`);
    scope = reached.scope;
  }
  if (subject.type.type !== 'array') {
    const value = lowerSubject(scope, subject);
    return { value, isPresent: sql`${valueOnVisible(scope, subject, value.sql)} IS NOT NULL` };
  }
  const elements = elementsOf(scope, subject);
  joins.clauses.push(sql` CROSS JOIN ${elements.table}`);
  const value = lowerSubject(elements.scope, { kind: 'element', type });
  return { value, isPresent: sql`${value.sql} IS NOT NULL` };
}
