import { TRUSTED_LIMITS } from '../limits.js';
import type { Filter } from '../syntax/ast.js';
import { readFilter } from '../syntax/parse.js';
import type { Guard, ScopeDefinition } from './definition.js';

export function guardFilter(guard: Guard, context: unknown): Filter {
  return trustedFilter('guard', context, () =>
    typeof guard === 'function' ? guard(context) : guard,
  );
}

export function scopeFilter(
  what: string,
  filter: ScopeDefinition['filter'],
  args: unknown,
  context: unknown,
): Filter {
  return trustedFilter(what, context, () =>
    typeof filter === 'function' ? filter(args, context) : filter,
  );
}

/** What the application throws passes through, as it may be its own way of refusing a request. */
function trustedFilter(what: string, context: unknown, write: () => unknown): Filter {
  let written: unknown;
  try {
    written = write();
  } catch (cause) {
    if (context !== undefined || !(cause instanceof TypeError)) {
      throw cause;
    }
    throw new TypeError(
      `The ${what} failed, and "options.context" was not given. ${cause.message}`,
      { cause },
    );
  }
  return readTrusted(what, written);
}

/** Never throws a `FilterError`: the fault is the server's, and the message may name hidden fields. */
function readTrusted(what: string, input: unknown): Filter {
  if (typeof input === 'boolean') {
    return { op: input ? 'true' : 'false' };
  }
  if (input instanceof Promise) {
    throw new TypeError(`The ${what} is async. Await first, and pass it in "context".`);
  }
  let filter: Filter | null;
  try {
    filter = input === undefined ? null : readFilter(input, what, TRUSTED_LIMITS);
  } catch (cause) {
    throw new TypeError(`The ${what} is not a filter. ${(cause as Error).message}`, { cause });
  }
  if (filter === null) {
    throw new TypeError(`The ${what} is empty. Give true to pass every row.`);
  }
  return filter;
}
