import {
  type Cell,
  type Facet,
  type Plan,
  type Scalar,
  valueComparator,
} from '@filterspec/core/backend';
import type { Expression } from '../dialects/dialect.js';
import { follow } from '../lower/relation.js';
import type { Scope } from '../lower/scope.js';
import { groupedForm } from '../lower/stored-value.js';
import { elementsOf, lowerField, lowerSubject } from '../lower/subject.js';
import { valueOnVisible } from '../lower/visible.js';
import { numeral, type Sql, sql } from '../sql.js';
import { columnList, fetchCells } from './fetch-cells.js';
import { groupsOver } from './group-by.js';
import { Matches } from './matches.js';
import { columnName } from './result-rows.js';
import type { Session } from './session.js';

/** A facet's values with their counts, in order. It has one more than the limit if there are too many. */
export async function countFacet(
  session: Session,
  plan: Plan,
  facet: Facet,
): Promise<[Cell, number][]> {
  const matches = new Matches(session, plan);
  const isSingle = facet.hops.length === 0 && facet.subject.type.type !== 'array';
  const { value, clauses } = isSingle
    ? singleValues(matches, facet)
    : reachedValues(matches, facet);
  const groups = groupsOver(matches.scope, [value], [['count', undefined]], clauses);
  const limit = numeral(plan.resource.limits.facetValues + 1);
  const counts = (await fetchCells(
    session,
    groups.statement,
    groups.columns,
    sql`FROM ${groups.table} LIMIT ${limit}`,
  )) as [Scalar | null, number][];
  const byValue = valueComparator(facet.type);
  return counts.sort((a, b) => b[1] - a[1] || byValue(a[0], b[0]));
}

function singleValues(matches: Matches, { subject }: Facet): { value: Expression; clauses: Sql } {
  const value = lowerSubject(matches.scope, subject);
  return { value, clauses: matches.clauses() };
}

/** One row for each matching row and each different value that it reaches. */
function reachedValues(
  matches: Matches,
  { hops, subject, type }: Facet,
): { value: Expression; clauses: Sql } {
  const { statement, resource, joins } = matches.scope;
  let scope: Scope = matches.scope;
  for (const hop of hops) {
    const reached = follow(scope, hop);
    joins.clauses.push(
      sql` JOIN ${hop.join.link === undefined ? reached.tables : sql`(${reached.tables})`} ON ${reached.on}`,
    );
    scope = reached.scope;
  }
  if (subject.type.type === 'array') {
    const elements = elementsOf(scope, subject);
    joins.clauses.push(sql` CROSS JOIN ${elements.table}`);
    scope = elements.scope;
  }
  const value = lowerSubject(
    scope,
    subject.type.type === 'array' ? { kind: 'element', type } : subject,
  );
  const columns = columnList([
    groupedForm(statement, value),
    ...resource.key.map((field) => lowerField(matches.scope, field)),
  ]);
  const pairs = statement.alias();
  const present =
    subject.type.type === 'array' ? value.sql : valueOnVisible(scope, subject, value.sql);
  return {
    value: { sql: sql`${pairs}.${columnName(0)}`, type },
    clauses: sql`FROM (SELECT DISTINCT ${columns} ${matches.clauses(sql`${present} IS NOT NULL`)}) AS ${pairs}`,
  };
}
