import type { FormatName } from '@filterspec/compat';
import type { Format, Query, Resource } from '@filterspec/core';
import { Failure } from './failure.js';

interface Syntax {
  /** Tells a query string from a filter alone. */
  readonly queryString: RegExp;
  /** The parameter that holds a whole filter, if there is one. */
  readonly param?: string;
}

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

export const FORMAT_NAMES = Object.keys(SYNTAXES);

export async function loadFormat(name: FormatName): Promise<Format<unknown>>;
export async function loadFormat(
  name: FormatName | undefined,
): Promise<Format<unknown> | undefined>;
export async function loadFormat(
  name: FormatName | undefined,
): Promise<Format<unknown> | undefined> {
  return name && (await import('@filterspec/compat')).formats[name]();
}

/** A filter that was taken for a query string would be an unknown parameter, and be ignored. */
export function formatQueryString(name: FormatName, text: string): string {
  const { queryString, param } = SYNTAXES[name];
  if (/^(?:[?/]|https?:\/\/)/.test(text)) {
    return text.replace(/^[^?]*\??/, '?');
  }
  if (text === '' || queryString.test(text)) {
    return `?${text}`;
  }
  if (param === undefined) {
    throw new Failure(`This is not a query string in the ${name} format.`);
  }
  return `?${new URLSearchParams({ [param]: text })}`;
}

export function readInFormat(format: Format<unknown>, input: string, resource: Resource): Query {
  return format.read(input, { resource, limits: resource.limits, now: Date.now() }).query;
}
