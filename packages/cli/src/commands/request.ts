// From a command's arguments to a request, and from its refusal to carets.
import type { FormatName } from '@filterspec/compat';
import { DEFAULT_LIMITS, FilterError, type FilterIssue, type Resource } from '@filterspec/core';
import { inputPairs, PARAMS, type Param } from '@filterspec/core/backend';
import type { Database } from '../database/open.js';
import { EXIT, Failure } from '../failure.js';
import { formatQueryString } from '../formats.js';
import { formatIssue } from '../output/diagnostics.js';
import { note } from '../output/text.js';
import { unknownName } from '../schema/names.js';

export type RequestOptions = { readonly [Name in Exclude<Param, 'filter' | 'q'>]?: readonly string[] | true } & {
  readonly search?: readonly string[];
  readonly format?: FormatName;
};

export function queryStringOf(filter: string, options: RequestOptions): string {
  const flags = new URLSearchParams();
  if (options.format === undefined) flags.append('filter', filter);
  for (const param of PARAMS) {
    const values = param === 'filter' ? [] : options[param === 'q' ? 'search' : param];
    for (const value of [values ?? []].flat()) flags.append(param, String(value));
  }
  return options.format === undefined ? `?${flags}` : `${formatQueryString(options.format, filter)}&${flags}`;
}

/** Also says which of the table's columns are left out. */
export function resourceNamed({ resources, omissions }: Database, table: string): Resource {
  const resource = resources.get(table);
  const messages = omissions.filter((omission) => omission.table === table).map(({ message }) => message);
  if (resource === undefined) {
    throw messages[0] === undefined ? unknownName('table', table, resources.keys()) : new Failure(messages[0]);
  }
  for (const message of messages) note(message);
  return resource;
}

/** Runs a request, and shows each fault in it under the text that has it. */
export async function diagnosing(queryString: string, run: () => Promise<void> | void): Promise<void> {
  try {
    await run();
  } catch (error) {
    if (!(error instanceof FilterError)) throw error;
    const issues = error.errors.map((issue) => formatIssue(issue, sourceOf(issue, queryString)));
    process.stderr.write(`${issues.join('\n\n')}\n`);
    process.exitCode = EXIT.refused;
  }
}

function sourceOf({ param, index = 0 }: FilterIssue, queryString: string): string | undefined {
  try {
    return inputPairs(queryString, (name) => name === param, DEFAULT_LIMITS)[index]?.[1] as string | undefined;
  } catch {
    // The fault is in the value's own encoding.
    return undefined;
  }
}
