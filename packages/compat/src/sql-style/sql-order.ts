import type { SortTerm } from '@filterspec/core';
import { quote } from '@filterspec/core/backend';
import { errorAt, sliceToken, splitToken, type Token, trimToken } from '../common/origin.js';
import type { Request } from '../common/request.js';
import { qualify } from './qualify.js';

/** How a format writes one sort term. */
export interface SortSyntax {
  /**
   * Has the flag `d` and the group `name`, and perhaps the groups `descending` and `nullsFirst`.
   */
  readonly pattern: RegExp;
  /** A valid term, for the error message. */
  readonly example: string;
}

/** Reads one sort term. Throws `syntax` if it does not match the format's pattern. */
export function readSortTerm(request: Request, written: Token, syntax: SortSyntax): SortTerm {
  const term = trimToken(written);
  const match = syntax.pattern.exec(term.value);
  const nameRange = match?.indices?.groups?.name;
  if (nameRange === undefined) {
    const message = `${quote(term.value)} is not a sort term such as ${syntax.example}.`;
    throw errorAt(term.origin, 'syntax', message);
  }
  const name = sliceToken(term, ...nameRange);
  const path = qualify(request.resource, splitToken(name, '.'));
  const descending = match?.groups?.descending !== undefined;
  const nullsFirst = match?.groups?.nullsFirst !== undefined;
  return request.sortTerm({ path }, { descending, nullsFirst });
}
