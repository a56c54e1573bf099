import { filterError, quote, spanOf } from '../errors.js';

/**
 * The wanted parameters of a query string, or of a URL or path that has one, in order. Throws a
 * `FilterError` for bytes that are not UTF-8, such as `%E9`. `URLSearchParams` would read them as
 * U+FFFD, and the filter would quietly match other rows.
 */
export function queryStringPairs(
  text: string,
  isWanted: (name: string) => boolean,
): [string, string][] {
  const pairs: [string, string][] = [];
  for (const pair of betweenAmpersands(queryPart(text))) {
    const equals = pair.indexOf('=');
    const rawName = equals === -1 ? pair : pair.slice(0, equals);
    const rawValue = equals === -1 ? '' : pair.slice(equals + 1);
    const name = decode(rawName) ?? rawName;
    if (!isWanted(name)) {
      continue;
    }
    const value = decode(rawValue);
    if (value === undefined) {
      const message = `${quote(rawValue)} is not percent-encoded UTF-8. In a URL, write a percent sign as %25.`;
      throw filterError('invalid_value', message, { param: name, span: spanOf(rawValue) });
    }
    pairs.push([name, value]);
  }
  return pairs;
}

/** As `split('&')`, but without keeping every part of a very long query string alive at once. */
function* betweenAmpersands(query: string): Generator<string> {
  let start = 0;
  for (let end = query.indexOf('&'); end !== -1; end = query.indexOf('&', start)) {
    yield query.slice(start, end);
    start = end + 1;
  }
  yield query.slice(start);
}

const URL_START = /^(?:[?/]|https?:\/\/)/;
const PERCENT_WITHOUT_HEX = /%(?![\da-f]{2})/gi;

/** In a bare query string a `?` belongs to a value, so only a URL or a path is cut at one. */
function queryPart(text: string): string {
  if (!URL_START.test(text)) {
    return text;
  }
  const mark = text.indexOf('?');
  return mark === -1 ? '' : text.slice(mark + 1);
}

/** Gives undefined if the bytes are not UTF-8. */
function decode(text: string): string | undefined {
  // Most names and values need no decoding, and the two tests are cheaper than doing it.
  const spaced = text.includes('+') ? text.replaceAll('+', ' ') : text;
  if (!spaced.includes('%')) {
    return spaced;
  }
  try {
    // A browser's address bar leaves the `%` of `50% off` as it is, and it means itself.
    return decodeURIComponent(spaced.replace(PERCENT_WITHOUT_HEX, '%25'));
  } catch {
    return undefined;
  }
}
