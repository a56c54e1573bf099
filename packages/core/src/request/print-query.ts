import type { Filter, Operand, SortTerm } from '../syntax/ast.js';
import { printFilter, printOperand, printSort } from '../syntax/print.js';
import type { Query } from './query.js';

/**
 * Gives the canonical text of each parameter of a query. The texts are not yet encoded for a URL,
 * so pass them through `URLSearchParams`.
 *
 * @example
 * ```ts
 * import { parseQuery, printQuery } from '@filterspec/core';
 *
 * const params = printQuery({ ...parseQuery('filter=price>5'), limit: 10 });
 * console.log(params); // { filter: 'price gt 5', limit: '10' }
 * console.log(new URLSearchParams(params).toString()); // filter=price+gt+5&limit=10
 * ```
 */
export function printQuery(query: Query): Record<string, string> {
  const params: Record<string, string> = {};
  for (const [param, value] of Object.entries(query)) {
    if (value !== undefined) {
      params[param] = printParam(param, value);
    }
  }
  return params;
}

function printParam(param: string, value: unknown): string {
  if (param === 'sort') {
    return printSort(value as SortTerm[]);
  }
  if (Array.isArray(value)) {
    return (value as Operand[]).map(printOperand).join(',');
  }
  if (typeof value === 'object') {
    return printFilter(value as Filter);
  }
  return String(value);
}
