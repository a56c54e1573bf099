import {
  COUNT,
  type Findings,
  filterError,
  type Grouping,
  type GroupKey,
  groupRow,
  type Plan,
} from '@filterspec/core/backend';
import type { Expression } from '../dialects/dialect.js';
import { lowerCondition } from '../lower/condition.js';
import { needsShift, shiftToZone } from '../lower/period.js';
import type { Scope } from '../lower/scope.js';
import { lowerSubject } from '../lower/subject.js';
import { valueOnVisible } from '../lower/visible.js';
import { allOf, sql, whereClause } from '../sql.js';
import { fetchCells } from './fetch-cells.js';
import { type Fetched, fetchPage, fetchTotal, type Listing } from './fetch-page.js';
import { groupsOver } from './group-by.js';
import { Matches } from './matches.js';
import type { Session } from './session.js';

export async function findGroups(
  session: Session,
  plan: Plan,
  grouping: Grouping,
): Promise<Omit<Findings<Fetched>, 'facets'>> {
  const listing = await groupListing(session, plan, grouping);
  try {
    return {
      items: await fetchPage(session, plan, listing, listing.scope.columns ?? []),
      positionOf: (group) => group.position,
      rowOf: (group) => groupRow(grouping, group.cells),
      total: plan.count ? await fetchTotal(session, listing) : undefined,
    };
  } catch (error) {
    if (
      !/integer overflow|value out of range: overflow|DOUBLE value is out of range/.test(
        String(error),
      )
    ) {
      throw error;
    }
    throw filterError(
      'unsupported',
      'A sum is too large for this database.',
      plan.placeOf('aggregate'),
    );
  }
}

async function groupListing(session: Session, plan: Plan, grouping: Grouping): Promise<Listing> {
  const matches = new Matches(session, plan);
  const keys: Expression[] = [];
  for (const key of grouping.keys) {
    keys.push(await keyOf(session, plan, matches.scope, key));
  }
  const aggregates = grouping.aggregates.map(
    ({ fn, subject }) => [fn, subject && lowerSubject(matches.scope, subject)] as const,
  );
  const scope = groupsOver(matches.scope, keys, aggregates, matches.clauses());
  const having = lowerCondition(scope, grouping.having);
  return {
    scope,
    clauses: (...conditions) =>
      sql`FROM ${scope.table}${whereClause(allOf([having, ...conditions]))}`,
  };
}

async function keyOf(
  session: Session,
  plan: Plan,
  scope: Scope,
  { subject, period, type }: GroupKey,
): Promise<Expression> {
  const { sql: lowered, type: storedType } = lowerSubject(scope, subject);
  // An engine may move a `having` on this key into WHERE, beside the guard.
  const expression = { sql: valueOnVisible(scope, subject, lowered), type: storedType };
  if (period === undefined) {
    return expression;
  }
  const { statement } = scope;
  const shift = needsShift(statement, expression, plan.zone)
    ? shiftToZone(statement, expression, plan.zone, await yearsOf(session, plan, subject))
    : undefined;
  return {
    sql: session.dialect.period(expression, shift, period),
    type: period === 'month' ? { ...type, length: 7 } : type,
  };
}

async function yearsOf(
  session: Session,
  plan: Plan,
  subject: GroupKey['subject'],
): Promise<number[]> {
  const matches = new Matches(session, plan);
  const year = {
    sql: session.dialect.period(lowerSubject(matches.scope, subject), undefined, 'year'),
    type: COUNT,
  };
  const years = groupsOver(matches.scope, [year], [], matches.clauses());
  const rows = await fetchCells(session, years.statement, years.columns, sql`FROM ${years.table}`);
  return rows.flat().filter((found) => typeof found === 'number');
}
