import type { Filter, Operand, SortTerm } from '../syntax/ast.js';
import { printFilter, printOperand, printSort } from '../syntax/print.js';
import type { Query } from './query.js';

/** The canonical text of each parameter, not yet encoded for a URL. */
export function printQuery(query: Query): Record<string, string> {
  const params: Record<string, string> = {};
  for (const [param, value] of Object.entries(query)) {
    if (value === undefined) {
      continue;
    }
    if (param === 'sort') {
      params[param] = printSort(value as SortTerm[]);
    } else if (Array.isArray(value)) {
      params[param] = (value as Operand[]).map(printOperand).join(',');
    } else {
      params[param] = typeof value === 'object' ? printFilter(value as Filter) : String(value);
    }
  }
  return params;
}
