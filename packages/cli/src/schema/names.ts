import { nearest, quote } from '@filterspec/core/backend';
import { Failure } from '../failure.js';

export function unknownName(
  kind: string,
  name: string,
  known: Iterable<string>,
  owner?: string,
): Failure {
  const close = nearest(name, known).map(quote).join(' or ');
  const where = owner === undefined ? '' : ` in ${quote(owner)}`;
  return new Failure(
    `There is no ${kind} ${quote(name)}${where}.${close && ` Did you mean ${close}?`}`,
  );
}

/** A misspelt name would otherwise hide or expose the wrong thing in silence. */
export function checkNames(
  kind: string,
  names: readonly string[],
  known: readonly string[],
  owner?: string,
): void {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw unknownName(kind, unknown, known, owner);
  }
}
