import type { FilterError, FilterIssue } from '@filterspec/core';

/** The media type of an RFC 9457 problem. */
export const PROBLEM_TYPE = 'application/problem+json';

/** The RFC 9457 body of a refused request. */
export interface Problem {
  /** Always `about:blank`. Programs tell faults apart by the `code` of each of `errors`. */
  readonly type: string;
  /** Always `Bad Request`: with `about:blank`, RFC 9457 asks for the status phrase. */
  readonly title: string;
  /** The response's HTTP status. */
  readonly status: 400;
  /** The error's message, for people. */
  readonly detail: string;
  /** Each fault, with its code and its place in the request. */
  readonly errors: readonly FilterIssue[];
}

/** The body of a 400 for a `FilterError`. Send it as `application/problem+json`. */
export function toProblem({ message, errors }: FilterError): Problem {
  return { type: 'about:blank', title: 'Bad Request', status: 400, detail: message, errors };
}
