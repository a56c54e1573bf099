import { invalidValue, quote, Refusal } from '../errors.js';

const MAX_WILDCARDS = 1000;

export const ANY_RUN = 0;
export const ANY_ONE = 1;

/** Literal text and wildcards. No text is empty, and neither two texts nor two runs are neighbours. */
export type Pattern = readonly (string | typeof ANY_RUN | typeof ANY_ONE)[];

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

/** `%` is any run of characters and `_` is any one. A backslash makes the next character literal. */
export function parseLike(text: string): Pattern {
  const tokens = text.match(/[^%_\\]+|\\.?|./gsu) ?? [];
  if (tokens.filter((token) => token === '%' || token === '_').length > MAX_WILDCARDS) {
    throw new Refusal('limit_exceeded', `A pattern has at most ${MAX_WILDCARDS} wildcards.`);
  }
  return patternOf(
    tokens.map((token) => {
      if (token === '\\') {
        throw invalidValue(`${quote(text)} ends in a backslash. Write two to match one.`);
      }
      if (token === '%' || token === '_') {
        return token === '%' ? ANY_RUN : ANY_ONE;
      }
      return token.startsWith('\\') ? token.slice(1) : token;
    }),
  );
}
