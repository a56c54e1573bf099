import { isDeepStrictEqual } from 'node:util';
import type { Backend, Request } from './backend.js';
import { isDeclaredRefusal } from './backend.js';
import { type Case, keysOf, requestOf } from './cases.js';
import type { Oracle } from './oracle.js';

export interface Disagreement {
  readonly backend: Backend;
  readonly request: Request;
  readonly method: 'paginate' | 'attach';
  readonly expected: unknown;
  /** What the backend gave, or threw. */
  readonly actual: unknown;
}

interface Step {
  readonly request: Request;
  readonly method: Disagreement['method'];
  readonly expected: unknown;
}

const UNATTACHABLE = {
  select: undefined,
  include: undefined,
  facets: undefined,
  distinct: undefined,
};

function stepsOf(testCase: Case, oracle: Oracle): Step[] {
  const request = requestOf(testCase);
  const first = oracle.paginate(request);
  const steps: Step[] = [{ request, method: 'paginate', expected: first }];
  const follow = (
    direction: 'after' | 'before',
    cursor: string | null,
  ): typeof first | undefined => {
    if (cursor === null) {
      return undefined;
    }
    const next = requestOf(testCase, { [direction]: cursor, offset: undefined, facets: undefined });
    const expected = oracle.paginate(next);
    steps.push({ request: next, method: 'paginate', expected });
    return expected;
  };
  if (testCase.also === 'cursors') {
    follow('before', (follow('after', first.page.next) ?? first).page.prev);
  }
  if (testCase.also === 'attach' && testCase.query.aggregate === undefined) {
    const plain = requestOf(testCase, UNATTACHABLE);
    steps.push({
      request: plain,
      method: 'attach',
      expected: keysOf(testCase.resource, oracle.paginate(plain)),
    });
  }
  return steps;
}

/** Whole responses are compared: values, order, totals, facets and cursors. */
export async function checkCase(
  testCase: Case,
  oracle: Oracle,
  backends: readonly Backend[],
): Promise<{ disagreement: Disagreement | undefined; refusals: number }> {
  const steps = stepsOf(testCase, oracle);
  let refusals = 0;
  const check = async (backend: Backend): Promise<Disagreement | undefined> => {
    for (const step of steps) {
      if (backend[step.method] === undefined) {
        continue;
      }
      const actual: unknown = await backend[step.method]?.(step.request).catch(
        (error: unknown) => error,
      );
      if (isDeclaredRefusal(backend, actual)) {
        refusals++;
        break;
      }
      if (!isDeepStrictEqual(actual, step.expected)) {
        return { ...step, backend, actual };
      }
    }
    return undefined;
  };
  const results = await Promise.all(backends.map(check));
  return { disagreement: results.find((result) => result !== undefined), refusals };
}
