// MariaDB converts a literal to the character set of the column beside it, and fails with "Illegal
// mix of collations" if that lacks a character. It first works out constants, of which a column's
// CHARSET() is one, and converts a null to anything. MySQL does not take CHARSET() for a constant,
// and would lose its index, so there the test stays inside a comment.
import { raw, type Sql, sql, value } from '../../sql.js';
import { mentions } from '../common/mentions.js';
import { onMariadb } from './version-comments.js';

/** For each character set, what finds a character that it lacks. */
const LACKED: readonly (readonly [names: readonly string[], lacked: RegExp])[] = [
  [['ascii'], /[^\0-\x7f]/],
  [['latin1'], /[^\0-\x7f\x81\x8d\x8f\x90\x9d\xa0-\xff€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]/],
  [['utf8', 'utf8mb3', 'ucs2'], /[\u{10000}-\u{10ffff}]/u],
];

/** No character set that is older than Unicode has a character beyond U+FFFF. */
const WHOLE_UNICODE = ['utf8mb4', 'utf16', 'utf16le', 'utf32', 'binary'];

/** What must not stand inside a comment. */
export const COMMENT_MARK = /\/\*|\*\//;

/**
 * Names to compare with what CHARSET() or JSON_TYPE() gives. Over a connection in
 * utf8mb3_unicode_ci, plain literals would be an illegal mix of collations.
 */
export function namesOf(names: readonly string[]): Sql {
  return raw(names.map((name) => `_ascii'${name}'`).join(', '));
}

/** A test of whether the column lacks a character of the text. Undefined if none can. */
export function lacksCharacter(column: Sql, text: string): Sql | undefined {
  const lacking = LACKED.filter(([, lacked]) => lacked.test(text)).map(([names]) => names);
  if (lacking.length === 0) {
    return undefined;
  }
  if (lacking.length === LACKED.length) {
    return sql`CHARSET(${column}) NOT IN (${namesOf(WHOLE_UNICODE)})`;
  }
  return sql`CHARSET(${column}) IN (${namesOf(lacking.flat())})`;
}

/** A value whose collation gives way to a column's, and prevails over that of any other literal. */
export function yieldingValue(text: string): Sql {
  return sql`JSON_UNQUOTE(${value(JSON.stringify(text))})`;
}

/** The literal of a text, or on MariaDB null if the column cannot hold it. */
export function heldValue(text: string, column: Sql, literal: Sql): Sql {
  const isLacked = lacksCharacter(column, text);
  if (isLacked === undefined) {
    return literal;
  }
  const start = sql`IF(${isLacked}, NULL,`;
  if (mentions(column, COMMENT_MARK)) {
    return sql`${start} ${literal})`;
  }
  return sql`${onMariadb(start)} ${literal} ${onMariadb(raw(')'))}`;
}
