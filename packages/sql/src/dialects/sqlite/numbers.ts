import { compareDecimals, fromUnits, toDecimal, toUnits } from '@filterspec/core/backend';
import { allOf, EMPTY, isAmong, list, numeral, raw, type Sql, sql, value } from '../../sql.js';
import type { Bound, Expression, SqlType } from '../expression.js';
import type { NumberDialect } from '../jobs/numbers.js';
import { overflow, wideBound, wideSums } from './wide-sum.js';

/** SQLite reads a literal of up to 15 digits exactly. It can read a longer one a bit off. */
const SHORT_LITERAL = /^-?[\d.]{1,16}$/;
const SHORT_LITERAL_LIMIT = 1e15;

/** Any integer of this length fits in 64 bits. */
const SHORT_INTEGER = /^-?\d{1,18}$/;

const MANTISSA_LIMIT = 2 ** 53;

/** The places of a quick sum, for a decimal without a scale and at most. */
const DEFAULT_SUM_SCALE = 4;
const MAX_SUM_SCALE = 12;

function double(number: number): Sql {
  if (SHORT_LITERAL.test(String(number)) && Math.abs(number) < SHORT_LITERAL_LIMIT) {
    return numeral(number);
  }
  // Every double is a whole number times a power of two, and SQLite works that product out exactly.
  let mantissa = number;
  let exponent = 0;
  while (!Number.isInteger(mantissa)) {
    mantissa *= 2;
    exponent--;
  }
  while (Math.abs(mantissa) >= MANTISSA_LIMIT) {
    mantissa /= 2;
    exponent++;
  }
  return sql`(${numeral(mantissa)} * pow(2, ${numeral(exponent)}))`;
}

/** A decimal column holds integers and doubles. A double stands for its shortest decimal. */
function decimal(digits: string, { scaled, isWideSum, scale = 0 }: SqlType): Bound {
  if (isWideSum) {
    return wideBound(digits);
  }
  if (scaled) {
    const units = toUnits(digits, scale);
    return { sql: numeral(units), side: compareDecimals(fromUnits(units, scale), digits) };
  }
  if (SHORT_INTEGER.test(digits)) {
    return { sql: numeral(digits), side: 0 };
  }
  const nearest = Number(digits);
  const nearestDigits = toDecimal(String(nearest)) as string;
  return { sql: double(nearest), side: compareDecimals(nearestDigits, digits) };
}

/**
 * A `WHEN` for each sign of a stored number that is whole cents. They call no function, which
 * halves the time.
 */
function plainUnits(column: Sql, scale: number): Sql {
  const unitsPerWhole = sql`1e${numeral(scale)}`;
  const cases = [raw('+'), raw('-')].map((sign) => {
    const units = sql`${column} * ${unitsPerWhole} ${sign} 0.5`;
    // `%` cuts off the fraction, and digits beyond 15. No text equals a number after a `+`.
    const isPlain = sql`(${units}) % ${numeral(SHORT_LITERAL_LIMIT)} / ${unitsPerWhole} = +${column}`;
    return sql`WHEN ${isPlain} THEN CAST(${units} AS INTEGER)`;
  });
  return list(cases, ' ');
}

/**
 * Adding doubles would give 0.30000000000000004 for 0.1 + 0.2, so decimals are added as cents.
 * A value that is no whole number of those, or has over 15 digits, leaves the work to wide-sum.ts.
 */
function sum({ sql: column, type, source }: Expression): Expression {
  if (type.type === 'integer') {
    return { sql: sql`SUM(${column})`, type };
  }
  const scale = Math.min(type.scale ?? DEFAULT_SUM_SCALE, MAX_SUM_SCALE);
  const unitsPerWhole = sql`1e${numeral(scale)}`;
  const units = sql`ROUND(${column} * ${unitsPerWhole})`;
  const isExact = allOf([
    sql`${units} / ${unitsPerWhole} = ${column} + 0`,
    sql`abs(${column} + 0e0) < 1e${numeral(15 - scale)}`,
    sql`(typeof(${column}) <> 'text' OR length(${column}) <= 15)`,
  ]);
  const ifInexact = sql`WHEN ${column} IS NOT NULL THEN ${overflow(column)}`;
  const ifPlain = source === undefined ? EMPTY : sql`${plainUnits(source.column, scale)} `;
  const term = sql`CASE ${ifPlain}WHEN ${isExact} THEN CAST(${units} AS INTEGER) ${ifInexact} END`;
  return { sql: sql`SUM(${term})`, type: { ...type, scale, scaled: true } };
}

/** IN takes no notice of a CAST in a list, but it does in a subquery. */
function numberIn(column: Sql, literals: readonly Sql[]): Sql {
  if (literals.length <= 1) {
    return isAmong(column, literals.map(asNumber));
  }
  // As one value, the keys of an include leave its statement the same, which spares compiling it.
  const texts = literals.map((literal) => (literal.kind === 'text' ? literal.text : ''));
  if (texts.every((text) => SHORT_INTEGER.test(text))) {
    const json = value(`[${texts.join(',')}]`);
    return sql`${column} IN (SELECT ${asNumber(raw('value'))} FROM json_each(${json}))`;
  }
  const rows = list(literals.map((literal) => sql`(${literal})`));
  return sql`${column} IN (SELECT ${asNumber(raw('column1'))} FROM (VALUES ${rows}))`;
}

/** Beside this, a column that holds the text '7' is compared as the number. */
function asNumber(literal: Sql): Sql {
  return sql`CAST(${literal} AS NUMERIC)`;
}

/** Numbers on SQLite, which has only 64-bit integers and doubles. */
export const numbers: NumberDialect = {
  boolean: (truth) => raw(truth ? '1' : '0'),
  double,
  toDouble: (number) => sql`CAST(${number} AS REAL)`,
  hasFloat4: false,
  decimal,
  numberIn,
  asNumber,
  sum,
  wideSums,
};
