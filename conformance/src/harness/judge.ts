import { isDeepStrictEqual } from 'node:util';
import type { FilterIssue, Page } from '@filterspec/core';
import { schemaFault } from '../vectors/index.js';
import type { Expectation, ExpectedError } from '../vectors/vector.js';
import type { Reply } from './implementation.js';

/** `actual`, with only the members that `expected` has. */
function pick(actual: object, expected: object): Record<string, unknown> {
  return Object.fromEntries(Object.keys(expected).map((key) => [key, Reflect.get(actual, key)]));
}

/** The spec fixes the order of errors only within a parameter, and this sort is stable. */
function byParam<Issue extends { readonly param?: string }>(errors: readonly Issue[]): Issue[] {
  return errors.toSorted((left, right) => (left.param ?? '').localeCompare(right.param ?? ''));
}

function observeResponse({ data, page, facets }: Page, expected: Expectation): object {
  const cursors = { next: page.next !== null, prev: page.prev !== null };
  return {
    ids: data.map((row) => row.id),
    data,
    facets,
    page: pick({ ...page, ...cursors }, expected.page ?? {}),
  };
}

/** Errors beyond the expected number are kept whole, so that they show as a difference. */
function observeErrors(
  errors: readonly FilterIssue[],
  expected: readonly ExpectedError[],
): object[] {
  return byParam(errors).map((error, position) => {
    const wanted = expected[position] ?? error;
    const span = pick(error.span, wanted.span ?? {});
    return pick({ ...error, span }, wanted);
  });
}

/** The parts of the reply that the expectation speaks of, in the expectation's form. */
function observe(reply: Reply, expected: Expectation): object {
  if (reply.errors && expected.errors) {
    return { errors: observeErrors(reply.errors, expected.errors) };
  }
  // Only one side is a refusal, so the report shows the whole reply.
  if (reply.errors || expected.errors) {
    return reply;
  }
  if (reply.response) {
    return pick(observeResponse(reply.response, expected), expected);
  }
  return pick(reply, expected);
}

function shapeFault({ errors, response }: Reply): string | undefined {
  if (errors !== undefined) {
    return schemaFault('error#/properties/errors', errors);
  }
  return response === undefined ? undefined : schemaFault('response', response);
}

/** Why the reply is wrong, if it is. */
export function judge(reply: Reply, expectation: Expectation): string | undefined {
  const fault = shapeFault(reply);
  if (fault) {
    return `The reply does not fit its schema: ${fault}`;
  }
  const expected = expectation.errors ? { errors: byParam(expectation.errors) } : expectation;
  const expectedJson = JSON.stringify(expected);
  const receivedJson = JSON.stringify(observe(reply, expected));
  // The trip through JSON turns -0 into 0. Parsing it again lets the keys come in any order.
  if (isDeepStrictEqual(JSON.parse(expectedJson), JSON.parse(receivedJson))) {
    return undefined;
  }
  return `expected ${expectedJson}\nreceived ${receivedJson}`;
}
