import type { Expression } from '../dialects/expression.js';
import { extended } from '../extended.js';
import { readingOf } from '../field-types/index.js';
import type { Statement } from './scope.js';

/** The reading of a column that is given as it is stored. */
export function readColumn(statement: Statement, stored: Expression): Expression {
  const reading = readingOf(statement, stored);
  if (reading === undefined || (statement.isAsStored && !reading.isConversion)) {
    return stored;
  }
  return {
    sql: reading.sql,
    type: extended(stored.type, { nullable: true }, reading.type),
    field: stored.field,
    source: { column: stored.sql, reading },
  };
}
