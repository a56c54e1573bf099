import { numeral, raw, sql } from '../../sql.js';
import type { NumberDialect } from '../jobs/numbers.js';

/** A bare literal with a point is an exact `numeric`. */
export const numbers: NumberDialect = {
  boolean: (truth) => raw(truth ? 'TRUE' : 'FALSE'),
  double: (number) => sql`CAST('${numeral(number)}' AS float8)`,
  toDouble: (number) => sql`CAST(${number} AS float8)`,
  hasFloat4: true,
  decimal: (digits) => ({ sql: numeral(digits), side: 0 }),
  sum: ({ sql: column, type }) => ({ sql: sql`SUM(${column})`, type }),
};
