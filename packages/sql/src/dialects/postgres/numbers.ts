import { numeral, raw, sql } from '../../sql.js';
import { ordinaryColumn } from '../common/ordinary-column.js';
import type { Expression } from '../expression.js';
import type { NumberDialect } from '../jobs/numbers.js';

/** The reading of a decimal subtracts to find NaN. Most rows need only two comparisons for that. */
function sum(number: Expression): Expression {
  const column = ordinaryColumn(number);
  let term = number.sql;
  // An integer in a column of decimals is null if it has a fraction, however small it is.
  if (column !== undefined && number.type.type !== 'integer') {
    term = sql`CASE WHEN ${column} BETWEEN -2000000000 AND 2000000000 THEN ${column} ELSE ${term} END`;
  }
  return { sql: sql`SUM(${term})`, type: number.type };
}

/** A bare literal with a point is an exact `numeric`. */
export const numbers: NumberDialect = {
  boolean: (truth) => raw(truth ? 'TRUE' : 'FALSE'),
  double: (number) => sql`CAST('${numeral(number)}' AS float8)`,
  toDouble: (number) => sql`CAST(${number} AS float8)`,
  hasFloat4: true,
  decimal: (digits) => ({ sql: numeral(digits), side: 0 }),
  sum,
};
