import type { SortTerm } from '@filterspec/core';
import { quote } from '@filterspec/core/backend';
import { errorAt, sliceToken, splitToken, type Token, trimToken } from '../common/origin.js';
import type { Request } from '../common/request.js';
import { qualify } from './qualify.js';

/** Reads one sort term by a pattern with the groups `name`, `descending` and `nullsFirst`. */
export function readSortTerm(
  request: Request,
  written: Token,
  pattern: RegExp,
  example: string,
): SortTerm {
  const term = trimToken(written);
  const match = pattern.exec(term.value);
  const range = match?.indices?.groups?.name;
  if (range === undefined) {
    throw errorAt(
      term.origin,
      'syntax',
      `${quote(term.value)} is not a sort term such as ${example}.`,
    );
  }
  const { descending, nullsFirst } = match?.groups ?? {};
  const path = qualify(request.resource, splitToken(sliceToken(term, ...range), '.'));
  return request.sortTerm({ path }, descending !== undefined, nullsFirst !== undefined);
}
