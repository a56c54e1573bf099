import { FilterError, type Format, type QueryInput, type Resource } from '@filterspec/core';
import { filterError, spanOf } from '@filterspec/core/backend';
import { paginate } from '@filterspec/knex';
import type { Knex } from 'knex';
import { rowsOf } from '../database/connect.js';
import { isTimeout, isUnavailable, reasonOf } from '../database/faults.js';

/** Gives a response body. Rejects with a `FilterError` or a `ServerFault`. */
export type Answer = (table: string, input: QueryInput) => Promise<unknown>;

/** A failure that is not the request's. Its message is for the log alone. */
export class ServerFault extends Error {
  constructor(
    readonly status: 500 | 503,
    reason: string,
  ) {
    super(reason);
  }
}

export function tookTooLong(seconds: number): FilterError {
  const message = `The query ran for more than ${seconds} s. Make it simpler, or narrow it by an indexed field.`;
  return filterError('limit_exceeded', message, { param: 'filter', span: spanOf('') });
}

export function answerFrom(
  db: Knex,
  resources: ReadonlyMap<string, Resource>,
  format: Format<unknown> | undefined,
  timeout: number,
): Answer {
  return async (table, input) => {
    try {
      return await paginate(rowsOf(db, table), resources.get(table) as Resource, input, { format });
    } catch (error) {
      if (error instanceof FilterError) {
        throw error;
      }
      if (isTimeout(error)) {
        throw tookTooLong(timeout);
      }
      throw new ServerFault(isUnavailable(error) ? 503 : 500, reasonOf(error));
    }
  };
}
