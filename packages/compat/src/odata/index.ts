import type { Format, Operand, SortTerm } from '@filterspec/core';
import { wholeOf } from '../common/origin.js';
import { parseSource } from '../common/parse.js';
import { type Parameters, Request } from '../common/request.js';
import { resolve } from '../common/resolve.js';
import { conditionOf } from './condition.js';
import { parse } from './parser.generated.js';
import { referenceOf, unsupported } from './reference.js';
import type { Node, OrderItem } from './syntax.js';

const PARAMETERS: Parameters = {
  own: {
    filter: 'filter',
    orderby: 'sort',
    top: 'limit',
    skip: 'offset',
    count: 'count',
    select: 'select',
    format: 'select',
    apply: null,
    compute: null,
    expand: null,
    schemaversion: null,
    search: null,
  },
  // Since 4.01, an option's name may be in any case and lack its `$`.
  normalise: (name) => name.replace(/^\$/, '').toLowerCase(),
  reserved: '$',
};

/** Reads `$filter=Tracks/any(t: t/Price gt 1)&$orderby=Title desc&$top=5`: the URL conventions of OData 4.01. */
export function odata(): Format {
  return {
    name: 'odata',
    read(input, context) {
      const request = new Request(input, context, PARAMETERS);
      const parsed = <T>(name: string, startRule: string): T | undefined => {
        const source = request.one(name);
        return source && parseSource<T>(parse, source, request.limits, { startRule });
      };
      const format = request.one('format');
      if (format && !/^(?:application\/)?json$/i.test(format.text)) {
        throw unsupported(wholeOf(format).origin, 'A "$format" other than json');
      }
      const filter = parsed<Node>('filter', 'Filter');
      return request.finish({
        filter: request.filter(filter && conditionOf(filter)),
        sort: parsed<OrderItem[]>('orderby', 'OrderBy')?.map((item) => sortTermOf(request, item)),
        limit: request.wholeNumber('top'),
        offset: request.wholeNumber('skip'),
        count: request.flag('count'),
        select: selectionOf(request, parsed<Node[]>('select', 'Select') ?? []),
      });
    },
  };
}

/** Null is less than any value. */
function sortTermOf(request: Request, { by, descending }: OrderItem): SortTerm {
  if (by.type !== 'member') {
    throw unsupported(by.origin, 'Ordering by anything but a property or a count');
  }
  const reference = referenceOf(by.path);
  const isNullable = !reference.counted && resolve(request.scope, reference.path).nullable;
  return request.sortTerm(reference, descending, !descending && isNullable);
}

function selectionOf(request: Request, items: readonly Node[]): Operand[] {
  const named = items
    .filter((item) => item.type !== 'star')
    .map((item) => {
      const reference = item.type === 'member' ? referenceOf(item.path) : undefined;
      if (reference === undefined || reference.counted) {
        throw unsupported(item.origin, 'Selecting anything but a property');
      }
      return request.operand(reference.path);
    });
  if (named.length === items.length || named.length === 0) {
    return named;
  }
  const fields = [...request.resource.fields.values()].filter(
    ({ hidden, selectable }) => !hidden && selectable,
  );
  return [...fields.map(({ name }) => [name]), ...named];
}
