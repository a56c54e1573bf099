import { allOf, list, raw, type Sql, sql, value } from '../../sql.js';
import { NUMERAL_PATTERN } from '../common/numerals.js';
import type { Expression } from '../expression.js';
import type { JoinDialect } from '../jobs/joins.js';
import { asText, exactText, text as strings } from './text.js';
import { uuids } from './uuids.js';

function numberOf(text: Sql, isWhole: boolean): Sql {
  const isNumeral = sql`${exactText(text)} ~ ${raw(strings.literal(`^${NUMERAL_PATTERN}$`))}`;
  const number = sql`CAST(${asText(text)} AS numeric)`;
  if (!isWhole) {
    return sql`CASE WHEN ${isNumeral} THEN ${number} END`;
  }
  // The index of an integer column does not serve a comparison with a `numeric`.
  const fits = sql`${number} % 1 = 0 AND ${number} BETWEEN -9223372036854775808 AND 9223372036854775807`;
  return sql`CASE WHEN ${isNumeral} THEN CASE WHEN ${fits} THEN CAST(${number} AS bigint) END END`;
}

/** The planner leaves one branch. An index on `char(36)` serves only the comparison as bpchar. */
function equalUuids(left: Expression, right: Expression): Sql {
  const areNative = allOf([uuids.isNative(left), uuids.isNative(right)]);
  const areSameText = allOf([
    sql`${asText(left.sql)} = ${asText(right.sql)}`,
    sql`CAST(${left.sql} AS bpchar) = CAST(${right.sql} AS bpchar)`,
    strings.sameText(left.sql, right.sql),
  ]);
  return sql`CASE WHEN ${areNative} THEN ${uuids.value(left)} = ${uuids.value(right)} ELSE ${areSameText} END`;
}

/** Joins on PostgreSQL, which has no `=` for text and a type of another kind. */
export const joins: JoinDialect = {
  equalText(left, right, areAlike) {
    return areAlike ? sql`${left} = ${right}` : sql`${asText(left)} = ${asText(right)}`;
  },
  strictTypes: { equalUuids },
  numberOf,
  // The first row is null, and gives the others their type.
  valuesLike(column, from, values) {
    const rows = values.map((item) => sql`(${value(item)})`);
    const sample = sql`((SELECT ${column} FROM ${from} WHERE FALSE))`;
    return sql`SELECT column1 AS fsc0 FROM (VALUES ${list([sample, ...rows])}) AS fsvalues`;
  },
};
