import { type Aggregate, COUNT, FLOAT } from '@filterspec/core/backend';
import type { Expression } from '../dialects/expression.js';
import type { WideSums } from '../dialects/jobs/numbers.js';
import { extremeOf } from '../field-types/index.js';
import type { Scope, Statement } from '../lower/scope.js';
import { lowerSubject } from '../lower/subject.js';
import { numeral, raw, type Sql, sql } from '../sql.js';

/** An aggregate function, and what it reads. `count()` reads nothing. */
export type Summary = readonly [fn: Aggregate['fn'], input: Expression | undefined];

/** A plan's aggregates over the scope's rows. */
export function summariesOf(scope: Scope, aggregates: readonly Aggregate[]): Summary[] {
  return aggregates.map(({ fn, subject }) => [fn, subject && lowerSubject(scope, subject)]);
}

/** Whether an aggregate needs an exact sum of decimals. */
export function addsDecimals([fn, input]: readonly [
  Aggregate['fn'],
  Pick<Expression, 'type'> | undefined,
]): boolean {
  return (fn === 'sum' || fn === 'avg') && input?.type.type === 'decimal';
}

/** SQLite compares a long numeral as a double, but it is shown and added with all its digits. */
export function withAllDigits(decimal: Expression): Expression {
  const { ordinary, shown = decimal.sql } = decimal.source?.reading ?? {};
  return ordinary?.type?.mayBeText ? { ...decimal, sql: shown } : decimal;
}

/** An aggregate over the rows of a group. */
export function aggregateOf(statement: Statement, [fn, input]: Summary): Expression {
  if (input === undefined) {
    return { sql: raw('COUNT(*)'), type: COUNT };
  }
  switch (fn) {
    case 'count':
      return { sql: sql`COUNT(${input.sql})`, type: COUNT };
    case 'min':
      return { sql: extremeOf(statement, input, 'MIN'), type: input.type };
    case 'max':
      return { sql: extremeOf(statement, input, 'MAX'), type: input.type };
    case 'sum':
      return sumOf(statement, input);
    case 'avg':
      return averageOf(statement, sumOf(statement, input), sql`COUNT(${input.sql})`);
  }
}

/**
 * The same aggregate over subtotals. `subtotal` has the first step work out an aggregate, and gives
 * the column that holds it.
 */
export function mergedAggregateOf(
  statement: Statement,
  [fn, input]: Summary,
  subtotal: (aggregate: Expression) => Expression,
): Expression {
  const columnFor = (part: Aggregate['fn']): Expression =>
    subtotal(aggregateOf(statement, [part, input]));
  const totalOf = (part: 'count' | 'sum'): Expression => {
    const { sql: column, type } = columnFor(part);
    return { sql: sql`SUM(${column})`, type };
  };
  switch (fn) {
    case 'count':
    case 'sum':
      return totalOf(fn);
    case 'min':
    case 'max':
      return aggregateOf(statement, [fn, columnFor(fn)]);
    case 'avg':
      return averageOf(statement, totalOf('sum'), totalOf('count').sql);
  }
}

/** A sum or an average of a column of `wide` terms. */
export function wideAggregateOf(wide: WideSums, fn: Aggregate['fn'], term: Expression): Expression {
  if (fn === 'sum') {
    return wide.sum(term);
  }
  return { sql: sql`${wide.sumAsDouble(term.sql)} / COUNT(${term.sql})`, type: FLOAT };
}

function sumOf({ dialect }: Statement, input: Expression): Expression {
  if (input.type.type === 'float') {
    return { sql: sql`SUM(${dialect.toDouble(input.sql)})`, type: FLOAT };
  }
  return dialect.sum(withAllDigits(input));
}

/** The exact sum is divided as a double, since each engine's AVG rounds to its own precision. */
function averageOf({ dialect }: Statement, sum: Expression, count: Sql): Expression {
  let total = dialect.toDouble(sum.sql);
  if (sum.type.scaled) {
    total = sql`${total} / ${numeral(10n ** BigInt(sum.type.scale ?? 0))}`;
  }
  return { sql: sql`${total} / ${count}`, type: FLOAT };
}
