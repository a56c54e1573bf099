// Comparisons by a column's own collation or type, which are those that its sort makes.
import type { Comparison } from '@filterspec/core/backend';
import { allOf, anyOf, compared, isAmong, type Sql, sql, value } from '../../sql.js';
import type { Expression, SqlType } from '../expression.js';
import type { Collated } from '../jobs/text.js';
import { isPlainText } from './column-type.js';
import {
  heldText,
  heldTexts,
  IS_SINGLE_BYTE,
  ifSingleByte,
  isCommon,
  utf8Value,
} from './encodings.js';
import { asText, isAmongTexts, recheck, utf8Text } from './text.js';
import { type End, typedTexts } from './typed-texts.js';

/** Beside a value of the type `text`, a citext or a char(n) would lose its own way of comparing. */
function byType(column: Sql, ifPlainText: Sql, otherwise: Sql): Sql {
  return sql`CASE WHEN ${isPlainText(column)} THEN ${ifPlainText} ELSE ${otherwise} END`;
}

/** A domain over an enum has no operators until it is taken for the enum. */
function ofBaseType(column: Sql): Sql {
  return sql`CASE WHEN TRUE THEN ${column} END`;
}

function typedText(column: Sql, text: string, fallback?: End): Sql {
  return sql`(${typedTexts(column, sql`ARRAY[${asText(heldText(text))}]`, fallback)})`;
}

/** The column's order has no place for a text that it cannot hold. */
function byCodePoint(column: Sql, op: Comparison, text: string): Sql {
  return compared(utf8Text(column), op, utf8Value(text));
}

function compareAsText(column: Sql, op: Comparison, text: string): Sql {
  const own = compared(asText(column), op, heldText(text));
  if (isCommon(text)) {
    return own;
  }
  return ifSingleByte(sql`COALESCE(${own}, ${byCodePoint(column, op, text)})`, own);
}

function compareInOwnType(column: Sql, op: Comparison, text: string): Sql {
  const own = compared(ofBaseType(column), op, typedText(column, text));
  const exact = sql`COALESCE(${own}, ${byCodePoint(column, op, text)})`;
  // This is for the index. For a text that the type cannot hold, it lets every value through.
  const isLow = op === 'gt' || op === 'ge';
  const bound = typedText(column, text, isLow ? 'least' : 'greatest');
  const range = compared(ofBaseType(column), isLow ? 'ge' : 'le', bound);
  return allOf([isCommon(text) ? range : anyOf([IS_SINGLE_BYTE, range]), recheck(exact)]);
}

function compareAnyType({ sql: column }: Expression, op: Comparison, text: string): Sql {
  return byType(column, compareAsText(column, op, text), compareInOwnType(column, op, text));
}

function isAmongInOwnType(column: Sql, texts: readonly string[]): Sql {
  if (texts.length === 1) {
    return sql`${ofBaseType(column)} = ${typedText(column, texts[0] as string)}`;
  }
  return sql`${ofBaseType(column)} = ANY (ARRAY(${typedTexts(column, heldTexts(texts))}))`;
}

function amongAnyType({ sql: column }: Expression, texts: readonly string[]): Sql {
  return byType(column, isAmongTexts(asText(column), texts), isAmongInOwnType(column, texts));
}

/** Whether the field says that its column can hold the text, so that a plain literal will do. */
function surelyHolds({ labels, storage }: SqlType, text: string): boolean {
  return labels?.includes(text) ?? (storage === 'text' && isCommon(text));
}

function compare(expression: Expression, op: Comparison, text: string): Sql {
  const { sql: column, type } = expression;
  if (surelyHolds(type, text)) {
    return compared(column, op, value(text));
  }
  if (type.labels !== undefined) {
    return byCodePoint(column, op, text);
  }
  return compareAnyType(expression, op, text);
}

function among(expression: Expression, texts: readonly string[]): Sql {
  const { sql: column, type } = expression;
  const held = texts.filter((text) => surelyHolds(type, text));
  if (type.labels !== undefined || held.length === texts.length) {
    return isAmong(column, held.map(value));
  }
  return amongAnyType(expression, texts);
}

/** Strings with `collation: 'database'` on PostgreSQL. */
export const collated: Collated = { among, compare };

/** The same, without believing what a field says of its column's type. */
export const waryCollated: Collated = { among: amongAnyType, compare: compareAnyType };
