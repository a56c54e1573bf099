import { TRUSTED_LIMITS } from '../limits.js';
import type { Filter } from '../syntax/ast.js';
import { readFilter } from '../syntax/parse.js';
import type { Guard } from './definition.js';

/** Never throws a `FilterError`: the fault is the server's, and the message may name hidden fields. */
export function trustedFilter(input: unknown, what: string): Filter {
  if (typeof input === 'boolean') return { op: input ? 'true' : 'false' };
  let filter: Filter | null;
  try {
    filter = readFilter(input, what, TRUSTED_LIMITS);
  } catch (cause) {
    throw new TypeError(`The ${what} is not a filter. ${(cause as Error).message}`, { cause });
  }
  if (filter === null) throw new TypeError(`The ${what} is empty. Give true to pass every row.`);
  return filter;
}

export function guardFilter(guard: Guard, context: unknown): Filter {
  return trustedFilter(typeof guard === 'function' ? guard(context) : guard, 'guard');
}
