import type { Format } from '@filterspec/core';
import { parseSource } from '../common/parse.js';
import { Request } from '../common/request.js';
import { sqlFilter } from '../sql-style/sql-filter.js';
import { parse } from './parser.generated.js';

/** Reads `filter=born_on < '1967-01-01' and role in (admin, staff)`, as the Ruby gem whereable does. */
export function whereable(): Format {
  return {
    name: 'whereable',
    read(input, context) {
      const request = new Request(input, context, { own: { filter: 'filter' } });
      const conditions = request
        .all('filter')
        .map((source) => parseSource(parse, source, request.limits));
      return request.finish({ filter: sqlFilter(request, conditions) });
    },
  };
}
