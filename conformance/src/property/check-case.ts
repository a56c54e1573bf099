import { isDeepStrictEqual } from 'node:util';
import type { Page } from '@filterspec/core';
import { type Backend, isDeclaredRefusal, type Request } from './backend.js';
import { type Case, keysOf, requestOf } from './cases.js';
import type { Oracle } from './oracle.js';

/** An answer of a backend that is not the evaluator's. */
export interface Disagreement {
  readonly backend: Backend;
  readonly request: Request;
  readonly method: 'paginate' | 'attach';
  /** What the evaluator gave. */
  readonly expected: unknown;
  /** What the backend gave, or threw. */
  readonly actual: unknown;
}

interface Step {
  readonly request: Request;
  readonly method: Disagreement['method'];
  readonly expected: unknown;
}

/** Removes the parameters that shape a response, which the ORM's own query cannot do. */
const UNATTACHABLE = {
  select: undefined,
  include: undefined,
  facets: undefined,
  distinct: undefined,
};

/** How one backend did on a case. */
type Verdict = 'agreed' | 'refused' | Disagreement;

function stepsOf(testCase: Case, oracle: Oracle): Step[] {
  const request = requestOf(testCase);
  const firstPage = oracle.paginate(request);
  const steps: Step[] = [{ request, method: 'paginate', expected: firstPage }];
  if (testCase.also === 'cursors') {
    steps.push(...cursorSteps(testCase, firstPage, oracle));
  }
  if (testCase.also === 'attach' && testCase.query.aggregate === undefined) {
    const plain = requestOf(testCase, UNATTACHABLE);
    const expected = keysOf(testCase.resource, oracle.paginate(plain));
    steps.push({ request: plain, method: 'attach', expected });
  }
  return steps;
}

/** Goes one page forward if it can, and then one page back. */
function cursorSteps(testCase: Case, firstPage: Page, oracle: Oracle): Step[] {
  const stepTo = (direction: 'after' | 'before', cursor: string): Step & { expected: Page } => {
    const changes = { [direction]: cursor, offset: undefined, facets: undefined };
    const request = requestOf(testCase, changes);
    return { request, method: 'paginate', expected: oracle.paginate(request) };
  };
  const steps: Step[] = [];
  let current = firstPage.page;
  if (current.next !== null) {
    const forward = stepTo('after', current.next);
    steps.push(forward);
    current = forward.expected.page;
  }
  if (current.prev !== null) {
    steps.push(stepTo('before', current.prev));
  }
  return steps;
}

async function checkBackend(backend: Backend, steps: readonly Step[]): Promise<Verdict> {
  for (const step of steps) {
    const answer = backend[step.method]?.(step.request);
    if (answer === undefined) {
      continue;
    }
    const actual: unknown = await answer.catch((error: unknown) => error);
    if (isDeclaredRefusal(backend, actual)) {
      return 'refused';
    }
    if (!isDeepStrictEqual(actual, step.expected)) {
      return { ...step, backend, actual };
    }
  }
  return 'agreed';
}

/**
 * Compares whole responses with the evaluator's: values, order, totals, facets and cursors. Gives
 * the first backend's disagreement, and the number of backends that refused for a declared gap.
 */
export async function checkCase(
  testCase: Case,
  oracle: Oracle,
  backends: readonly Backend[],
): Promise<{ disagreement: Disagreement | undefined; refusals: number }> {
  const steps = stepsOf(testCase, oracle);
  const verdicts = await Promise.all(backends.map((backend) => checkBackend(backend, steps)));
  return {
    disagreement: verdicts.find((verdict) => typeof verdict === 'object'),
    refusals: verdicts.filter((verdict) => verdict === 'refused').length,
  };
}
