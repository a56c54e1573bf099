import { isDeepStrictEqual } from 'node:util';
import type { Page } from '@filterspec/core';
import { schemaFault } from '../vectors/index.js';
import type { Expectation } from '../vectors/vector.js';
import type { Reply } from './implementation.js';

/** `actual`, with only the members that `expected` has. */
function pick(actual: object, expected: object): Record<string, unknown> {
  return Object.fromEntries(Object.keys(expected).map((key) => [key, Reflect.get(actual, key)]));
}

/** The order is specified only within a parameter. */
function byParam<Issue extends { readonly param?: string }>(errors: readonly Issue[]): Issue[] {
  return errors.toSorted((a, b) => (a.param ?? '').localeCompare(b.param ?? ''));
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

/** The reply, in the terms of the expectation. */
function observe(reply: Reply, expected: Expectation): object {
  if (reply.errors && expected.errors) {
    const errors = byParam(reply.errors).map((error, position) => {
      const wanted = expected.errors?.[position] ?? error;
      return pick({ ...error, span: pick(error.span, wanted.span ?? {}) }, wanted);
    });
    return { errors };
  }
  if (reply.errors || expected.errors) {
    return reply;
  }
  return pick(reply.response ? observeResponse(reply.response, expected) : reply, expected);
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
  const [wanted, got] = [JSON.stringify(expected), JSON.stringify(observe(reply, expected))];
  // Compared as JSON: the order of keys is free, and -0 is 0.
  return isDeepStrictEqual(JSON.parse(wanted), JSON.parse(got))
    ? undefined
    : `expected ${wanted}\nreceived ${got}`;
}
