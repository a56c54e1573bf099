import type { Format } from '@filterspec/core';
import { junction } from '../common/expression.js';
import { parseSource } from '../common/parse.js';
import { Request } from '../common/request.js';
import { compare } from './compare.js';
import { parse } from './parser.generated.js';

/**
 * RSQL, and so most of FIQL: `filter=name==An*;(age=gt=30,role=in=(admin,staff))`. Sorting and
 * paging use the native parameters. Reading a faulty request throws `FilterError`.
 *
 * @example
 * ```ts
 * import { rsql } from '@filterspec/compat/rsql';
 * import { defineResource, evaluate } from '@filterspec/core';
 *
 * const people = defineResource({ table: 'people', fields: { id: 'integer', name: 'string' } });
 * const rows = [{ id: 1, name: 'Ann' }, { id: 2, name: 'Bo' }];
 *
 * const query = 'filter=name==A*;id=lt=5';
 * const { data } = evaluate(rows, people, query, { format: rsql() });
 * console.log(JSON.stringify(data)); // [{"id":1,"name":"Ann"}]
 * ```
 */
export function rsql(): Format {
  return {
    name: 'rsql',
    read(input, context) {
      const request = new Request(input, context, { own: { filter: 'filter' } });
      const actions = { compare: compare.bind(undefined, request.scope) };
      const conditions = request
        .values('filter')
        .map((source) => parseSource(parse, source, request.limits, actions));
      return request.finish({ filter: request.filter(junction('and', conditions)) });
    },
  };
}
