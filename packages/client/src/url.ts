import { printQuery, type Query } from '@filterspec/core';

type Param = keyof Query;

/** In canonical order. Repeats of the first three only narrow a query. */
const PARAMS =
  'filter q having select include group aggregate distinct facets sort limit offset after before count tz'.split(
    ' ',
  ) as Param[];

/** A URL's path, its `name=value` pairs as they are written, and its fragment. */
export function splitUrl(url: string): [path: string, pairs: string[], fragment: string] {
  const [, path, search, fragment] = /^([^?#]*)\??([^#]*)(.*)/s.exec(url) as unknown as [
    string,
    string,
    string,
    string,
  ];
  return [path, search.match(/[^&]+/g) ?? [], fragment];
}

export function joinUrl(path: string, pairs: readonly string[], fragment: string): string {
  return path + (pairs[0] ? `?${pairs.join('&')}` : '') + fragment;
}

/** `sort[]=id` is a repeat of `sort`. */
export function nameOf(pair: string): string | undefined {
  return pair.split(/[=[]|%5b/i)[0];
}

/** Whether a pair is filterspec's, and not the application's. */
export function isParam(pair: string): boolean {
  return PARAMS.includes(nameOf(pair) as Param);
}

/** The text of each parameter that has any, in canonical order. */
export function printParams(query: Query): [Param, string][] {
  const texts = printQuery(query);
  return PARAMS.flatMap((param) => (texts[param] ? [[param, texts[param]]] : []));
}

/** Leaves `,`, `/`, `:` and `@` as they are: a query may hold them, and they read better. */
function encode(text: string): string {
  return text.replace(/[^ ,/:@]+/g, encodeURIComponent).replaceAll(' ', '+');
}

/** A parameter that the query sets replaces the base's own, except that the base's conditions always stay. */
export function toUrl(base: string, query: Query): string {
  const [path, pairs, fragment] = splitUrl(base);
  const kept = pairs.filter(
    (pair) => !PARAMS.slice(3).some((param) => param in query && param === nameOf(pair)),
  );
  return joinUrl(
    path,
    [...kept, ...printParams(query).map(([param, text]) => `${param}=${encode(text)}`)],
    fragment,
  );
}
