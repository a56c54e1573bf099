import { isDeepStrictEqual } from 'node:util';
import { FilterError, type Page } from '@filterspec/core';
import type { Backend, Request } from '../property/backend.js';
import type { Oracle } from '../property/oracle.js';

/** The refusals that spec/engines.md lists, each with the backends that may give it. */
const STATED_GAPS: readonly (readonly [backends: RegExp, message: RegExp])[] = [
  [/sqlite|mysql/, /needs? PostgreSQL/],
  [/sequelize\/sqlite/, /needs the better-sqlite3 driver/],
  [/sqlite/, /too long for SQLite/],
  [/mysql/, /MySQL and MariaDB/],
  [/./, /too many different letters/],
];

function isRefusal(error: unknown, isStated: (message: string) => boolean): boolean {
  return (
    error instanceof FilterError &&
    error.errors.every(({ code, message }) => code === 'unsupported' && isStated(message))
  );
}

export interface Answers {
  /** The names of the backends that ran the request. */
  readonly ran: readonly string[];
  readonly faults: readonly string[];
}

/** Each backend must give the evaluator's response, or refuse for a stated reason. */
export async function checkEverywhere(
  request: Request,
  oracle: Oracle,
  backends: readonly Backend[],
): Promise<Answers> {
  let expected: Page | undefined;
  try {
    expected = oracle.paginate(request);
  } catch (error) {
    if (!isRefusal(error, (message) => /needs? PostgreSQL/.test(message))) {
      throw error;
    }
  }
  const ran: string[] = [];
  const faults: string[] = [];
  const check = async ({ name, paginate }: Backend): Promise<void> => {
    const actual: unknown = await paginate(request).catch((error: unknown) => error);
    if (
      isRefusal(actual, (message) =>
        STATED_GAPS.some(([where, gap]) => where.test(name) && gap.test(message)),
      )
    ) {
      return;
    }
    ran.push(name);
    // A driver's message can start with the whole statement.
    if (actual instanceof Error) {
      faults.push(`${name} threw: …${actual.message.slice(-200)}`);
    } else if (expected !== undefined && !isDeepStrictEqual(actual, expected)) {
      faults.push(`${name} gave another response.`);
    }
  };
  await Promise.all(backends.map(check));
  return { ran, faults };
}
