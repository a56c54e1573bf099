// A resource does not say which type a column has, and SQL is written before the database can be
// asked. So these expressions are valid for a column of any type, and the statement finds out.
import { anyOf, type Sql, sql } from '../../sql.js';

/** A null of the column's type, or of a domain's base type. The planner makes it a constant. */
export function nullLike(column: Sql): Sql {
  return sql`CASE WHEN FALSE THEN ${column} END`;
}

/**
 * Whether two nulls have one type and collation. The inner rows are compared by their bytes, which
 * identify their types. Unlike a test of pg_typeof(), this is worked out while PostgreSQL plans, so
 * a CASE around it leaves the bare column, with its indexes and statistics.
 */
export function areOfOneType(left: Sql, right: Sql): Sql {
  return sql`record_image_eq(ROW(ROW(${left})), ROW(ROW(${right})))`;
}

/** Whether a column is `text` or `varchar`, and so compares as its cast to text does. */
export function isPlainText(column: Sql): Sql {
  const sample = nullLike(column);
  return anyOf([
    areOfOneType(sample, sql`CAST(${sample} AS text)`),
    areOfOneType(sample, sql`CAST(${sample} AS varchar)`),
  ]);
}
