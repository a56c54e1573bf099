// URLs are handled as text. `URL` refuses a relative one, and `URLSearchParams` would escape the
// application's own parameters anew.
import { printQuery, type Query } from '@filterspec/core';

type Param = keyof Query;

/** The server applies every repeat of these, so a base URL's conditions cannot be replaced. */
const CONDITION_PARAMS: readonly Param[] = ['filter', 'q', 'having'];

/** A builder that sets or clears one of these replaces the base URL's. */
const REPLACEABLE_PARAMS: readonly Param[] = [
  'select',
  'include',
  'group',
  'aggregate',
  'distinct',
  'facets',
  'sort',
  'limit',
  'offset',
  'after',
  'before',
  'count',
  'tz',
];

/** In canonical order. */
const PARAMS = [...CONDITION_PARAMS, ...REPLACEABLE_PARAMS];

/** The path, the query string without its `?`, and the fragment. Every text matches. */
const URL_PARTS = /^([^?#]*)\??([^#]*)(.*)/s;

/** A name ends at its value or at a bracket, which may be escaped as `%5B`. */
const END_OF_NAME = /[=[]|%5b/i;

interface UrlParts {
  /** All that comes before the query string, the origin included. */
  readonly path: string;
  /** Each `name=value`, still escaped. */
  readonly pairs: string[];
  /** Empty, or starts with `#`. */
  readonly fragment: string;
}

/** Takes a URL apart without decoding it. */
export function splitUrl(url: string): UrlParts {
  const [, path = '', search = '', fragment = ''] = URL_PARTS.exec(url) as string[];
  const pairs = search.split('&').filter((pair) => pair !== '');
  return { path, pairs, fragment };
}

/** Puts together the parts that `splitUrl` gives. */
export function joinUrl(path: string, pairs: readonly string[], fragment = ''): string {
  if (pairs.length === 0) {
    return path + fragment;
  }
  return `${path}?${pairs.join('&')}${fragment}`;
}

/** A pair's name without brackets, since the server reads `sort[]=id` as `sort=id`. */
export function nameOf(pair: string): string | undefined {
  return pair.split(END_OF_NAME)[0];
}

/** Whether a pair is filterspec's, and not the application's. */
export function isParam(pair: string): boolean {
  return PARAMS.includes(nameOf(pair) as Param);
}

/** The text of each parameter that has any, in canonical order. */
export function printParams(query: Query): [Param, string][] {
  const texts = printQuery(query);
  const printed: [Param, string][] = [];
  for (const param of PARAMS) {
    const text = texts[param];
    if (text) {
      printed.push([param, text]);
    }
  }
  return printed;
}

/** Leaves `,`, `/`, `:` and `@` as they are: a query string may hold them, and they read better. */
function encode(text: string): string {
  return text.replace(/[^ ,/:@]+/g, encodeURIComponent).replaceAll(' ', '+');
}

/** A cleared parameter is still a key of the query, with the value undefined. */
function isReplaced(basePair: string, query: Query): boolean {
  const name = nameOf(basePair) as Param;
  return REPLACEABLE_PARAMS.includes(name) && name in query;
}

/** Adds a query's parameters to a base URL. */
export function toUrl(base: string, query: Query): string {
  const { path, pairs, fragment } = splitUrl(base);
  const kept = pairs.filter((pair) => !isReplaced(pair, query));
  const added = printParams(query).map(([param, text]) => `${param}=${encode(text)}`);
  return joinUrl(path, [...kept, ...added], fragment);
}
