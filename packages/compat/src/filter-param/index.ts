import type { Format } from '@filterspec/core';
import type { Expression } from '../common/expression.js';
import { parseSource } from '../common/parse.js';
import { Request } from '../common/request.js';
import { type LikeOptions, likeOperators, sqlFilter } from '../sql-style/sql-filter.js';
import { parse } from './parser.generated.js';

export type FilterParamOptions = LikeOptions;

/** Reads `filter=name eq 'Ann' and not (born gt '1991-01-01')`, as the Ruby gem filter_param does. */
export function filterParam(options: FilterParamOptions = {}): Format {
  const like = likeOperators(options);
  return {
    name: 'filter_param',
    read(input, context) {
      const request = new Request(input, context, { own: { filter: 'filter' } });
      const conditions = request
        .all('filter')
        .map((source) =>
          parseSource<Expression | undefined>(parse, source, request.limits, { like }),
        );
      return request.finish({ filter: sqlFilter(request, conditions) });
    },
  };
}
