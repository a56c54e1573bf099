import { inspect, isDeepStrictEqual } from 'node:util';
import { FilterError, type FilterIssue } from '@filterspec/core';
import type { Backend, Request } from '../property/backend.js';
import { isDeclaredRefusal } from '../property/backend.js';
import { CONTEXT } from '../property/cases.js';
import { NOWS } from '../property/literals.js';
import type { Oracle } from '../property/oracle.js';
import type { Probe } from './targets.js';

export interface Verdict {
  /** Whether a database ran it. */
  readonly ran: boolean;
  readonly fault?: string;
}

const show = (value: unknown): string =>
  value instanceof Error
    ? `${value.message.slice(-300)}\n${value.stack?.slice(0, 2000)}`
    : inspect(value, { depth: 4, maxArrayLength: 3, breakLength: Infinity }).slice(0, 600);

const withoutRepeats = (name: string): string => name.replaceAll('[]', '');

/** The most code points that a span can cover in a parameter. */
function roomIn(input: Probe['input'], { param }: FilterIssue): number {
  // An undecodable value is reported as it was sent.
  if (
    typeof input === 'string' &&
    (input.startsWith('{') || /%(?![0-7][\da-f])|^[?/]/i.test(input))
  ) {
    return [...input].length;
  }
  const pairs = typeof input === 'string' ? [...new URLSearchParams(input)] : Object.entries(input);
  const values = pairs
    .filter(
      ([name]) => withoutRepeats(name) === withoutRepeats(param) || name.startsWith(`${param}[`),
    )
    .flatMap(([, value]) => [value, ...[value].flat()]);
  return Math.max(
    0,
    ...values.map(
      (value) => [...(typeof value === 'string' ? value : JSON.stringify(value))].length,
    ),
  );
}

function faultOf(error: unknown, { input }: Probe): string | undefined {
  if (!(error instanceof FilterError) || error.errors.length === 0) {
    return `It threw: ${show(error)}`;
  }
  const astray = error.errors.find((issue) => {
    const { start, end } = issue.span;
    return !(Number.isInteger(start) && start >= 0 && start <= end && end <= roomIn(input, issue));
  });
  return astray && `A span lies outside the input: ${JSON.stringify(astray)}`;
}

/** `nextBackend` is asked only for input that is accepted, or that only PostgreSQL can answer. */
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
    const needsPostgres =
      fault === undefined &&
      (error as FilterError).errors.every(({ message }) => /needs? PostgreSQL/.test(message));
    if (!needsPostgres) {
      return { ran: false, fault };
    }
  }
  const backend = nextBackend(expected === undefined);
  if (backend === undefined) {
    return { ran: false };
  }
  const actual: unknown = await backend.paginate(request).catch((error: unknown) => error);
  if (isDeclaredRefusal(backend, actual)) {
    return { ran: false, fault: faultOf(actual, probe) };
  }
  if (expected === undefined ? !(actual instanceof Error) : isDeepStrictEqual(actual, expected)) {
    return { ran: true };
  }
  return {
    ran: true,
    fault: `${backend.name} gave ${show(actual)}\nThe evaluator gave ${show(expected)}`,
  };
}
