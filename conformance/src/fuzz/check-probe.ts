import { inspect, isDeepStrictEqual } from 'node:util';
import { FilterError, type FilterIssue } from '@filterspec/core';
import type { Backend, Request } from '../property/backend.js';
import { isDeclaredRefusal } from '../property/backend.js';
import { CONTEXT } from '../property/cases.js';
import { NOWS } from '../property/literals.js';
import type { Oracle } from '../property/oracle.js';
import type { Probe } from './targets.js';

/** What came of one input. */
export interface Verdict {
  /** Whether a database ran it. */
  readonly ran: boolean;
  /** What went wrong, if anything did. */
  readonly fault?: string;
}

// A report keeps only so many characters. A driver's message can start with the whole statement.
const MESSAGE_LENGTH = 300;
const STACK_LENGTH = 2000;
const VALUE_LENGTH = 600;

/** An escape of anything but ASCII, which may not decode, or a path before the query string. */
const HARD_TO_DECODE = /%(?![0-7][\da-f])|^[?/]/i;

function show(value: unknown): string {
  if (value instanceof Error) {
    return `${value.message.slice(-MESSAGE_LENGTH)}\n${value.stack?.slice(0, STACK_LENGTH)}`;
  }
  const text = inspect(value, { depth: 4, maxArrayLength: 3, breakLength: Infinity });
  return text.slice(0, VALUE_LENGTH);
}

/** `filter[]` and `filter[0]` are both the parameter `filter`. */
function isNameOf(param: string, name: string): boolean {
  return name.replaceAll('[]', '') === param.replaceAll('[]', '') || name.startsWith(`${param}[`);
}

function countCodePoints(value: unknown): number {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return [...text].length;
}

function pairsIn(input: Probe['input']): [name: string, value: unknown][] {
  if (typeof input === 'string') {
    return [...new URLSearchParams(input)];
  }
  return Object.entries(input);
}

/** The most code points that a span can cover in a parameter. */
function roomIn(input: Probe['input'], param: string): number {
  // A value that does not decode, such as `%ff`, is reported as it was sent. For that, and for a
  // JSON body, the whole input is the bound.
  if (typeof input === 'string' && (input.startsWith('{') || HARD_TO_DECODE.test(input))) {
    return countCodePoints(input);
  }
  const values = pairsIn(input)
    .filter(([name]) => isNameOf(param, name))
    .map(([, value]) => value);
  // A span may point into a list as a whole, or into one of its items.
  const candidates = [...values, ...values.flat()];
  return Math.max(0, ...candidates.map(countCodePoints));
}

function pointsInto(input: Probe['input'], { span, param }: FilterIssue): boolean {
  const { start, end } = span;
  return Number.isInteger(start) && start >= 0 && start <= end && end <= roomIn(input, param);
}

/** What is wrong with a refusal, unless it is a `FilterError` that points into the input. */
function faultOf(error: unknown, { input }: Probe): string | undefined {
  if (!(error instanceof FilterError) || error.errors.length === 0) {
    return `It threw: ${show(error)}`;
  }
  const astray = error.errors.find((issue) => !pointsInto(input, issue));
  if (astray !== undefined) {
    return `A span lies outside the input: ${JSON.stringify(astray)}`;
  }
  return undefined;
}

function onlyNeedsPostgres({ errors }: FilterError): boolean {
  return errors.every(({ message }) => /needs? PostgreSQL/.test(message));
}

/** Without an answer from the evaluator, as for `search`, any response will do. */
function agrees(actual: unknown, expected: unknown): boolean {
  if (expected === undefined) {
    return !(actual instanceof Error);
  }
  return isDeepStrictEqual(actual, expected);
}

/**
 * Sends one input to the evaluator, and then to a backend, which must agree. `nextBackend` is asked
 * only for input that is accepted, or that only PostgreSQL can answer.
 */
export async function checkProbe(
  probe: Probe,
  oracle: Oracle,
  nextBackend: (needsPostgres: boolean) => Backend | undefined,
): Promise<Verdict> {
  // The backends hand `input` to their adapters as it is, so it can be an object too.
  const request = { ...probe, context: CONTEXT, now: NOWS[0], narrowed: false } as Request;
  let expected: unknown;
  try {
    expected = oracle.paginate(request);
  } catch (error) {
    const fault = faultOf(error, probe);
    if (fault !== undefined || !onlyNeedsPostgres(error as FilterError)) {
      return { ran: false, fault };
    }
  }
  const needsPostgres = expected === undefined;
  const backend = nextBackend(needsPostgres);
  if (backend === undefined) {
    return { ran: false };
  }
  const actual: unknown = await backend.paginate(request).catch((error: unknown) => error);
  if (isDeclaredRefusal(backend, actual)) {
    return { ran: false, fault: faultOf(actual, probe) };
  }
  if (agrees(actual, expected)) {
    return { ran: true };
  }
  return {
    ran: true,
    fault: `${backend.name} gave ${show(actual)}\nThe evaluator gave ${show(expected)}`,
  };
}
