import { COUNT, type GroupKey, type Plan, type Subject } from '@filterspec/core/backend';
import type { Expression, SqlType } from '../dialects/expression.js';
import { groupDialectOf } from '../dialects/groups.js';
import type { Period, Shift } from '../dialects/jobs/groups.js';
import { needsShift, shiftToZone } from '../lower/period.js';
import type { Scope, Statement } from '../lower/scope.js';
import { lowerSubject } from '../lower/subject.js';
import { valueOnVisible } from '../lower/visible.js';
import { sql } from '../sql.js';
import { findExtreme, hasIndexedEnds } from './extremes.js';
import { fetchCells } from './fetch-cells.js';
import { groupsOver, type Key, keyOfValue } from './group-by.js';
import { storedFieldOf } from './indexed-fields.js';
import { Matches } from './matches.js';
import type { Session } from './session.js';

/** Each year adds its changes of clock to the statement, so a longer span is searched for gaps. */
const MAX_SPAN_IN_YEARS = 40;

/** Years that are far enough from 1 and 9999 for no zone to lead there. */
const INNER_YEAR = /^(?!000|999)\d{4}/;

/** The value by which rows are grouped: the subject, or the year, month or day that it is in. */
export async function keyOf(
  session: Session,
  plan: Plan,
  scope: Scope,
  { subject, period, type }: GroupKey,
): Promise<Key> {
  const { statement } = scope;
  const value = groupedValue(scope, subject);
  if (period === undefined) {
    return keyOfValue(statement, value);
  }
  let shift: Shift | undefined;
  if (needsShift(statement, value, plan.zone)) {
    shift = shiftToZone(statement, value, plan.zone, await yearsOf(session, plan, subject));
  }
  const length = period === 'month' ? 'YYYY-MM'.length : undefined;
  // An infinity has no period, and nor has a value without a reading.
  return keyOfPeriod(statement, value, shift, period, { ...type, length, nullable: true });
}

/** A subject as SQL. Only a stored column keeps its `source`. */
export function groupedValue(scope: Scope, subject: Subject): Expression {
  const value = lowerSubject(scope, subject);
  if (storedFieldOf(subject) !== undefined) {
    return value;
  }
  // An engine may move a `having` on this key into WHERE, beside the guard.
  return { sql: valueOnVisible(scope, subject, value.sql), type: value.type };
}

function keyOfPeriod(
  statement: Statement,
  time: Expression,
  shift: Shift | undefined,
  period: Period,
  type: SqlType,
): Key {
  const { dialect } = statement;
  const { sameDayKey, dayForm } = groupDialectOf(dialect);
  const isDate = time.type.type === 'date';
  return {
    sql: dialect.period(time, shift?.sql, period),
    type,
    finer: isDate ? keyOfValue(statement, time).finer : sameDayKey?.(time, shift),
    finerForm: dayForm?.(time, shift, period),
  };
}

/** At least the years of the matching rows. Only their changes of clock go into the statement. */
async function yearsOf(session: Session, plan: Plan, subject: Subject): Promise<number[]> {
  const span = await spanOfYears(session, plan, subject);
  if (span !== undefined) {
    return span;
  }
  const matches = new Matches(session, plan);
  const { scope } = matches;
  const year = keyOfPeriod(scope.statement, groupedValue(scope, subject), undefined, 'year', COUNT);
  const years = groupsOver(scope, [year], [], matches.clauses());
  const rows = await fetchCells(session, years.statement, years.columns, sql`FROM ${years.table}`);
  return rows.flat().filter((found) => typeof found === 'number');
}

/** The years from the first time to the last, where an index finds those without a scan. */
async function spanOfYears(
  session: Session,
  plan: Plan,
  subject: Subject,
): Promise<number[] | undefined> {
  if (!(await hasIndexedEnds(session, plan, subject))) {
    return undefined;
  }
  const [first] = INNER_YEAR.exec(String(await findExtreme(session, plan, subject, 'min'))) ?? [];
  const [last] = INNER_YEAR.exec(String(await findExtreme(session, plan, subject, 'max'))) ?? [];
  const length = Number(last) - Number(first) + 1;
  if (first === undefined || last === undefined || length > MAX_SPAN_IN_YEARS) {
    return undefined;
  }
  return Array.from({ length }, (_, index) => Number(first) + index);
}
