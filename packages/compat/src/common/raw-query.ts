import type { QueryInput } from '@filterspec/core';

/**
 * Encodes the `&` signs that a client left bare inside one parameter of a raw query string. Split
 * at them, queryfy's `filter=a==1&&b==2` would lose its second condition and match too many rows.
 * `parameter` must match the parameter's name and all of its value.
 */
export function keepAmpersands(input: QueryInput, parameter: RegExp): QueryInput {
  const text = input instanceof URL ? input.search : input;
  if (typeof text !== 'string') {
    return input;
  }
  const isJsonBody = text.trimStart().startsWith('{');
  if (isJsonBody) {
    return input;
  }
  return text.replace(parameter, (whole) => whole.replaceAll('&', '%26'));
}
