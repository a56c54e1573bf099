import { ANY_RUN, type Pattern, type Regexp } from '@filterspec/core/backend';
import { allOf, isAmong, raw, type Sql, sql, value } from '../../sql.js';
import { hexOf, NEEDS_ENCODING } from '../common/literals.js';
import { mentions } from '../common/mentions.js';
import { likeClause, printRegexp } from '../common/patterns.js';
import type { Expression } from '../expression.js';
import type { TextDialect } from '../jobs/text.js';
import { heldValue, yieldingValue } from './character-sets.js';
import { labelledTypes } from './labelled-types.js';

const BEYOND_PRINTABLE_ASCII = /[^ -~]/;

/**
 * Plain ASCII, which a column of any character set can be compared with, then a letter or digit.
 */
const SAFE_PREFIX = /^([\w @./-]{1,200})[a-z\d]/i;

/** A latin1 or utf8mb3 column cannot be compared with an emoji until it is converted. */
export function asUtf8(text: Sql): Sql {
  return sql`CONVERT(${text} USING utf8mb4)`;
}

/** UTF-8 bytes are in code point order. The collation utf8mb4_bin is too, but has 'a' = 'a '. */
export function exactText(text: Sql): Sql {
  return sql`CAST(${asUtf8(text)} AS BINARY)`;
}

function literal(text: string): string {
  if (NEEDS_ENCODING.test(text) || BEYOND_PRINTABLE_ASCII.test(text)) {
    return `_utf8mb4 X'${hexOf(text)}'`;
  }
  return `_utf8mb4'${text}'`;
}

function textIn(text: Sql, values: readonly string[]): Sql {
  const exact = isAmong(exactText(text), values.map(value));
  // Two collations that are both named are an illegal mix.
  if (mentions(text, /\bcollate\b/i)) {
    return exact;
  }
  // A collation on the value keeps the column's index, where one on the column would not.
  const collated = values.map((item) => sql`${value(item)} COLLATE utf8mb4_bin`);
  // That test lets 'a ' through for 'a', so the bytes are compared too.
  return allOf([isAmong(text, collated), exact]);
}

/** MariaDB: an indexed `LIKE 'ab%'` misses `ab😀`. Converting the column keeps its index out. */
function matchableText(text: Sql): Sql {
  return sql`${asUtf8(text)} COLLATE utf8mb4_bin`;
}

/**
 * Lets an index find the rows for a prefix, even those in which an emoji follows it. For the prefix
 * `abc` it asks for `ab%`, which does find `abc😀`, since an ordinary letter follows the `ab`.
 */
function prefixRange({ sql: column, type, source }: Expression, prefix: string): Sql | undefined {
  const [, shorter] = SAFE_PREFIX.exec(prefix) ?? [];
  const isStringField = type.type === 'string' && 'column' in type;
  const isComputed = 'sql' in type && type.sql !== undefined;
  if (shorter === undefined || !isStringField) {
    return undefined;
  }
  if (isComputed || source !== undefined) {
    return undefined;
  }
  // `>= 'abc'` would narrow it, but lose `abc` before a tab, which sorts below the padding.
  return likeClause(column, [shorter, ANY_RUN], asciiValue);
}

/** It takes any collation, even that of a view's `IF(n, 'a', 'b')`, where our usual one clashes. */
function asciiValue(text: string): Sql {
  return raw(`_ascii X'${hexOf(text)}'`);
}

function argumentValue(text: string, { sql: column, type }: Expression): Sql {
  const argument = yieldingValue(text);
  const isText = type.type === 'string' || type.type === 'enum';
  return isText ? heldValue(text, column, argument) : argument;
}

/**
 * This collation also ignores accents, so the exact step of a caseless match must always follow.
 */
function looseLike(text: Sql, pattern: Pattern): Sql {
  return likeClause(sql`${asUtf8(text)} COLLATE utf8mb4_general_ci`, pattern);
}

function regexp(text: Sql, pattern: Regexp): Sql {
  const written = printRegexp(pattern, (code) => `\\x{${code.toString(16)}}`);
  // MariaDB's `$` also matches before a final newline, and `\z` does not.
  return sql`${text} REGEXP ${value(`\\A(?:${written})\\z`)}`;
}

/**
 * There is no `lowerAscii`: LOWER() changes letters beyond ASCII too, by the server's own table.
 */
export const text: TextDialect = {
  // The drivers only escape parameters into the text, in a way that is wrong in some SQL modes.
  bindsValues: false,
  literal,
  argumentValue,
  exactText,
  labelledTypes,
  textIn,
  sameText: (left, right) => sql`${exactText(left)} = ${exactText(right)}`,
  matchableText,
  like: likeClause,
  prefixRange,
  regexp,
  looseLike,
};
