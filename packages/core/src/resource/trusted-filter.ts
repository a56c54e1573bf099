import { TRUSTED_LIMITS } from '../limits.js';
import type { Filter } from '../syntax/ast.js';
import { readFilter } from '../syntax/parse.js';
import type { Guard, ScopeDefinition } from './definition.js';

/** The filter of a guard for one request. Throws a `TypeError` if the guard gives no filter. */
export function guardFilter(guard: Guard, context: unknown): Filter {
  return trustedFilter('guard', context, () =>
    typeof guard === 'function' ? guard(context) : guard,
  );
}

/**
 * The filter of a scope for one call. Throws a `TypeError`, which names the scope as `what`, if the
 * scope gives no filter.
 */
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

/**
 * Runs the application's `write`, and reads its result. What it throws passes through, since a
 * guard may refuse a request with an error of its own, such as a 403.
 */
function trustedFilter(what: string, context: unknown, write: () => unknown): Filter {
  let written: unknown;
  try {
    written = write();
  } catch (cause) {
    // This is how `({ user }) => …` fails when the call has no context.
    const lacksContext = context === undefined && cause instanceof TypeError;
    if (!lacksContext) {
      throw cause;
    }
    throw new TypeError(
      `The ${what} failed, and "options.context" was not given. ${cause.message}`,
      { cause },
    );
  }
  return readTrusted(what, written);
}

/**
 * Never throws a `FilterError`: the fault is the server's, and the message may name hidden fields.
 */
function readTrusted(what: string, input: unknown): Filter {
  if (typeof input === 'boolean') {
    return { op: input ? 'true' : 'false' };
  }
  if (input instanceof Promise) {
    throw new TypeError(`The ${what} is async. Await first, and pass it in "context".`);
  }
  let filter: Filter | null = null;
  try {
    if (input !== undefined) {
      filter = readFilter(input, what, TRUSTED_LIMITS);
    }
  } catch (cause) {
    throw new TypeError(`The ${what} is not a filter. ${(cause as Error).message}`, { cause });
  }
  // A guard that forgets to return must not pass every row.
  if (filter === null) {
    throw new TypeError(`The ${what} is empty. Give true to pass every row.`);
  }
  return filter;
}
