// Shows why a request was refused.

import { DEFAULT_LIMITS, FilterError, type FilterIssue } from '@filterspec/core';
import { inputPairs } from '@filterspec/core/backend';
import { toProblem } from '@filterspec/http';
import { EXIT } from '../failure.js';
import { formatIssue } from '../output/diagnostics.js';
import { inertJson, print } from '../output/text.js';

/** Runs a request, and shows each fault in it under the text that has it. */
export async function diagnosing(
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

function sourceOf({ param, index = 0 }: FilterIssue, queryString: string): string | undefined {
  try {
    return inputPairs(queryString, (name) => name === param, DEFAULT_LIMITS)[index]?.[1] as
      | string
      | undefined;
  } catch {
    // The fault is in the value's own encoding.
    return undefined;
  }
}

/** Prints the body of a response, whether it is a result or a problem. */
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
