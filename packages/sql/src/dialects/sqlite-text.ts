import { ANY_ONE, ANY_RUN, type Pattern } from '@filterspec/core/backend';
import { ALWAYS, allOf, numeral, type Sql, sql, value } from '../sql.js';
import { likeClause } from './text.js';

/** SQLITE_MAX_LIKE_PATTERN_LENGTH. */
const MAX_PATTERN_BYTES = 50_000;

export const exactText = (text: Sql): Sql => sql`${text} COLLATE BINARY`;

function globOf(pattern: Pattern): string {
  return pattern
    .map((part) =>
      part === ANY_RUN ? '*' : part === ANY_ONE ? '?' : part.replace(/[*?[]/g, '[$&]'),
    )
    .join('');
}

/** The one literal of a pattern that has wildcards only as runs at its ends. */
function soleLiteral(pattern: Pattern): string | undefined {
  const inner = pattern.filter((part) => part !== ANY_RUN);
  return inner.length === 1 && typeof inner[0] === 'string' ? inner[0] : undefined;
}

export function like(text: Sql, pattern: Pattern): Sql {
  const [glob, literal] = [globOf(pattern), soleLiteral(pattern)];
  if (literal === undefined || Buffer.byteLength(glob) <= MAX_PATTERN_BYTES) {
    return sql`${text} GLOB ${value(glob)}`;
  }
  const length = numeral([...literal].length);
  const [opensWithRun, endsWithRun] = [pattern[0] === ANY_RUN, pattern.at(-1) === ANY_RUN];
  if (opensWithRun && endsWithRun) {
    return sql`instr(${text}, ${value(literal)}) > 0`;
  }
  const part = opensWithRun
    ? sql`substr(${text}, -${length})`
    : endsWithRun
      ? sql`substr(${text}, 1, ${length})`
      : text;
  return sql`${exactText(part)} = ${value(literal)}`;
}

/** The range of a NOCASE index that holds a pattern's prefix. A stored number is in no range of text. */
function caselessRange(text: Sql, [prefix]: Pattern): Sql {
  if (typeof prefix !== 'string' || /^[\d\s.e+-]*$/.test(prefix)) {
    return ALWAYS;
  }
  // No UTF-8 text has the byte FF, so this is above every text with the prefix.
  const beyond = sql`${value(prefix)} || CAST(X'FF' AS TEXT)`;
  return allOf([
    sql`${text} COLLATE NOCASE >= ${value(prefix)}`,
    sql`${text} COLLATE NOCASE < ${beyond}`,
  ]);
}

export function looseLike(text: Sql, pattern: Pattern): Sql {
  const isShort = Buffer.byteLength(pattern.join('')) * 2 <= MAX_PATTERN_BYTES;
  if (isShort) {
    // After `PRAGMA case_sensitive_like = ON`, LIKE would miss "ABC" for "abc". The CASE is worked out once.
    const folded = sql`CASE WHEN 'a' LIKE 'A' THEN ${text} ELSE lower(${text}) END`;
    return allOf([caselessRange(text, pattern), likeClause(folded, pattern)]);
  }
  const fits =
    soleLiteral(pattern) !== undefined || Buffer.byteLength(globOf(pattern)) <= MAX_PATTERN_BYTES;
  return fits ? like(sql`lower(${text})`, pattern) : ALWAYS;
}

/** Folding can turn a character into one that takes half as many bytes again. */
export function isTooLong(pattern: Pattern): boolean {
  return (
    soleLiteral(pattern) === undefined &&
    Buffer.byteLength(globOf(pattern)) * 1.5 > MAX_PATTERN_BYTES
  );
}
