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

/** How much of the end of a driver's message is shown. It can start with the whole statement. */
const MESSAGE_LENGTH = 200;

function isRefusal(error: unknown, isStated: (message: string) => boolean): boolean {
  return (
    error instanceof FilterError &&
    error.errors.every(({ code, message }) => code === 'unsupported' && isStated(message))
  );
}

function isStatedGap(backendName: string, message: string): boolean {
  return STATED_GAPS.some(([backends, gap]) => backends.test(backendName) && gap.test(message));
}

/** The evaluator's response, or undefined for a request that only PostgreSQL can answer. */
function expectedResponse(request: Request, oracle: Oracle): Page | undefined {
  try {
    return oracle.paginate(request);
  } catch (error) {
    if (isRefusal(error, (message) => /needs? PostgreSQL/.test(message))) {
      return undefined;
    }
    throw error;
  }
}

/** What the backends made of one request. */
export interface Answers {
  /** The names of the backends that ran the request. */
  readonly ran: readonly string[];
  /** A line for each backend that threw or gave another response. */
  readonly faults: readonly string[];
}

/** Each backend must give the evaluator's response, or refuse for a stated reason. */
export async function checkEverywhere(
  request: Request,
  oracle: Oracle,
  backends: readonly Backend[],
): Promise<Answers> {
  const expected = expectedResponse(request, oracle);
  const ran: string[] = [];
  const faults: string[] = [];
  const check = async ({ name, paginate }: Backend): Promise<void> => {
    const actual: unknown = await paginate(request).catch((error: unknown) => error);
    if (isRefusal(actual, (message) => isStatedGap(name, message))) {
      return;
    }
    ran.push(name);
    if (actual instanceof Error) {
      faults.push(`${name} threw: …${actual.message.slice(-MESSAGE_LENGTH)}`);
    } else if (expected !== undefined && !isDeepStrictEqual(actual, expected)) {
      faults.push(`${name} gave another response.`);
    }
  };
  await Promise.all(backends.map(check));
  return { ran, faults };
}
