import { invalidValue, quote, Refusal } from '../errors.js';
import { isPeggyError } from '../syntax/syntax-error.js';

const MAX_LENGTH = 1000;
const MAX_GROUPS = 64;

/** Runs the parser of a small language that is written inside a string value. */
export function parseEmbedded<T>(
  text: string,
  what: string,
  advice: string,
  parse: (text: string) => T,
): T {
  if (text.length > MAX_LENGTH || text.split('(').length > MAX_GROUPS + 1) {
    throw new Refusal(
      'limit_exceeded',
      `${what} has at most ${MAX_LENGTH} characters and ${MAX_GROUPS} groups.`,
    );
  }
  try {
    return parse(text);
  } catch (error) {
    if (!isPeggyError(error)) {
      throw error;
    }
    const rest = text.slice(error.location.start.offset);
    throw invalidValue(
      `${what} cannot ${rest === '' ? 'end here' : `go on with ${quote(rest)}`}. ${advice}`,
    );
  }
}
