import type { QueryInput } from '@filterspec/core';

/**
 * Encodes the `&` signs that a client left bare inside one parameter of a raw query string. Splitting there would
 * drop the conditions after them. `parameter` matches the parameter with all of its value.
 */
export function keepAmpersands(input: QueryInput, parameter: RegExp): QueryInput {
  const text = input instanceof URL ? input.search : input;
  if (typeof text !== 'string' || text.trimStart().startsWith('{')) {
    return input;
  }
  return text.replace(parameter, (whole) => whole.replaceAll('&', '%26'));
}
