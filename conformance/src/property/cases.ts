import { type Page, printQuery, type Query, toPredicate } from '@filterspec/core';
import fc from 'fast-check';
import type { Request } from './backend.js';
import { weighted } from './choices.js';
import { NOWS } from './literals.js';
import { queriesFor } from './queries.js';
import { defineResources } from './resources.js';
import type { ResourceName } from './tables.js';
import { linkRows, TENANT, type World } from './world.js';

/** A generated request, and how it is to be checked. */
export interface Case {
  readonly resource: ResourceName;
  readonly query: Query;
  /** The current instant, in epoch milliseconds. */
  readonly now: number;
  /** See `Request.narrowed`. */
  readonly narrowed: boolean;
  /** Whether the filter is sent in the JSON form. */
  readonly asJson: boolean;
  /** What else is compared: the next and previous pages, or the rows of the ORM's own query. */
  readonly also: 'nothing' | 'cursors' | 'attach';
}

/** The resources that the generators and the evaluator use. */
export const RESOURCES = defineResources();

/** The context of every request. */
export const CONTEXT = { tenant: TENANT };

/** Cases whose literals mostly come from the rows of `world` that the guards let through. */
export function casesFor(world: World): fc.Arbitrary<Case> {
  const linked = linkRows(world);
  const queriesOn = (resource: ResourceName): fc.Arbitrary<Pick<Case, 'resource' | 'query'>> => {
    const passesGuard = toPredicate(RESOURCES[resource], '', { context: CONTEXT });
    const visible = linked[resource].filter(passesGuard);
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
    [12, queriesOn('books')],
    [5, queriesOn('authors')],
    [2, queriesOn('reviews')],
    [1, queriesOn('labels')],
  );
  return fc.noBias(
    fc.tuple(requests, settings).map(([request, rest]) => ({ ...request, ...rest })),
  );
}

/** The request for a case, with `changes` replacing parameters of its query. */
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

/** The values of each row's key, in the order of the page. */
export function keysOf(resource: ResourceName, page: Page): unknown[][] {
  return page.data.map((row) => RESOURCES[resource].key.map(({ name }) => row[name]));
}
