// How a pattern reaches each engine.
//
// No two engines agree on lower() beyond ASCII, and their regular expressions can backtrack or give
// up. So a caseless match is two tests, here for `name icontains 'Éa'`:
//
// 1. A loose one, which is quick: the dialect's `looseLike` with `%_a%`. It ignores the case of
//    ASCII letters, and has a wildcard for each letter with a case beyond ASCII. On SQLite and
//    PostgreSQL, an index can serve it for a pattern with a prefix, such as `ab%`. MariaDB's index
//    gets a test of its own, the dialect's `patternRange`.
// 2. An exact one: the dialect's `like` on the text with each case of the pattern's own letters
//    replaced by one of them, as in `replace(lower(name), 'é', 'É')` against `%Éa%`. That one is
//    the small letter in ASCII, and otherwise the first of `caseVariants`, mostly a capital.
//
// With `lowerAscii` (SQLite, PostgreSQL), a pattern whose letters have only ASCII cases needs no
// second test. Without it (MariaDB), the ASCII letters are replaced too. A pattern such as `%42%`,
// in which nothing has a case, is matched exactly on every engine.
import { ANY_ONE, caseVariants, type Pattern, patternOf } from '@filterspec/core/backend';
import type { Dialect } from '../dialects/dialect.js';
import type { Expression } from '../dialects/expression.js';
import { ALWAYS, allOf, anyOf, NEVER, type Sql, sql, value } from '../sql.js';

/**
 * Each letter to replace is one more level of replace(), and MariaDB's stack holds only so many.
 * Every engine has this limit, so that a request which passes tests on SQLite works in production.
 */
export const MAX_FOLDED_LETTERS = 200;

type Replacement = string | typeof ANY_ONE;

/** Whether a text matches a pattern, exactly or whatever its case. */
export function lowerLike(
  dialect: Dialect,
  expression: Expression,
  pattern: Pattern,
  caseless: boolean,
): Sql {
  const foldings = caseless ? foldingsFor(pattern) : undefined;
  const range = dialect.patternRange?.(expression, pattern, caseless) ?? ALWAYS;
  if (foldings === undefined || foldings.size === 0) {
    return allOf([range, exactMatch(dialect, expression, pattern)]);
  }
  return allOf([range, caselessMatch(dialect, expression, pattern, foldings)]);
}

function exactMatch(dialect: Dialect, expression: Expression, pattern: Pattern): Sql {
  const [prefix] = pattern;
  const range = typeof prefix === 'string' ? prefixRange(dialect, expression, prefix) : undefined;
  const text = dialect.matchableText(expression.sql, pattern);
  return allOf([range ?? ALWAYS, dialect.like(text, pattern)]);
}

function prefixRange(dialect: Dialect, expression: Expression, prefix: string): Sql | undefined {
  return (
    expression.source?.reading.mayStartWith?.(prefix) ?? dialect.prefixRange?.(expression, prefix)
  );
}

function caselessRange(dialect: Dialect, expression: Expression, [prefix]: Pattern): Sql {
  if (typeof prefix !== 'string') {
    return ALWAYS;
  }
  return dialect.caselessRange?.(expression, prefix) ?? ALWAYS;
}

function caselessMatch(
  dialect: Dialect,
  expression: Expression,
  pattern: Pattern,
  foldings: ReadonlyMap<string, string>,
): Sql {
  const { sql: text } = expression;
  const loose = mapCharacters(pattern, loosened);
  const range = caselessRange(dialect, expression, loose);
  const lowered = dialect.lowerAscii?.(text);
  const remaining = [...foldings].filter(([variant]) => lowered === undefined || !isAscii(variant));
  const bare = expression.source?.reading.bareMatch?.(loose);
  if (remaining.length === 0 && bare === undefined) {
    return allOf([range, dialect.looseLike(text, loose)]);
  }
  let foldedText = lowered ?? dialect.matchableText(text);
  const letter = dialect.utf8?.value ?? value;
  for (const [variant, target] of remaining) {
    foldedText = sql`replace(${foldedText}, ${letter(variant)}, ${letter(target)})`;
  }
  const exact = dialect.like(foldedText, mapCharacters(pattern, folded));
  if (bare === undefined) {
    const { roughLike = dialect.looseLike } = dialect;
    return allOf([range, roughLike(text, loose), exact]);
  }
  const isSettled = remaining.length === 0 ? bare.isExact : NEVER;
  return allOf([range, bare.mayMatch, anyOf([isSettled, exact])]);
}

function isAscii(char: string): boolean {
  return char < '\x80';
}

/** The one case of a character to which all are turned. It is the small letter if ASCII has one. */
function folded(char: string): string {
  const [first = char] = caseVariants(char);
  return isAscii(first) ? first.toLowerCase() : first;
}

/**
 * A character of the loose pattern. Even "k" becomes a wildcard, since the Kelvin sign is a "K".
 */
function loosened(char: string): Replacement {
  const variants = caseVariants(char);
  const hasCaseBeyondAscii = variants.length > 1 && !variants.every(isAscii);
  return hasCaseBeyondAscii ? ANY_ONE : folded(char);
}

/** The characters to replace in a text before it meets the folded pattern, each with its target. */
export function foldingsFor(pattern: Pattern): Map<string, string> {
  const literals = pattern.filter((part) => typeof part === 'string');
  const foldings = new Map<string, string>();
  for (const char of new Set(literals.join(''))) {
    const target = folded(char);
    for (const variant of caseVariants(char)) {
      if (variant !== target) {
        foldings.set(variant, target);
      }
    }
  }
  return foldings;
}

/**
 * The pattern with each literal character replaced. A long one repeats few, so `map` sees each
 * once.
 */
function mapCharacters(pattern: Pattern, map: (char: string) => Replacement): Pattern {
  const known = new Map<string, Replacement>();
  const parts: Pattern[number][] = [];
  for (const part of pattern) {
    if (typeof part !== 'string') {
      parts.push(part);
      continue;
    }
    for (const char of part) {
      const replacement = known.get(char) ?? map(char);
      known.set(char, replacement);
      parts.push(replacement);
    }
  }
  return patternOf(parts);
}
