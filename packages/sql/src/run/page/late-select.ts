// PostgreSQL works a select list out for each row that it sorts or skips, so making the values text
// takes longer than finding them. With the limit in a subquery, only the page's rows are converted.
import type { Plan } from '@filterspec/core/backend';
import { isSameName } from '../../caller/tokens.js';
import type { Expression } from '../../dialects/expression.js';
import { pagesOf } from '../../dialects/pages.js';
import type { Scope } from '../../lower/scope.js';
import { columnOf } from '../../lower/subject.js';
import { list, raw, type Sql, sql } from '../../sql.js';
import { storedFieldOf } from '../indexed-fields.js';
import { knownIndexes } from '../known-indexes.js';
import type { Session } from '../session.js';

/** What to select, and the rest of the statement. */
interface Selection {
  readonly expressions: readonly Expression[];
  readonly rest: Sql;
}

/**
 * The same rows in the same order, from a subquery that has the scope's alias and the columns that
 * the fields read. What is no field of the row is worked out inside.
 */
export function afterLimit({ row }: Scope, { expressions, rest }: Selection): Selection {
  const columns = new Set<string>();
  const others: Sql[] = [];
  const outside = expressions.map((expression): Expression => {
    const { field, type, source } = expression;
    if (field !== undefined && field.sql === undefined) {
      columns.add(field.column);
      return expression;
    }
    const name = raw(`fslate${others.length}`);
    others.push(sql`${source?.reading.shown ?? expression.sql} AS ${name}`);
    return { sql: sql`${row}.${name}`, type };
  });
  const inside = [...[...columns].map((column) => columnOf(row, column)), ...others];
  return { expressions: outside, rest: sql`FROM (SELECT ${list(inside)} ${rest}) AS ${row}` };
}

/** Whether the select list would be worked out for more rows than the page has. */
export async function convertsTooEarly(session: Session, plan: Plan): Promise<boolean> {
  const [lead] = plan.order;
  if (!pagesOf(session.dialect).selectsBeforeLimit || lead === undefined) {
    return false;
  }
  const field = storedFieldOf(lead.subject);
  if (plan.offset > 0 || field === undefined) {
    return plan.grouping === undefined;
  }
  if (plan.resource.key.includes(field)) {
    return false;
  }
  // An ordinary index does not have strings in the order of their code points.
  const hasOwnOrder = field.type !== 'enum' && (field.type !== 'string' || !!field.collation);
  const indexes = hasOwnOrder ? await knownIndexes(session, plan.resource) : [];
  return !indexes.some(({ parts }) => isSameName(parts[0]?.column, field.column));
}
