import type { Format } from '@filterspec/core';
import type { Expression } from '../common/expression.js';
import { parseSource } from '../common/parse.js';
import { Request } from '../common/request.js';
import { type LikeOptions, likeOperators } from '../sql-style/like.js';
import { sqlFilter } from '../sql-style/sql-filter.js';
import { parse } from './parser.generated.js';

/** The options of `filterParam`. `caseless` applies to `co`, `sw` and `ew`. */
export type FilterParamOptions = LikeOptions;

/**
 * The format of the Ruby gem filter_param: `filter=name eq 'Ann' and not (born gt '1991-01-01')`.
 * As in SQL, a null matches neither a comparison nor its negation. Reading a faulty request throws
 * `FilterError`.
 *
 * @example
 * ```ts
 * import { filterParam } from '@filterspec/compat/filter-param';
 * import { defineResource, evaluate } from '@filterspec/core';
 *
 * const people = defineResource({ table: 'people', fields: { id: 'integer', name: 'string' } });
 * const rows = [{ id: 1, name: 'Ann' }, { id: 2, name: 'Bo' }];
 *
 * const query = "filter=name sw 'an' and not (id gt 5)";
 * const { data } = evaluate(rows, people, query, { format: filterParam() });
 * console.log(JSON.stringify(data)); // [{"id":1,"name":"Ann"}]
 * ```
 */
export function filterParam(options: FilterParamOptions = {}): Format {
  const like = likeOperators(options);
  return {
    name: 'filter_param',
    read(input, context) {
      const request = new Request(input, context, { own: { filter: 'filter' } });
      const conditions = request
        .values('filter')
        .map((source) =>
          parseSource<Expression | undefined>(parse, source, request.limits, { like }),
        );
      return request.finish({ filter: sqlFilter(request, conditions) });
    },
  };
}
