// SQLite's GLOB is exact, and its LIKE ignores the case of ASCII letters and of no others.
import { ANY_RUN, type Pattern } from '@filterspec/core/backend';
import { ALWAYS, allOf, numeral, type Sql, sql, value } from '../../sql.js';
import { likeClause, printPattern } from '../common/patterns.js';

/** SQLITE_MAX_LIKE_PATTERN_LENGTH. A longer pattern is an error. */
const MAX_PATTERN_BYTES = 50_000;

/** Escaping for LIKE can double a pattern. */
const LIKE_GROWTH = 2;

/** Folding can turn a letter of two bytes into one of three. */
const FOLDING_GROWTH = 1.5;

/** What the text of a stored number can start with. */
const NUMBER_PREFIX = /^[\d\s.e+-]*$/;

function globOf(pattern: Pattern): string {
  return printPattern(pattern, { run: '*', one: '?' }, (part) => part.replace(/[*?[]/g, '[$&]'));
}

/** The one literal of a pattern that has wildcards only as runs at its ends. */
function soleLiteral(pattern: Pattern): string | undefined {
  const inner = pattern.filter((part) => part !== ANY_RUN);
  const [first] = inner;
  return inner.length === 1 && typeof first === 'string' ? first : undefined;
}

/** An exact match. */
export function like(text: Sql, pattern: Pattern): Sql {
  const glob = globOf(pattern);
  const literal = soleLiteral(pattern);
  if (literal === undefined || Buffer.byteLength(glob) <= MAX_PATTERN_BYTES) {
    return sql`${text} GLOB ${value(glob)}`;
  }
  return matchLongLiteral(text, pattern, literal);
}

/** `contains`, `startswith` and `endswith` need no pattern, so they work at any length. */
function matchLongLiteral(text: Sql, pattern: Pattern, literal: string): Sql {
  const length = numeral([...literal].length);
  const opensWithRun = pattern[0] === ANY_RUN;
  const endsWithRun = pattern.at(-1) === ANY_RUN;
  if (opensWithRun && endsWithRun) {
    return sql`instr(${text}, ${value(literal)}) > 0`;
  }
  let part = text;
  if (opensWithRun) {
    part = sql`substr(${text}, -${length})`;
  } else if (endsWithRun) {
    part = sql`substr(${text}, 1, ${length})`;
  }
  return sql`${part} COLLATE BINARY = ${value(literal)}`;
}

/** A match that ignores the case of ASCII letters. The pattern has those in lower case. */
export function looseLike(text: Sql, pattern: Pattern): Sql {
  if (Buffer.byteLength(pattern.join('')) * LIKE_GROWTH <= MAX_PATTERN_BYTES) {
    // After `PRAGMA case_sensitive_like = ON`, LIKE would miss "ABC" for "abc". The CASE finds out
    // once for the statement, and calls the slower lower() only then.
    const folded = sql`CASE WHEN 'a' LIKE 'A' THEN ${text} ELSE lower(${text}) END`;
    return allOf([caselessRange(text, pattern), likeClause(folded, pattern)]);
  }
  if (
    soleLiteral(pattern) !== undefined ||
    Buffer.byteLength(globOf(pattern)) <= MAX_PATTERN_BYTES
  ) {
    return like(sql`lower(${text})`, pattern);
  }
  // `isTooLong` has refused any such pattern as written. This one has gained wildcards for letters
  // beyond ASCII, so the exact test follows and decides alone.
  return ALWAYS;
}

/** The range of a NOCASE index that holds a pattern's prefix. */
function caselessRange(text: Sql, [prefix]: Pattern): Sql {
  // The stored number 123 starts with "12", but is in no range of text.
  if (typeof prefix !== 'string' || NUMBER_PREFIX.test(prefix)) {
    return ALWAYS;
  }
  // No UTF-8 text has the byte FF, so this is above every text with the prefix.
  const beyond = sql`${value(prefix)} || CAST(X'FF' AS TEXT)`;
  return allOf([
    sql`${text} COLLATE NOCASE >= ${value(prefix)}`,
    sql`${text} COLLATE NOCASE < ${beyond}`,
  ]);
}

/** Whether a pattern needs GLOB, and may be too long for it once its letters are folded. */
export function isTooLong(pattern: Pattern): boolean {
  if (soleLiteral(pattern) !== undefined) {
    return false;
  }
  return Buffer.byteLength(globOf(pattern)) * FOLDING_GROWTH > MAX_PATTERN_BYTES;
}
