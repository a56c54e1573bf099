import { type Aggregate, COUNT, FLOAT } from '@filterspec/core/backend';
import type { Expression } from '../dialects/dialect.js';
import { mayBeCut } from '../lower/order.js';
import type { Scope, Statement } from '../lower/scope.js';
import { groupedForm } from '../lower/stored-value.js';
import { EMPTY, list, numeral, raw, type Sql, sql } from '../sql.js';
import { columnList } from './fetch-cells.js';
import { columnName } from './result-rows.js';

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
    ...aggregates.map(([fn, input], i) =>
      aggregateOf(statement, fn, input && at(values, keys.length + i, input)),
    ),
  ];
  const groupBy = keyColumns.flatMap((key) => [
    ...partitionKeys(statement, key).slice(0, -1),
    key.sql,
  ]);
  const grouped = sql`FROM (SELECT ${columnList(inputs)} ${clauses}) AS ${values}${keys.length === 0 ? EMPTY : sql` GROUP BY ${list(groupBy)}`}`;
  const fence = statement.dialect.groupFence ?? EMPTY;
  return {
    statement,
    resource: outer.resource,
    row: groups,
    table: sql`(SELECT ${columnList(outputs.map((output) => output.sql))} ${grouped}${fence}) AS ${groups}`,
    columns: outputs.map((output, i) => at(groups, i, output)),
  };
}

function aggregateOf(
  statement: Statement,
  fn: Aggregate['fn'],
  input: Expression | undefined,
): Expression {
  const { dialect } = statement;
  if (input === undefined || fn === 'count') {
    return { sql: sql`COUNT(${input?.sql ?? raw('*')})`, type: COUNT };
  }
  if (fn === 'min' || fn === 'max') {
    return {
      sql: sql`${raw(fn.toUpperCase())}(${groupedForm(statement, input)})`,
      type: input.type,
    };
  }
  const sum: Expression =
    input.type.type === 'float'
      ? { sql: sql`SUM(${dialect.toDouble(input.sql)})`, type: FLOAT }
      : dialect.sum(input);
  if (fn === 'sum') {
    return sum;
  }
  const unscaled = sum.type.scaled ? sql` / ${numeral(10n ** BigInt(sum.type.scale ?? 0))}` : EMPTY;
  return { sql: sql`${dialect.toDouble(sum.sql)}${unscaled} / COUNT(${input.sql})`, type: FLOAT };
}
