import { ANY_ONE, ANY_RUN, type Pattern, type Regexp } from '@filterspec/core/backend';
import { allOf, anyOf, isAmong, type Sql, sql, value } from '../../sql.js';
import { NEEDS_ENCODING } from '../common/literals.js';
import { likeClause, printRegexp } from '../common/patterns.js';
import type { TextDialect } from '../jobs/text.js';
import { patternOverBytes, regexpOverBytes } from './byte-patterns.js';
import { bytes } from './bytes.js';
import {
  asUtf8,
  fromUtf8,
  heldText,
  heldTexts,
  IS_SINGLE_BYTE,
  ifSingleByte,
  isAscii,
  isCommon,
  utf8Value,
} from './encodings.js';

/** Written out, since TypeORM takes `::text` for a parameter if the caller has one named `text`. */
export function asText(expression: Sql): Sql {
  return sql`CAST(${expression} AS text)`;
}

/** Without the cast, a citext would stay caseless, and an enum would refuse the collation. */
export function exactText(text: Sql): Sql {
  return sql`${asText(text)} COLLATE "C"`;
}

/** A text that sorts by code point in any encoding. In UTF-8 it is planned as `exactText` is. */
export function utf8Text(text: Sql): Sql {
  return sql`${asUtf8(asText(text))} COLLATE "C"`;
}

/** Under the "C" collation, lower() changes only A to Z. */
export function lowerAscii(text: Sql): Sql {
  return sql`lower(${exactText(text)})`;
}

function literal(text: string): string {
  if (!NEEDS_ENCODING.test(text)) {
    return `'${text}'`;
  }
  const encode = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `E'${text.replace(new RegExp(NEEDS_ENCODING, 'gu'), encode)}'`;
}

/**
 * A second, stricter test beside one that an index serves. Written plainly, the planner would take
 * the two for independent and expect far too few rows. It expects this form to pass nearly all.
 */
export function recheck(condition: Sql): Sql {
  return sql`NULLIF(${condition}, FALSE) IS NOT NULL`;
}

/** Whether a `text` equals any of the values that the database can hold. */
export function isAmongTexts(text: Sql, values: readonly string[]): Sql {
  if (values.length === 1 || values.every(isCommon)) {
    return isAmong(text, values.map(heldText));
  }
  return sql`${text} = ANY (${heldTexts(values)})`;
}

function textIn(text: Sql, values: readonly string[]): Sql {
  // Plain equality is exact, except under a nondeterministic collation, which can have 'a' = 'A'.
  return allOf([
    isAmongTexts(asText(text), values),
    recheck(isAmongTexts(exactText(text), values)),
  ]);
}

/** Whether a pattern means the same for the bytes of every encoding. */
function isPlain(pattern: Pattern): boolean {
  return pattern.every((part) => part === ANY_RUN || (part !== ANY_ONE && isAscii(part)));
}

function matchableText(text: Sql, pattern?: Pattern): Sql {
  return pattern !== undefined && isPlain(pattern) ? exactText(text) : utf8Text(text);
}

/** `inMultibyte` is a shorter form of the text, for where it needs no conversion. */
function like(text: Sql, pattern: Pattern, inMultibyte = text): Sql {
  if (!pattern.includes(ANY_ONE)) {
    return likeClause(text, pattern, utf8Value);
  }
  return ifSingleByte(
    sql`${text} ~ ${value(patternOverBytes(pattern))}`,
    likeClause(inMultibyte, pattern, utf8Value),
  );
}

function looseLike(text: Sql, pattern: Pattern): Sql {
  return like(sql`lower(${matchableText(text, pattern)})`, pattern, lowerAscii(text));
}

function roughLike(text: Sql, pattern: Pattern): Sql {
  return anyOf([IS_SINGLE_BYTE, likeClause(lowerAscii(text), pattern, utf8Value)]);
}

function regexp(text: Sql, pattern: Regexp): Sql {
  const written = printRegexp(pattern, (code) => `\\U${code.toString(16).padStart(8, '0')}`);
  const source = ifSingleByte(value(regexpOverBytes(pattern)), value(`^(?:${written})$`));
  return sql`${text} ~ ${source}`;
}

/** Strings on PostgreSQL. */
export const text: TextDialect = {
  bindsValues: true,
  literal,
  typedText: asText,
  heldValue: heldText,
  argumentValue: heldText,
  lacksNul: true,
  bytes,
  isSafeValue: isCommon,
  exactText,
  utf8: { of: utf8Text, value: utf8Value, back: fromUtf8 },
  textIn,
  sameText: (left, right) => recheck(sql`${exactText(left)} = ${exactText(right)}`),
  hasExactEnums: true,
  matchableText,
  like,
  regexp,
  looseLike,
  roughLike,
  lowerAscii: (column) => sql`lower(${utf8Text(column)})`,
};
