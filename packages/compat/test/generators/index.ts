// Valid requests in each format for the tables of people.ts, each with plain SQL that must find the
// same people. The SQL runs over `people LEFT JOIN teams LEFT JOIN pets`. It is written beside the
// request, token by token, so the database's own precedence and null rule decide what is right.

import type { FormatName } from '@filterspec/compat';
import type fc from 'fast-check';
import { filterParam } from './filter-param.js';
import { filterparams } from './filterparams.js';
import type { Sample } from './formulas.js';
import { odata } from './odata.js';
import { queryfy } from './queryfy.js';
import { restfulQuery } from './restful-query.js';
import { rquery } from './rquery.js';
import { rsql } from './rsql.js';
import { scim } from './scim.js';
import { whereable } from './whereable.js';

export const SAMPLES: Record<FormatName, fc.Arbitrary<Sample>> = {
  filter_param: filterParam,
  whereable,
  queryfy,
  rquery,
  restful_query: restfulQuery,
  filterparams,
  scim,
  rsql,
  odata,
};
