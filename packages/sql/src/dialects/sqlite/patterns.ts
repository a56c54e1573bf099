// SQLite's GLOB is exact, and its LIKE ignores the case of ASCII letters and of no others.
import { ANY_RUN, type Pattern } from '@filterspec/core/backend';
import { ALWAYS, allOf, anyOf, numeral, type Sql, sql, value } from '../../sql.js';
import { likeClause, printPattern } from '../common/patterns.js';
import type { BareMatch } from '../jobs/readings.js';

/** SQLITE_MAX_LIKE_PATTERN_LENGTH. A longer pattern is an error. */
const MAX_PATTERN_BYTES = 50_000;

/** Escaping for LIKE can double a pattern. */
const LIKE_GROWTH = 2;

/** Folding can turn a letter of two bytes into one of three. */
const FOLDING_GROWTH = 1.5;

/** GLOB and LIKE take the last two for the first. */
const CONFUSED = /[\ufffd-\uffff]/;
const NONCHARACTERS = ['\ufffe', '\uffff'];

/** The first of the characters that stand in for those. They have as many bytes. */
const FIRST_STAND_IN = 0x800;

/**
 * After `PRAGMA case_sensitive_like = ON`, LIKE would miss "ABC" for "abc". This finds out once for
 * the statement, so that the slower lower() is called only then.
 */
const LIKE_IGNORES_CASE = sql`'a' LIKE 'A'`;

function globOf(pattern: Pattern): string {
  return printPattern(pattern, { run: '*', one: '?' }, (part) => part.replace(/[*?[]/g, '[$&]'));
}

/** The one literal of a pattern that has wildcards only as runs at its ends. */
function soleLiteral(pattern: Pattern): string | undefined {
  const inner = pattern.filter((part) => part !== ANY_RUN);
  const [first] = inner;
  return inner.length === 1 && typeof first === 'string' ? first : undefined;
}

/**
 * A text and a pattern that match as these should. Each noncharacter becomes a character that the
 * pattern lacks, after the text's own have been changed to another such.
 */
function withoutConfusion(text: Sql, pattern: Pattern): [Sql, Pattern] {
  const written = pattern.join('');
  if (!CONFUSED.test(written)) {
    return [text, pattern];
  }
  const used = new Set(written);
  let code = FIRST_STAND_IN;
  const nextUnused = (): string => {
    while (used.has(String.fromCodePoint(code))) {
      code++;
    }
    return String.fromCodePoint(code++);
  };
  const other = value(nextUnused());
  let newText = text;
  let newPattern = pattern;
  for (const char of NONCHARACTERS) {
    const standIn = nextUnused();
    const cleared = sql`replace(${newText}, ${value(standIn)}, ${other})`;
    newText = sql`replace(${cleared}, char(${numeral(char.charCodeAt(0))}), ${value(standIn)})`;
    newPattern = newPattern.map((part) =>
      typeof part === 'string' ? part.replaceAll(char, standIn) : part,
    );
  }
  return [newText, newPattern];
}

/** An exact match. */
export function like(text: Sql, pattern: Pattern): Sql {
  return exactMatch(...withoutConfusion(text, pattern));
}

function exactMatch(text: Sql, pattern: Pattern): Sql {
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
  return looseMatch(...withoutConfusion(text, pattern));
}

function fitsLike(pattern: Pattern): boolean {
  return Buffer.byteLength(pattern.join('')) * LIKE_GROWTH <= MAX_PATTERN_BYTES;
}

/**
 * `looseLike` for a column that may hold numbers and blobs. LIKE may match no blob. It sees a number
 * as the reading does, or as `2.0` for `2`, where neither has a letter.
 */
export function bareMatch(column: Sql, pattern: Pattern): BareMatch | undefined {
  if (CONFUSED.test(pattern.join('')) || !fitsLike(pattern)) {
    return undefined;
  }
  const orAnyText = (written: string): Sql =>
    sql`CASE WHEN ${LIKE_IGNORES_CASE} THEN ${value(written)} ELSE '%' END`;
  return {
    mayMatch: anyOf([likeClause(column, pattern, orAnyText), sql`${column} >= X''`]),
    isExact: allOf([LIKE_IGNORES_CASE, sql`typeof(${column}) = 'text'`]),
  };
}

function looseMatch(text: Sql, pattern: Pattern): Sql {
  if (fitsLike(pattern)) {
    const folded = sql`CASE WHEN ${LIKE_IGNORES_CASE} THEN ${text} ELSE lower(${text}) END`;
    return likeClause(folded, pattern);
  }
  if (
    soleLiteral(pattern) !== undefined ||
    Buffer.byteLength(globOf(pattern)) <= MAX_PATTERN_BYTES
  ) {
    return exactMatch(sql`lower(${text})`, pattern);
  }
  // `isTooLong` has refused any such pattern as written. This one has gained wildcards for letters
  // beyond ASCII, so the exact test follows and decides alone.
  return ALWAYS;
}

/** Whether a pattern needs GLOB, and may be too long for it once its letters are folded. */
export function isTooLong(pattern: Pattern): boolean {
  if (soleLiteral(pattern) !== undefined) {
    return false;
  }
  return Buffer.byteLength(globOf(pattern)) * FOLDING_GROWTH > MAX_PATTERN_BYTES;
}
