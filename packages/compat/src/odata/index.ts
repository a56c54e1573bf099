import type { Filter, Format, Operand, SortTerm } from '@filterspec/core';
import { wholeOf } from '../common/origin.js';
import type { Parameters } from '../common/parameters.js';
import { parseSource } from '../common/parse.js';
import { Request } from '../common/request.js';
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
    format: 'none',
    apply: null,
    compute: null,
    expand: null,
    schemaversion: null,
    search: null,
  },
  // Since OData 4.01, an option's name may be in any case and lack its `$`.
  normalise: (name) => name.replace(/^\$/, '').toLowerCase(),
  reserved: '$',
};

const JSON_FORMAT = /^(?:application\/)?json$/i;

/**
 * The URL conventions of OData 4.01: `$filter=Tracks/any(t: t/Price gt 1)&$orderby=Title desc`,
 * with `$top`, `$skip`, `$count` and `$select`. Reading a faulty request throws `FilterError`. Its
 * code is `unsupported` for OData that has no translation, such as `$expand` or arithmetic.
 *
 * @example
 * ```ts
 * import { odata } from '@filterspec/compat/odata';
 * import { defineResource, evaluate } from '@filterspec/core';
 *
 * const people = defineResource({ table: 'people', fields: { id: 'integer', name: 'string' } });
 * const rows = [{ id: 1, name: 'Ann' }, { id: 2, name: 'Bo' }];
 *
 * const query = "$filter=startswith(name,'A')&$orderby=name desc&$top=5";
 * const { data } = evaluate(rows, people, query, { format: odata() });
 * console.log(JSON.stringify(data)); // [{"id":1,"name":"Ann"}]
 * ```
 */
export function odata(): Format {
  return {
    name: 'odata',
    read(input, context) {
      const request = new Request(input, context, PARAMETERS);
      checkFormat(request);
      return request.finish({
        filter: filterOf(request),
        sort: sortOf(request),
        limit: request.wholeNumber('top'),
        offset: request.wholeNumber('skip'),
        count: request.flag('count'),
        select: selectionOf(request),
      });
    },
  };
}

function parseOption<T>(request: Request, name: string, startRule: string): T | undefined {
  const source = request.value(name);
  if (source === undefined) {
    return undefined;
  }
  return parseSource<T>(parse, source, request.limits, { startRule });
}

function checkFormat(request: Request): void {
  const format = request.value('format');
  if (format !== undefined && !JSON_FORMAT.test(format.text)) {
    throw unsupported(wholeOf(format).origin, 'A "$format" other than json');
  }
}

function filterOf(request: Request): Filter | undefined {
  const node = parseOption<Node>(request, 'filter', 'Filter');
  if (node === undefined) {
    return undefined;
  }
  return request.filter(conditionOf(node));
}

function sortOf(request: Request): SortTerm[] {
  const items = parseOption<OrderItem[]>(request, 'orderby', 'OrderBy') ?? [];
  return items.map((item) => sortTermOf(request, item));
}

function sortTermOf(request: Request, { by, descending }: OrderItem): SortTerm {
  if (by.type !== 'member') {
    throw unsupported(by.origin, 'Ordering by anything but a property or a count');
  }
  const reference = referenceOf(by.path);
  // OData sorts null below every value. Natively, nulls come last in both directions.
  const isNullable = !reference.counted && resolve(request.scope, reference.path).nullable;
  return request.sortTerm(reference, { descending, nullsFirst: isNullable && !descending });
}

function selectionOf(request: Request): Operand[] {
  const items = parseOption<Node[]>(request, 'select', 'Select') ?? [];
  const named = items
    .filter((item) => item.type !== 'star')
    .map((item) => selectedProperty(request, item));
  // `*` alone is the default selection. In `*,Album` the fields that it stands for must be listed.
  const hasStar = named.length < items.length;
  if (!hasStar || named.length === 0) {
    return named;
  }
  const everyField = [...request.resource.fields.values()]
    .filter(({ hidden, selectable }) => !hidden && selectable)
    .map(({ name }) => [name]);
  return [...everyField, ...named];
}

function selectedProperty(request: Request, item: Node): Operand {
  const reference = item.type === 'member' ? referenceOf(item.path) : undefined;
  if (reference === undefined || reference.counted) {
    throw unsupported(item.origin, 'Selecting anything but a property');
  }
  return request.operand(reference.path);
}
