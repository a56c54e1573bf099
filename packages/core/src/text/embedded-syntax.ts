import { invalidValue, quote, Refusal } from '../errors.js';
import { isPeggyError } from '../syntax/syntax-error.js';

const MAX_LENGTH = 1000;
const MAX_GROUPS = 64;

/**
 * Runs the parser of a small language that is written inside a string value, such as a regular
 * expression. Throws a `Refusal` whose message starts with `what`, and for a syntax error ends with
 * `advice`.
 */
export function parseEmbedded<T>(
  text: string,
  what: string,
  advice: string,
  parse: (text: string) => T,
): T {
  if (text.length > MAX_LENGTH || countGroups(text) > MAX_GROUPS) {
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
    if (rest === '') {
      throw invalidValue(`${what} cannot end here. ${advice}`);
    }
    throw invalidValue(`${what} cannot go on with ${quote(rest)}. ${advice}`);
  }
}

/** Counts every `(`, escaped or not. That bounds how deep the parser recurses before it runs. */
function countGroups(text: string): number {
  return text.split('(').length - 1;
}
