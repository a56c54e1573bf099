// Lets an ordinary index find the rows for a pattern that starts with text. What the index can be
// asked depends on the column's collation. MariaDB takes COLLATION() for a constant, and so keeps
// only the one branch that applies. MySQL does not, so there the test stays inside a comment.
import { caseVariants, type Pattern } from '@filterspec/core/backend';
import { allOf, anyOf, raw, type Sql, sql } from '../../sql.js';
import { hexOf } from '../common/literals.js';
import { mentions } from '../common/mentions.js';
import type { Expression } from '../expression.js';
import { COMMENT_MARK, namesOf } from './character-sets.js';
import { onMariadb } from './version-comments.js';

/** Collations that treat a prefix alike. One that is not listed, such as Turkish, gets no range. */
interface Family {
  readonly collations: readonly string[];
  /** Whether it takes these cases of a letter for equal. */
  readonly joins: RegExp | undefined;
  /** Whether an indexed `LIKE 'ab%'` misses `ab😀`. It does find `abc😀`. */
  readonly missesEmoji: boolean;
}

function inUnicode(...suffixes: readonly string[]): string[] {
  return suffixes.flatMap((suffix) => [`utf8mb4_${suffix}`, `utf8mb3_${suffix}`]);
}

/** `ſ` is a case of `s`. The Kelvin sign is one of `k`, which not all of these collations know. */
const PLAIN_CASES = /[a-zſ]/i;

const FAMILIES: readonly Family[] = [
  {
    collations: [...inUnicode('general_ci'), 'latin1_swedish_ci', 'ascii_general_ci'],
    joins: PLAIN_CASES,
    missesEmoji: false,
  },
  {
    collations: inUnicode('unicode_ci', 'unicode_520_ci', 'uca1400_ai_ci'),
    joins: PLAIN_CASES,
    missesEmoji: true,
  },
  { collations: inUnicode('bin'), joins: undefined, missesEmoji: true },
];

/** Printable ASCII, and Latin, Greek and Cyrillic letters. No collation ignores one of them. */
const USABLE_START = /^[ -~À-ÖØ-öø-žΑ-ΡΣ-ώЀ-џ]{1,100}/;

/** An older character set than Unicode cannot be compared with a letter that it lacks. */
const UNICODE_SETS = namesOf(['utf8mb4', 'utf8mb3']);
const BEYOND_ASCII = /[^ -~]/;
const BEYOND_LATIN1 = /[^ -~µÀ-ÿŒœŠšŸŽž]/;

/** The most ranges for one pattern. */
const MAX_SPELLINGS = 8;

/** A test that holds at least where a column matches the pattern, or undefined if none would help. */
export function patternRange(
  { sql: column, type, source }: Expression,
  pattern: Pattern,
  caseless: boolean,
): Sql | undefined {
  const [prefix] = pattern;
  const start = typeof prefix === 'string' ? usableStart(prefix) : '';
  const isStored = 'column' in type && !('sql' in type && type.sql !== undefined);
  if (start === '' || type.type !== 'string' || !isStored || source !== undefined) {
    return undefined;
  }
  if (mentions(column, COMMENT_MARK)) {
    return undefined;
  }
  const isWhole = pattern.length === 1 && start === prefix;
  const chars = [...start];
  const byFamily = FAMILIES.map((family) => {
    const likes = likePatterns(chars, family, { caseless, isWhole });
    const isOther = sql`FIND_IN_SET(COLLATION(${column}), ${namesOf([family.collations.join()])}) = 0`;
    return anyOf([isOther, ...likes.map((like) => isLike(column, like))]);
  });
  // A view's `IF(n, 'a', 'b')` has another coercibility, and may give way to a literal's collation.
  const test = anyOf([sql`COERCIBILITY(${column}) <> 2`, allOf(byFamily)]);
  return sql`(${onMariadb(sql`${test} AND`)} 1 = 1)`;
}

/** It ends in no space, since in utf8mb4_bin an indexed `LIKE 'a%'` misses `a`, a space and a tab. */
function usableStart(prefix: string): string {
  const [start = ''] = USABLE_START.exec(prefix) ?? [];
  return start.trimEnd();
}

/** Patterns for LIKE, one of which fits each text that has these characters at its start. */
function likePatterns(
  chars: readonly string[],
  { joins, missesEmoji }: Family,
  { caseless, isWhole }: { readonly caseless: boolean; readonly isWhole: boolean },
): string[] {
  let spellings = [''];
  for (const [index, char] of chars.entries()) {
    const cases = caseless ? distinctCases(char, joins) : [char];
    const mayPrecedeEmoji = missesEmoji && !isWhole && index === chars.length - 1;
    if (mayPrecedeEmoji || spellings.length * cases.length > MAX_SPELLINGS) {
      return spellings.map((spelling) => `${spelling}%`);
    }
    const escaped = cases.map((variant) => variant.replace(/[%_!]/, '!$&'));
    spellings = spellings.flatMap((spelling) => escaped.map((variant) => spelling + variant));
  }
  return isWhole ? spellings : spellings.map((spelling) => `${spelling}%`);
}

/** The cases of a character, with one for all those that the collation takes for equal. */
function distinctCases(char: string, joins: RegExp | undefined): string[] {
  const variants = new Set([char, ...caseVariants(char)]);
  const joined = [...variants].filter((variant) => joins?.test(variant)).sort();
  return [...variants].filter((variant) => joined.indexOf(variant) <= 0);
}

function isLike(column: Sql, like: string): Sql {
  const hex = raw(`X'${hexOf(like)}'`);
  if (!BEYOND_ASCII.test(like)) {
    return sql`${column} LIKE _ascii ${hex} ESCAPE '!'`;
  }
  const holders = BEYOND_LATIN1.test(like) ? UNICODE_SETS : sql`${UNICODE_SETS}, _ascii'latin1'`;
  // JSON_UNQUOTE gives a value whose collation clashes with no other.
  const text = sql`JSON_UNQUOTE(JSON_QUOTE(_utf8mb4 ${hex}))`;
  // With NULL in place of '', the other spellings would lose the index.
  return sql`${column} LIKE IF(CHARSET(${column}) IN (${holders}), ${text}, '') ESCAPE '!'`;
}
