import { invalidValue, quote, Refusal } from '../errors.js';

const MAX_WILDCARDS = 1000;

/** The wildcard for any characters or none, which `like` writes as `%`. */
export const ANY_RUN = 0;

/** The wildcard for one code point, which `like` writes as `_`. */
export const ANY_ONE = 1;

/**
 * Literal texts and wildcards, which match a whole string. `contains 'a'` is
 * `[ANY_RUN, 'a', ANY_RUN]`. No text is empty, and neither two texts nor two runs are neighbours.
 */
export type Pattern = readonly (string | typeof ANY_RUN | typeof ANY_ONE)[];

/**
 * Makes a valid `Pattern` of any parts: drops empty texts, and merges neighbouring texts or runs.
 */
export function patternOf(parts: Pattern): Pattern {
  const pattern: Pattern[number][] = [];
  for (const part of parts) {
    const last = pattern.at(-1);
    if (part === '' || (part === ANY_RUN && last === ANY_RUN)) {
      continue;
    }
    if (typeof part === 'string' && typeof last === 'string') {
      pattern[pattern.length - 1] = last + part;
    } else {
      pattern.push(part);
    }
  }
  return pattern;
}

/** A stretch of plain text, a backslash with the character after it, or one wildcard. */
const LIKE_TOKENS = /[^%_\\]+|\\.?|./gsu;

/**
 * Reads the value of `like`. `%` is any run of characters, `_` is any one, and a backslash makes
 * the next character literal. Throws a `Refusal` for a final backslash or too many wildcards.
 */
export function parseLike(text: string): Pattern {
  const tokens = text.match(LIKE_TOKENS) ?? [];
  const wildcards = tokens.filter((token) => token === '%' || token === '_');
  if (wildcards.length > MAX_WILDCARDS) {
    throw new Refusal('limit_exceeded', `A pattern has at most ${MAX_WILDCARDS} wildcards.`);
  }
  return patternOf(tokens.map((token) => readToken(token, text)));
}

function readToken(token: string, text: string): Pattern[number] {
  switch (token) {
    case '%':
      return ANY_RUN;
    case '_':
      return ANY_ONE;
    case '\\':
      throw invalidValue(`${quote(text)} ends in a backslash. Write two to match one.`);
    default:
      return token.startsWith('\\') ? token.slice(1) : token;
  }
}
