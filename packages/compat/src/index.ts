import { filterParam } from './filter-param/index.js';
import { filterparams } from './filterparams/index.js';
import { odata } from './odata/index.js';
import { queryfy } from './queryfy/index.js';
import { restfulQuery } from './restful-query/index.js';
import { rquery } from './rquery/index.js';
import { rsql } from './rsql/index.js';
import { scim } from './scim/index.js';
import { whereable } from './whereable/index.js';

export type { FilterParamOptions } from './filter-param/index.js';
export type { FilterparamsOptions } from './filterparams/index.js';
export type { QueryfyBody, QueryfyOptions } from './queryfy/index.js';
export type { RestfulQueryOptions } from './restful-query/index.js';
export type { RqueryBody, RqueryOptions } from './rquery/index.js';
export type { ScimOptions } from './scim/index.js';
export { filterParam, filterparams, odata, queryfy, restfulQuery, rquery, rsql, scim, whereable };

/**
 * Each format's factory, under the name that the CLI's `--format` takes. Pass what a factory
 * returns as the `format` option of `evaluate` or of an adapter's functions.
 *
 * @example
 * ```ts
 * import { type FormatName, formats } from '@filterspec/compat';
 * import { defineResource, evaluate } from '@filterspec/core';
 *
 * const people = defineResource({ table: 'people', fields: { id: 'integer', name: 'string' } });
 * const rows = [{ id: 1, name: 'Ann' }, { id: 2, name: 'Bo' }];
 *
 * const name: FormatName = 'rsql';
 * const { data } = evaluate(rows, people, 'filter=name==Bo', { format: formats[name]() });
 * console.log(JSON.stringify(data)); // [{"id":2,"name":"Bo"}]
 * ```
 */
export const formats = {
  filter_param: filterParam,
  whereable,
  queryfy,
  rquery,
  restful_query: restfulQuery,
  filterparams,
  scim,
  rsql,
  odata,
} as const;

/** The name of a format: a key of `formats`. */
export type FormatName = keyof typeof formats;
