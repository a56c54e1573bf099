import { ANY_ONE, caseVariants, type Pattern, patternOf } from '@filterspec/core/backend';
import type { Dialect, Expression } from '../dialects/dialect.js';
import { ALWAYS, allOf, type Sql, sql, value } from '../sql.js';

/** Each is one more level of `replace`, and MariaDB's stack holds only so many. */
export const MAX_FOLDED_LETTERS = 200;

const isAscii = (char: string): boolean => char < '\x80';

/** One of a character's cases, to which all are turned. It is the small letter where ASCII has one. */
function folded(char: string): string {
  const [first = char] = caseVariants(char);
  return isAscii(first) ? first.toLowerCase() : first;
}

/** The characters that must be replaced in a text before it is compared with the folded pattern. */
export function foldingsFor(pattern: Pattern): Map<string, string> {
  const foldings = new Map<string, string>();
  for (const char of new Set(pattern.filter((part) => typeof part === 'string').join(''))) {
    for (const variant of caseVariants(char)) {
      if (variant !== folded(char)) {
        foldings.set(variant, folded(char));
      }
    }
  }
  return foldings;
}

function mapCharacters(pattern: Pattern, map: (char: string) => string | typeof ANY_ONE): Pattern {
  const known = new Map<string, string | typeof ANY_ONE>();
  const once = (char: string): string | typeof ANY_ONE =>
    known.get(char) ?? (known.set(char, map(char)).get(char) as string);
  return patternOf(
    pattern.flatMap(
      (part): Pattern => (typeof part === 'string' ? Array.from(part, once) : [part]),
    ),
  );
}

/**
 * No two engines agree on `lower()`, and regular expressions can backtrack or give up. So a caseless match
 * replaces just the letters that the pattern has. A looser match goes first: it is quick, and can use an index.
 */
export function lowerLike(
  dialect: Dialect,
  expression: Expression,
  pattern: Pattern,
  caseless: boolean,
): Sql {
  const text = expression.sql;
  const foldings = caseless ? [...foldingsFor(pattern)] : [];
  if (foldings.length === 0) {
    const [prefix] = pattern;
    const range =
      typeof prefix === 'string' ? dialect.prefixRange?.(expression, prefix) : undefined;
    return allOf([range ?? ALWAYS, dialect.like(dialect.matchableText(text), pattern)]);
  }

  const hasOtherCases = (char: string): boolean =>
    caseVariants(char).length > 1 && !caseVariants(char).every(isAscii);
  const loose = dialect.looseLike(
    text,
    mapCharacters(pattern, (char) => (hasOtherCases(char) ? ANY_ONE : folded(char))),
  );
  const lowered = dialect.lowerAscii?.(text);
  const replaced = foldings.filter(([variant]) => lowered === undefined || !isAscii(variant));
  if (lowered !== undefined && replaced.length === 0) {
    return loose;
  }
  const foldedText = replaced.reduce(
    (inner, [variant, target]) => sql`replace(${inner}, ${value(variant)}, ${value(target)})`,
    lowered ?? dialect.matchableText(text),
  );
  return allOf([loose, dialect.like(foldedText, mapCharacters(pattern, folded))]);
}
