import type { Page } from '@filterspec/core';

/** Proxies refuse long headers: nginx allows 4 KiB for all of them by default. */
const MAX_LENGTH = 3072;

const POSITION = /^(?:after|before|offset)(?:\[\d*\])?$/;

/**
 * The `Link` header of a response body, if it has cursors. Each target is a query alone, which a client resolves
 * against its own URL, so no Host header or proxy prefix can lead it astray.
 */
export function linkHeader(query: string, body: unknown): string | undefined {
  const { next, prev } = (body as Partial<Page> | undefined)?.page ?? {};
  if (!next && !prev) {
    return undefined;
  }
  const kept = query
    .split('&')
    .filter(
      (pair) => pair !== '' && !POSITION.test([...new URLSearchParams(`&${pair}`).keys()][0] ?? ''),
    )
    .map(escapePair);
  const link = (rel: string, param: string, cursor: string | null | undefined): string[] =>
    cursor
      ? [`<?${[...kept, `${param}=${encodeURIComponent(cursor)}`].join('&')}>; rel="${rel}"`]
      : [];
  const header = [...link('next', 'after', next), ...link('prev', 'before', prev)].join(', ');
  return header.length <= MAX_LENGTH ? header : undefined;
}

/** Keeps the sender's own escapes. Commas and semicolons are legal, but simple `Link` parsers split at them. */
function escapePair(pair: string): string {
  return pair.replace(/%(?![\dA-Fa-f]{2})|[^\w%=+.~!$()*:@/-]+/gu, (run) =>
    Array.from(new TextEncoder().encode(run), percentEscape).join(''),
  );
}

function percentEscape(byte: number): string {
  return `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
}
