import type { Expression } from '../../dialects/expression.js';
import { groupedForm } from '../../field-types/index.js';
import { ALWAYS, allOf, type Sql, sql } from '../../sql.js';
import { readColumn } from '../reading.js';
import type { Statement } from '../scope.js';
import type { Matcher } from './matcher.js';
import { isAmongKeys } from './sides.js';

/** How to compare two readings. */
export interface Comparing {
  /** What a column is taken for. Default: its field. */
  readonly stored?: (column: Expression) => Expression;
  /** A reading in the form that both sides share. Default: as it is. */
  readonly common?: (reading: Expression) => Expression;
  /** A test of a bare column that holds at least where it has the value. Default: there is none. */
  readonly near?: (column: Expression, value: Sql) => Sql;
}

/** Two columns join if they read the same, in whichever forms they are stored. */
export function readingsMatcher(
  statement: Statement,
  { stored, common, near }: Comparing = {},
): Matcher {
  const read = (column: Expression): Expression =>
    readColumn(statement, stored?.(column) ?? column);
  const keyOf = (column: Expression): Expression => {
    const reading = read(column);
    return common?.(reading) ?? reading;
  };
  const comparable = (column: Expression): Sql => groupedForm(statement, keyOf(column));
  return {
    tie(own, related) {
      const isNear = near?.(related, comparable(own)) ?? ALWAYS;
      return { test: allOf([isNear, sql`(${comparable(related)}) = (${comparable(own)})`]) };
    },
    listed: (own, related) => ({ own: [comparable(own)], related: [comparable(related)] }),
    keyOf,
    search: (related) => ({
      key: keyOf(related),
      among: (keys) => isAmongKeys(statement, read(related), keys),
    }),
    isFinerThanCollation: true,
    mayFindTwins: true,
  };
}
