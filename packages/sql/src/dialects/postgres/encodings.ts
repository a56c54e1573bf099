// A database in LATIN1 or WIN1252 fails a statement that has a character beyond its encoding, even
// as a parameter. SQL is written before the database can be asked, so such text travels as ASCII,
// and the statement itself finds out where it runs. PostgreSQL works that out while it plans, which
// leaves plain constants and bare columns in UTF-8, with every index.
import { list, raw, type Sql, sql, value } from '../../sql.js';
import { hexOf } from '../common/literals.js';

/** These two bytes are valid in every encoding. Unlike getdatabaseencoding(), this is immutable. */
export const IS_SINGLE_BYTE: Sql = raw(String.raw`length(E'\xc3\xa9') = 2`);

/** What WIN1252 has in place of LATIN1's control characters. */
export const WIN1252_EXTRAS = '€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ';

/** For each encoding, what finds the characters that it lacks. */
const LACKED = {
  LATIN1: /[^\0-\xff]/gu,
  WIN1252: new RegExp(String.raw`[^\0-\x7f\xa0-\xff${WIN1252_EXTRAS}]`, 'gu'),
};

/** A character that one of those encodings lacks. */
const UNCOMMON = /[^\0-\x7f\xa0-\xff]/;

/** Finds nothing, for an encoding that is taken to have every character. */
const NONE_LACKED = /[^\s\S]/gu;

/** WIN1252 stores these five bytes, which are no characters. Converting one is an error. */
export const WIN1252_GAPS: string = String.raw`[\u0081\u008d\u008f\u0090\u009d]`;

/** Matches an encoding's name with a text after it, if that text must not be converted. */
const UNCONVERTIBLE = `^SQL_ASCII|^WIN1252.*${WIN1252_GAPS}`;

const BEYOND_ASCII = /[\u0080-\uffff]/g;

/** Whether a text can be sent as it is, whatever the encoding. */
export function isCommon(text: string): boolean {
  return !UNCOMMON.test(text);
}

/** Whether a text has the same bytes in every encoding. */
export function isAscii(text: string): boolean {
  return text.search(BEYOND_ASCII) === -1;
}

/** One expression for encodings such as LATIN1, and another for those such as UTF-8. */
export function ifSingleByte(singleByte: Sql, multibyte: Sql): Sql {
  return sql`CASE WHEN ${IS_SINGLE_BYTE} THEN ${singleByte} ELSE ${multibyte} END`;
}

/**
 * The text, or in a single-byte encoding `converted`. Both go through JSON: decoding that is
 * immutable, and it drops the collation "C" of convert_from(), which would overrule a column's.
 */
function decoded(text: string, converted: Sql): Sql {
  const escaped = JSON.stringify(text).replace(
    BEYOND_ASCII,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const json = sql`CAST(CAST(${value(escaped)} AS text) AS jsonb)`;
  return sql`(${ifSingleByte(sql`to_jsonb(${converted})`, json)} #>> '{}')`;
}

/**
 * A text in the database's encoding. Where that lacks some of its characters, `instead` is given a
 * global pattern for those, and says what to send instead. Undefined gives null.
 */
export function fitted(text: string, instead: (lacked: RegExp) => string | undefined): Sql {
  if (isCommon(text)) {
    return value(text);
  }
  const bytesFor = (lacked: RegExp): Sql => {
    const sent = text.search(lacked) === -1 ? text : instead(lacked);
    return sent === undefined ? raw('NULL') : value(hexOf(sent));
  };
  const arms = Object.entries(LACKED).map(
    ([name, lacked]) => sql`WHEN '${raw(name)}' THEN ${bytesFor(lacked)}`,
  );
  const hex = sql`CASE getdatabaseencoding() ${list(arms, ' ')} ELSE ${bytesFor(NONE_LACKED)} END`;
  return decoded(text, sql`convert_from(decode(${hex}, 'hex'), 'UTF8')`);
}

/** A text in the database's encoding, or null if that cannot hold it. */
export function heldText(text: string): Sql {
  return fitted(text, () => undefined);
}

/**
 * A `text[]` of those texts that the database can hold, which may repeat one. With `needsAll`, it
 * is null if one is missing.
 */
export function heldTexts(texts: readonly string[], needsAll = false): Sql {
  const all = texts.join('');
  let count = 0;
  while (all.includes(`<${count}>`)) {
    count++;
  }
  const separator = `<${count}>`;
  const joined = fitted(texts.join(separator), (lacked) => {
    if (needsAll) {
      return undefined;
    }
    const held = texts.filter((text) => text.search(lacked) === -1);
    // Alone, the empty text would be split into no texts at all.
    return [...held, ...held.slice(0, 1)].join(separator);
  });
  return sql`string_to_array(${joined}, '${raw(separator)}')`;
}

/**
 * A text whose bytes are UTF-8, in which a single-byte encoding sees a character for each byte. So
 * it sorts by code point, which WIN1252 does not with its `€`, and can meet any user's text.
 * SQL_ASCII has such bytes already.
 */
export function asUtf8(text: Sql): Sql {
  const named = sql`(getdatabaseencoding() || ${text}) COLLATE "C"`;
  const needsConversion = sql`${IS_SINGLE_BYTE} AND ${named} !~ ${escapeString(UNCONVERTIBLE)}`;
  const converted = sql`convert_from(convert_to(${text}, 'UTF8'), 'SQL_ASCII')`;
  return sql`CASE WHEN ${needsConversion} THEN ${converted} ELSE ${text} END`;
}

/** Undoes `asUtf8`. */
export function fromUtf8(text: Sql): Sql {
  return ifSingleByte(sql`convert_from(convert_to(${text}, 'SQL_ASCII'), 'UTF8')`, text);
}

/** A user's text in the form that `asUtf8` gives. */
export function utf8Value(text: string): Sql {
  if (isAscii(text)) {
    return value(text);
  }
  const bytes = sql`convert_from(decode(${value(hexOf(text))}, 'hex'), 'SQL_ASCII')`;
  return decoded(text, bytes);
}

/** A literal for our own text, whatever `standard_conforming_strings` is. It holds no quote. */
export function escapeString(text: string): Sql {
  return raw(`E'${text.replaceAll('\\', '\\\\')}'`);
}
