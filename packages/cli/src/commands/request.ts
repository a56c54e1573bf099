// From a command's arguments to a request.

import type { FormatName } from '@filterspec/compat';
import type { Format, Resource } from '@filterspec/core';
import { PARAMS, type Param } from '@filterspec/core/backend';
import type { Knex } from 'knex';
import { rowsOf } from '../database/connect.js';
import type { Database } from '../database/open.js';
import { type DatabaseOptions, withDatabase } from '../database/open.js';
import { Failure } from '../failure.js';
import { formatQueryString, loadFormat } from '../formats.js';
import { note } from '../output/text.js';
import { unknownName } from '../schema/names.js';
import { diagnosing } from './refusal.js';

export type RequestOptions = {
  readonly [Name in Exclude<Param, 'filter' | 'q'>]?: readonly string[] | true;
} & {
  readonly search?: readonly string[];
  readonly format?: FormatName;
  readonly json?: true;
} & DatabaseOptions;

/** What `query` and `explain` are given. */
export type RequestArguments = [
  location: string,
  table: string,
  filter: string,
  options: RequestOptions,
];

export interface Request {
  readonly source: Knex.QueryBuilder;
  readonly resource: Resource;
  readonly input: string;
  readonly format: Format<unknown> | undefined;
  readonly json: boolean;
}

export async function withRequest(
  [location, table, filter, options]: RequestArguments,
  run: (request: Request) => Promise<void>,
): Promise<void> {
  const format = await loadFormat(options.format);
  const input = queryStringOf(filter, options);
  await withDatabase(location, options, (database) => {
    const [source, resource] = [rowsOf(database.db, table), resourceNamed(database, table)];
    return diagnosing(input, () =>
      run({ source, resource, input, format, json: options.json === true }),
    );
  });
}

function queryStringOf(filter: string, options: RequestOptions): string {
  const flags = new URLSearchParams();
  if (options.format === undefined) {
    flags.append('filter', filter);
  }
  for (const param of PARAMS) {
    const values = param === 'filter' ? [] : options[param === 'q' ? 'search' : param];
    for (const value of [values ?? []].flat()) {
      flags.append(param, String(value));
    }
  }
  return options.format === undefined
    ? `?${flags}`
    : `${formatQueryString(options.format, filter)}&${flags}`;
}

/** Also says which of the table's columns are left out. */
export function resourceNamed({ resources, omissions }: Database, table: string): Resource {
  const resource = resources.get(table);
  const messages = omissions
    .filter((omission) => omission.table === table)
    .map(({ message }) => message);
  if (resource === undefined) {
    throw messages[0] === undefined
      ? unknownName('table', table, resources.keys())
      : new Failure(messages[0]);
  }
  for (const message of messages) {
    note(message);
  }
  return resource;
}
