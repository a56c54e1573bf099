import { quote } from '@filterspec/core/backend';
import type { Reference } from '../common/expression.js';
import { errorAt, type Origin, type Token } from '../common/origin.js';

/** Reads a property path. Inside `any` or `all`, it must start at the innermost `variable`. */
export function referenceOf(written: readonly Token[], variable?: string): Reference {
  const first = written[0] as Token;
  if (variable !== undefined && first.value !== variable) {
    throw unsupported(
      first.origin,
      `Inside "any" and "all", a path that does not start at ${quote(variable)}`,
    );
  }
  const counted = written.length > 1 && written.at(-1)?.value === '$count';
  const isPrefixed =
    variable !== undefined || (first.value === '$it' && written.length > (counted ? 2 : 1));
  const path = written.slice(isPrefixed ? 1 : 0, counted ? -1 : undefined);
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

export function unsupported(origin: Origin, what: string): Error {
  return errorAt(origin, 'unsupported', `${what} is not supported.`);
}
