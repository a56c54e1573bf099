import type { FilterError, FilterIssue } from '@filterspec/core';

export const PROBLEM_TYPE = 'application/problem+json';

/** The RFC 9457 body of a refused request. */
export interface Problem {
  readonly type: string;
  readonly title: string;
  readonly status: 400;
  readonly detail: string;
  readonly errors: readonly FilterIssue[];
}

export function toProblem({ message, errors }: FilterError): Problem {
  // RFC 9457 wants the status phrase as the title of "about:blank". Programs tell faults apart by their `code`.
  return { type: 'about:blank', title: 'Bad Request', status: 400, detail: message, errors };
}
