import type { FormatName } from '@filterspec/compat';
import type { Format, Query, Resource } from '@filterspec/core';
import { Failure } from './failure.js';

interface Syntax {
  /** Matches a whole query string (`$filter=a eq 1&$top=5`), and not a filter alone (`a eq 1`). */
  readonly queryString: RegExp;
  /** The parameter that holds a whole filter, if there is one. */
  readonly param?: string;
}

/** `filter==1` is no query string: in RSQL it compares a field that is named `filter`. */
const IN_FILTER: Syntax = { queryString: /(?:^|&)filter=(?!=)/, param: 'filter' };

const SYNTAXES: Readonly<Record<FormatName, Syntax>> = {
  filter_param: IN_FILTER,
  whereable: IN_FILTER,
  queryfy: IN_FILTER,
  rquery: { queryString: /^\w+=/, param: 'where' },
  restful_query: { queryString: /(?:^|&)query(?:\[|%5B)/i },
  filterparams: { queryString: /(?:^|&)filter(?:\[|%5B)/i },
  scim: { queryString: /^\w+=/, param: 'filter' },
  rsql: IN_FILTER,
  odata: { queryString: /^(?:\$|%24)?\w+=/, param: '$filter' },
};

const URL_OR_PATH_START = /^(?:[?/]|https?:\/\/)/;
const UP_TO_QUERY = /^[^?]*\??/;

/** The names that `--format` and `--from` accept. */
export const FORMAT_NAMES = Object.keys(SYNTAXES);

/** The named format with its default options. Without a name, no format's code is loaded. */
export async function loadFormat(name: FormatName): Promise<Format<unknown>>;
export async function loadFormat(
  name: FormatName | undefined,
): Promise<Format<unknown> | undefined>;
export async function loadFormat(
  name: FormatName | undefined,
): Promise<Format<unknown> | undefined> {
  if (name === undefined) {
    return undefined;
  }
  const { formats } = await import('@filterspec/compat');
  return formats[name]();
}

/**
 * Turns a URL, a query string or a filter alone into a query string that starts with `?`. Read as a
 * query string, `Total gt 5` would be an unknown parameter, and every row would match. Throws a
 * `Failure` for a filter alone if the format has no parameter to hold it.
 */
export function formatQueryString(name: FormatName, text: string): string {
  const { queryString, param } = SYNTAXES[name];
  if (URL_OR_PATH_START.test(text)) {
    return text.replace(UP_TO_QUERY, '?');
  }
  if (text === '' || queryString.test(text)) {
    return `?${text}`;
  }
  if (param === undefined) {
    throw new Failure(`This is not a query string in the ${name} format.`);
  }
  return `?${new URLSearchParams({ [param]: text })}`;
}

/** Translates a query string to a native query. Throws a `FilterError` if the format refuses it. */
export function readInFormat(format: Format<unknown>, input: string, resource: Resource): Query {
  return format.read(input, { resource, limits: resource.limits, now: Date.now() }).query;
}
