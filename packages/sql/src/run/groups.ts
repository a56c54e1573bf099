import {
  type Aggregate,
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
import { mayBeCut } from '../lower/order.js';
import { needsShift, shiftToZone } from '../lower/period.js';
import type { Scope, Statement } from '../lower/scope.js';
import { groupedForm } from '../lower/stored-value.js';
import { lowerSubject } from '../lower/subject.js';
import { allOf, EMPTY, list, numeral, raw, type Sql, sql, whereClause } from '../sql.js';
import { type Fetched, fetchPage, fetchTotal, type Listing } from './fetch-page.js';
import { columnList, columnName, fetchCells, Matches, type Session } from './session.js';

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
    if (!/integer overflow|value out of range: overflow|DOUBLE value is out of range/.test(String(error))) throw error;
    throw filterError('unsupported', 'A sum is too large for this database.', plan.placeOf('aggregate'));
  }
}

/** What to group or partition by. An engine that groups by sorting could mix strings that start alike. */
export function partitionKeys(statement: Statement, expression: Expression): Sql[] {
  const key = groupedForm(statement, expression);
  return mayBeCut(statement, expression.type) ? [sql`SHA2(${key}, 256)`, key] : [key];
}

/**
 * Groups the rows of `clauses`, in three levels: values, then groups, then whatever reads the groups.
 * An expression is written once, since PostgreSQL does not see that two parameters are equal.
 */
export function groupsOver(
  outer: Scope,
  keys: readonly Expression[],
  aggregates: readonly (readonly [Aggregate['fn'], Expression | undefined])[],
  clauses: Sql,
): Scope & { readonly table: Sql; readonly columns: readonly Expression[] } {
  const { statement } = outer;
  const [values, groups] = [statement.alias(), statement.alias()];
  const at = (alias: Sql, index: number, { type }: Expression): Expression => ({
    sql: sql`${alias}.${columnName(index)}`,
    type,
  });
  const inputs = [
    ...keys.map((key) => groupedForm(statement, key)),
    ...aggregates.map(([, input]) => input?.sql ?? raw('1')),
  ];
  const keyColumns = keys.map((key, i) => at(values, i, key));
  const outputs = [
    ...keyColumns,
    ...aggregates.map(([fn, input], i) => aggregateOf(statement, fn, input && at(values, keys.length + i, input))),
  ];
  const groupBy = keyColumns.flatMap((key) => [...partitionKeys(statement, key).slice(0, -1), key.sql]);
  const grouped = sql`FROM (SELECT ${columnList(inputs)} ${clauses}) AS ${values}${keys.length === 0 ? EMPTY : sql` GROUP BY ${list(groupBy)}`}`;
  // MariaDB would push a condition on the groups inside, and then lose track of a key that is a subquery.
  const fence = statement.dialect.name === 'mysql' ? raw(' LIMIT 18446744073709551615') : EMPTY;
  return {
    statement,
    resource: outer.resource,
    row: groups,
    table: sql`(SELECT ${columnList(outputs.map((output) => output.sql))} ${grouped}${fence}) AS ${groups}`,
    columns: outputs.map((output, i) => at(groups, i, output)),
  };
}

function aggregateOf(statement: Statement, fn: Aggregate['fn'], input: Expression | undefined): Expression {
  const { dialect } = statement;
  if (input === undefined || fn === 'count') return { sql: sql`COUNT(${input?.sql ?? raw('*')})`, type: COUNT };
  if (fn === 'min' || fn === 'max')
    return { sql: sql`${raw(fn.toUpperCase())}(${groupedForm(statement, input)})`, type: input.type };
  const float = { type: 'float', nullable: true } as const;
  const sum: Expression =
    input.type.type === 'float' ? { sql: sql`SUM(${dialect.toDouble(input.sql)})`, type: float } : dialect.sum(input);
  if (fn === 'sum') return sum;
  const unscaled = sum.type.scaled ? sql` / ${numeral(10n ** BigInt(sum.type.scale ?? 0))}` : EMPTY;
  return { sql: sql`${dialect.toDouble(sum.sql)}${unscaled} / COUNT(${input.sql})`, type: float };
}

async function groupListing(session: Session, plan: Plan, grouping: Grouping): Promise<Listing> {
  const matches = new Matches(session, plan);
  const keys: Expression[] = [];
  for (const key of grouping.keys) keys.push(await keyOf(session, plan, matches.scope, key));
  const aggregates = grouping.aggregates.map(
    ({ fn, subject }) => [fn, subject && lowerSubject(matches.scope, subject)] as const,
  );
  const scope = groupsOver(matches.scope, keys, aggregates, matches.clauses());
  const having = lowerCondition(scope, grouping.having);
  return { scope, clauses: (...conditions) => sql`FROM ${scope.table}${whereClause(allOf([having, ...conditions]))}` };
}

async function keyOf(
  session: Session,
  plan: Plan,
  scope: Scope,
  { subject, period, type }: GroupKey,
): Promise<Expression> {
  const expression = lowerSubject(scope, subject);
  if (period === undefined) return expression;
  const { statement } = scope;
  const shift = needsShift(statement, expression, plan.zone)
    ? shiftToZone(statement, expression, plan.zone, await yearsOf(session, plan, subject))
    : undefined;
  return {
    sql: session.dialect.period(expression, shift, period),
    type: period === 'month' ? { ...type, length: 7 } : type,
  };
}

async function yearsOf(session: Session, plan: Plan, subject: GroupKey['subject']): Promise<number[]> {
  const matches = new Matches(session, plan);
  const year = { sql: session.dialect.period(lowerSubject(matches.scope, subject), undefined, 'year'), type: COUNT };
  const years = groupsOver(matches.scope, [year], [], matches.clauses());
  const rows = await fetchCells(session, years.statement, years.columns, sql`FROM ${years.table}`);
  return rows.flat().filter((found) => typeof found === 'number');
}
