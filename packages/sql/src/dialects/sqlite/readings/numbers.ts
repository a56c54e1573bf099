// A number column can hold text, such as the '' that a CSV import leaves. When such a column meets
// a CAST to a number, SQLite takes a numeral such as '7' for its number, and leaves other text.
import { extended } from '../../../extended.js';
import { allOf, anyOf, type Sql, sql } from '../../../sql.js';
import type { Expression } from '../../expression.js';
import type { Ordinary, Reading } from '../../jobs/readings.js';

/**
 * Numerals sort as text, so '10' comes before '9'. A column that turns '-9e999' into a number has
 * done the same to every numeral that was put into it.
 */
export function holdsNoNumerals(column: Sql): Sql {
  return allOf([sql`${column} > '-9e999'`, sql`${column} < ''`]);
}

function ordinary({ sql: column, type, field }: Expression): Ordinary {
  // An expression converts nothing, and its own SQL decides what it gives.
  const isComputed = field?.sql !== undefined;
  const provesOrder = isComputed ? sql`${column} < ''` : holdsNoNumerals(column);
  return {
    type: extended(type, { mayBeText: true }),
    provesOrder,
    isGapless: type.type !== 'integer',
  };
}

function ifFinite(column: Sql, result: Sql): Sql {
  const isNumber = sql`${column} > CAST(-9e999 AS REAL) AND ${column} < CAST(9e999 AS REAL)`;
  return sql`CASE WHEN ${isNumber} THEN ${result} END`;
}

/** All text sorts after the greatest number. */
function mayBeInfinite(column: Sql): Sql {
  return anyOf([
    sql`${column} IS NULL`,
    sql`${column} >= CAST(9e999 AS REAL)`,
    sql`${column} = CAST(-9e999 AS REAL)`,
  ]);
}

/** The readers take '' for null. */
function isPlainNumber(cell: unknown): boolean {
  return Number.isFinite(cell) || typeof cell === 'bigint' || cell === '';
}

/**
 * A whole number or its numeral. No index can find those with a fraction, which read as null. A key
 * is believed to have none, so that the end of its pages needs no scan.
 */
export function readInteger(expression: Expression): Reading {
  const whole = sql`CAST(${expression.sql} AS INTEGER)`;
  return {
    sql: sql`CASE WHEN ${expression.sql} = ${whole} THEN ${whole} END`,
    isPlain: (cell) => Number.isSafeInteger(cell) || typeof cell === 'bigint' || cell === '',
    mayBeNull: expression.isKey ? mayBeInfinite(expression.sql) : undefined,
    ordinary: ordinary(expression),
  };
}

/** A finite number or its numeral. A numeral is shown with all its digits. */
export function readDecimal(expression: Expression): Reading {
  const { sql: column } = expression;
  return {
    sql: ifFinite(column, sql`CAST(${column} AS NUMERIC)`),
    shown: ifFinite(column, column),
    isPlain: isPlainNumber,
    mayBeNull: mayBeInfinite(column),
    ordinary: ordinary(expression),
  };
}

/** A finite number or its numeral. */
export function readFloat(expression: Expression): Reading {
  const { sql: column } = expression;
  return {
    sql: ifFinite(column, sql`CAST(${column} AS REAL)`),
    isPlain: isPlainNumber,
    mayBeNull: mayBeInfinite(column),
    ordinary: ordinary(expression),
  };
}
