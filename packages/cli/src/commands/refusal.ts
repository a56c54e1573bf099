// Shows why a request was refused.

import { DEFAULT_LIMITS, FilterError, type FilterIssue } from '@filterspec/core';
import { inputPairs } from '@filterspec/core/backend';
import { toProblem } from '@filterspec/http';
import { EXIT } from '../failure.js';
import { formatIssue } from '../output/diagnostics.js';
import { inertJson, print } from '../output/text.js';

/**
 * Calls `run`. If it throws a `FilterError`, prints each issue under the part of `queryString` that
 * has it, and sets the exit code. Any other error is thrown on.
 */
export async function reportingRefusal(
  queryString: string,
  run: () => Promise<void> | void,
): Promise<void> {
  try {
    await run();
  } catch (error) {
    if (!(error instanceof FilterError)) {
      throw error;
    }
    const issues = error.errors.map((issue) => formatIssue(issue, sourceOf(issue, queryString)));
    process.stderr.write(`${issues.join('\n\n')}\n`);
    process.exitCode = EXIT.refused;
  }
}

/** The decoded value of the parameter that an issue is about. */
function sourceOf({ param, index = 0 }: FilterIssue, queryString: string): string | undefined {
  try {
    const pairs = inputPairs(queryString, (name) => name === param, DEFAULT_LIMITS);
    const value = pairs[index]?.[1];
    return value as string | undefined;
  } catch {
    // A value with bad percent-encoding, such as `%FF`, cannot be decoded and so is not shown.
    return undefined;
  }
}

/** Prints the body of a response. For a `FilterError` it prints the problem body, and throws on. */
export async function printJson(answer: Promise<unknown>): Promise<void> {
  try {
    print(inertJson(await answer));
  } catch (error) {
    if (error instanceof FilterError) {
      print(inertJson(toProblem(error)));
    }
    throw error;
  }
}
