import { type Page, printQuery, type Query, toPredicate } from '@filterspec/core';
import fc from 'fast-check';
import type { Request } from './backend.js';
import { weighted } from './choices.js';
import { NOWS } from './literals.js';
import { queriesFor } from './queries.js';
import { defineResources } from './resources.js';
import type { ResourceName } from './tables.js';
import { linkRows, TENANT, type World } from './world.js';

export interface Case {
  readonly resource: ResourceName;
  readonly query: Query;
  readonly now: number;
  readonly narrowed: boolean;
  /** Whether the filter is sent in the JSON form. */
  readonly asJson: boolean;
  /** What is compared besides the response: the pages beside it, or the rows of the ORM's own query. */
  readonly also: 'nothing' | 'cursors' | 'attach';
}

export const RESOURCES = defineResources();
export const CONTEXT = { tenant: TENANT };

export function casesFor(world: World): fc.Arbitrary<Case> {
  const linked = linkRows(world);
  const of = (resource: ResourceName): fc.Arbitrary<Pick<Case, 'resource' | 'query'>> => {
    const visible = linked[resource].filter(
      toPredicate(RESOURCES[resource], '', { context: CONTEXT }),
    );
    return queriesFor(RESOURCES[resource], visible).map((query) => ({ resource, query }));
  };
  const settings = fc.record({
    now: fc.constantFrom(...NOWS),
    narrowed: weighted([5, fc.constant(false)], [1, fc.constant(true)]),
    asJson: weighted([3, fc.constant(false)], [1, fc.constant(true)]),
    also: weighted<Case['also']>(
      [4, fc.constant('nothing')],
      [2, fc.constant('cursors')],
      [1, fc.constant('attach')],
    ),
  });
  const requests = weighted(
    [12, of('books')],
    [5, of('authors')],
    [2, of('reviews')],
    [1, of('labels')],
  );
  return fc.noBias(
    fc.tuple(requests, settings).map(([request, rest]) => ({ ...request, ...rest })),
  );
}

export function requestOf(
  { resource, query, now, narrowed, asJson }: Case,
  changes: Query = {},
): Request {
  const params = printQuery({ ...query, ...changes });
  if (asJson && query.filter !== undefined && !('filter' in changes)) {
    params.filter = JSON.stringify(query.filter);
  }
  return {
    resource,
    input: new URLSearchParams(params).toString(),
    context: CONTEXT,
    now,
    narrowed,
  };
}

export function keysOf(resource: ResourceName, page: Page): unknown[][] {
  return page.data.map((row) => RESOURCES[resource].key.map(({ name }) => row[name]));
}
