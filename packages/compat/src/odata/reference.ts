import { quote } from '@filterspec/core/backend';
import type { Reference } from '../common/expression.js';
import { errorAt, type Origin, type Token } from '../common/origin.js';

/**
 * Reads a property path, such as `Album/Title` or `Tracks/$count`. Inside `any` or `all` it must
 * start at `variable`, the innermost one's, since a native quantifier cannot see the outer row.
 */
export function referenceOf(written: readonly Token[], variable?: string): Reference {
  const first = written[0] as Token;
  if (variable !== undefined && first.value !== variable) {
    const what = `Inside "any" and "all", a path that does not start at ${quote(variable)}`;
    throw unsupported(first.origin, what);
  }

  const path = [...written];
  const counted = path.length > 1 && path.at(-1)?.value === '$count';
  if (counted) {
    path.pop();
  }
  // `$it` is the current row, so `$it/Name` is `Name`.
  const startsAtIt = first.value === '$it' && path.length > 1;
  if (variable !== undefined || startsAtIt) {
    path.shift();
  }

  for (const { value, origin } of path) {
    if (value.startsWith('$')) {
      throw unsupported(origin, `Here, ${quote(value)}`);
    }
    if (value.includes('.')) {
      throw unsupported(origin, `The type cast ${quote(value)}`);
    }
  }
  return { path, counted };
}

/** The error for valid OData that has no translation. `what` is the subject of its sentence. */
export function unsupported(origin: Origin, what: string): Error {
  return errorAt(origin, 'unsupported', `${what} is not supported.`);
}
