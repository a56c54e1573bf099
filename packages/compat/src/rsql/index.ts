import type { Format } from '@filterspec/core';
import { junction } from '../common/expression.js';
import { parseSource } from '../common/parse.js';
import { Request } from '../common/request.js';
import { compare } from './compare.js';
import { parse } from './parser.generated.js';

/** Reads `filter=name==An*;(age=gt=30,role=in=(admin,staff))`: RSQL, and so most of FIQL. */
export function rsql(): Format {
  return {
    name: 'rsql',
    read(input, context) {
      const request = new Request(input, context, { own: { filter: 'filter' } });
      const actions = { compare: compare.bind(undefined, request.scope) };
      const conditions = request
        .all('filter')
        .map((source) => parseSource(parse, source, request.limits, actions));
      return request.finish({ filter: request.filter(junction('and', conditions)) });
    },
  };
}
