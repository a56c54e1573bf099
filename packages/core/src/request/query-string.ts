import { filterError, quote, spanOf } from '../errors.js';

/**
 * The wanted parameters of a query string, or of a URL or path that has one, in order. It differs from
 * `URLSearchParams` in refusing bytes that are not UTF-8, where that would put U+FFFD into a condition.
 */
export function queryStringPairs(
  text: string,
  isWanted: (name: string) => boolean,
): [string, string][] {
  const pairs: [string, string][] = [];
  for (const pair of queryPart(text).split('&')) {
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

function queryPart(text: string): string {
  if (!/^(?:[?/]|https?:\/\/)/.test(text)) {
    return text;
  }
  const mark = text.indexOf('?');
  return mark === -1 ? '' : text.slice(mark + 1);
}

function decode(text: string): string | undefined {
  const spaced = text.includes('+') ? text.replaceAll('+', ' ') : text;
  if (!spaced.includes('%')) {
    return spaced;
  }
  try {
    return decodeURIComponent(spaced.replace(/%(?![\da-f]{2})/gi, '%25'));
  } catch {
    return undefined;
  }
}
