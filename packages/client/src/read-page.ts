import { FilterError, type FilterIssue, type Page } from '@filterspec/core';
import { HttpError } from './http-error.js';

const BAD_REQUEST = 400;

/** The page in a response. Throws `FilterError` for a refusal, and `HttpError` for all else. */
export async function readPage<Body>(response: Response): Promise<Body> {
  const body = parseIfJson(await response.text());
  // `Object` makes a body of `null` safe to take apart.
  const { data, page, errors }: Partial<Page & FilterError> = Object(body);
  if (response.ok && Array.isArray(data) && page) {
    return body as Body;
  }
  if (response.status === BAD_REQUEST && areIssues(errors)) {
    throw new FilterError(errors);
  }
  throw new HttpError(response, body);
}

function parseIfJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** A gateway or a validator may also answer 400 with `errors`, but in a shape of its own. */
function areIssues(errors: unknown): errors is FilterIssue[] {
  return Array.isArray(errors) && errors.length > 0 && errors.every(isIssue);
}

function isIssue(issue: Partial<FilterIssue> | null): boolean {
  return typeof issue?.code === 'string' && issue.span !== undefined;
}
