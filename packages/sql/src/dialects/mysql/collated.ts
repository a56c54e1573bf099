// Comparisons by a column's own collation or type, which are those that its sort makes.
import type { Field } from '@filterspec/core';
import type { Comparison } from '@filterspec/core/backend';
import { allOf, anyOf, compared, isAmong, numeral, raw, type Sql, sql, value } from '../../sql.js';
import type { Expression, SqlType } from '../expression.js';
import type { Collated } from '../jobs/text.js';
import { heldValue, lacksCharacter, yieldingValue } from './character-sets.js';
import { exactText } from './text.js';
import { onMariadb } from './version-comments.js';

type Test = (text: Sql, values: Sql[]) => Sql;

function isComputed(type: SqlType): boolean {
  return 'sql' in type && type.sql !== undefined;
}

/** Whether a computed text may be made from several columns. */
function mayMixCollations(type: SqlType): boolean {
  const { sql: given } = type as Partial<Field>;
  const template = (typeof given === 'object' ? given.mysql : given) ?? '';
  return new Set(template.match(/\{[^{}]+\}/g)).size > 1 || /\bselect\b/i.test(template);
}

/**
 * MariaDB sorts the CONCAT of a utf8mb4_general_ci and a utf8mb4_unicode_ci column in utf8mb4_bin,
 * but refuses to compare it: "Illegal mix of collations". An assignment is the only expression that
 * lifts this and keeps every other text's collation. Nothing reads the variable.
 */
function comparable({ sql: text, type }: Expression): Sql {
  if (!mayMixCollations(type)) {
    return text;
  }
  return sql`(${onMariadb(raw('@filterspec :='))} ${text})`;
}

/**
 * An expression such as `IF(n, 'a', 'b')` has the connection's collation, and holds to it no more
 * firmly than our literals do to theirs. Comparing the two would be an illegal mix.
 */
function tested(expression: Expression, values: readonly string[], test: Test): Sql {
  const { sql: text, type } = expression;
  if (!isComputed(type)) {
    return test(
      text,
      values.map((item) => heldValue(item, text, value(item))),
    );
  }
  const held = values.map((item) => heldValue(item, text, yieldingValue(item)));
  const asConnection = (part: Sql): Sql => sql`CAST(${part} AS CHAR)`;
  const inConnection = test(asConnection(text), held.map(asConnection));
  return sql`CASE WHEN COERCIBILITY(${text}) >= 4 THEN ${inConnection} ELSE ${test(comparable(expression), held)} END`;
}

/** The number by which an ENUM or a SET sorts, if the column is one and can hold the text. */
function ordinalOf({ labels = [], storage }: SqlType, text: string): bigint | undefined {
  if (storage === 'enum') {
    // An ENUM holds '' for a wrong value, with the number 0.
    const ordinal = labels.indexOf(text) + 1;
    return ordinal === 0 && text !== '' ? undefined : BigInt(ordinal);
  }
  if (storage !== 'set') {
    return undefined;
  }
  const places = text === '' ? [] : text.split(',').map((item) => labels.indexOf(item));
  if (places.includes(-1)) {
    return undefined;
  }
  return places.reduce((bits, place) => bits | (1n << BigInt(place)), 0n);
}

function compare(expression: Expression, op: Comparison, other: string): Sql {
  const { sql: text, type } = expression;
  // MariaDB sorts an ENUM or a SET by its number, but compares it with a string as a string.
  const ordinal = ordinalOf(type, other);
  if (ordinal !== undefined) {
    return compared(sql`CAST(${text} AS UNSIGNED)`, op, numeral(ordinal));
  }
  const own = tested(expression, [other], (left, [right]) => compared(left, op, right as Sql));
  const isLacked = lacksCharacter(text, other);
  if (isLacked === undefined) {
    return own;
  }
  // The collation has no place for a character that the column cannot hold.
  return anyOf([own, allOf([isLacked, compared(exactText(text), op, value(other))])]);
}

/** Strings with `collation: 'database'` on MariaDB and MySQL. */
export const collated: Collated = {
  among: (expression, values) => tested(expression, values, isAmong),
  compare,
  comparable,
};
