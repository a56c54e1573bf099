import type { Format } from '@filterspec/core';
import { parseSource } from '../common/parse.js';
import { Request } from '../common/request.js';
import { sqlFilter } from '../sql-style/sql-filter.js';
import { parse } from './parser.generated.js';

/**
 * The format of the Ruby gem whereable: `filter=born_on < '1967-01-01' and role in (admin, staff)`.
 * As in SQL, a null matches no comparison. Reading a faulty request throws `FilterError`.
 *
 * @example
 * ```ts
 * import { whereable } from '@filterspec/compat/whereable';
 * import { defineResource, evaluate } from '@filterspec/core';
 *
 * const people = defineResource({ table: 'people', fields: { id: 'integer', name: 'string' } });
 * const rows = [{ id: 1, name: 'Ann' }, { id: 2, name: 'Bo' }];
 *
 * const query = 'filter=name in (Ann, Cy) and id < 5';
 * const { data } = evaluate(rows, people, query, { format: whereable() });
 * console.log(JSON.stringify(data)); // [{"id":1,"name":"Ann"}]
 * ```
 */
export function whereable(): Format {
  return {
    name: 'whereable',
    read(input, context) {
      const request = new Request(input, context, { own: { filter: 'filter' } });
      const conditions = request
        .values('filter')
        .map((source) => parseSource(parse, source, request.limits));
      return request.finish({ filter: sqlFilter(request, conditions) });
    },
  };
}
