import { evaluate, FilterError, type Page, printQuery, type Query, type Resource, toPredicate } from '@filterspec/core';
import fc from 'fast-check';
import { type Backend, CALLER_RANGE, type Request } from './backend.js';
import { NOWS, weighted } from './literals.js';
import { queriesFor } from './queries.js';
import { defineResources } from './resources.js';
import type { ResourceName } from './tables.js';
import { type DataRow, linkRows, TENANT, type World } from './world.js';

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
    const visible = linked[resource].filter(toPredicate(RESOURCES[resource], '', { context: CONTEXT }));
    return queriesFor(RESOURCES[resource], visible).map((query) => ({ resource, query }));
  };
  const settings = fc.record({
    now: fc.constantFrom(...NOWS),
    narrowed: weighted([5, fc.constant(false)], [1, fc.constant(true)]),
    asJson: weighted([3, fc.constant(false)], [1, fc.constant(true)]),
    also: weighted<Case['also']>([4, fc.constant('nothing')], [2, fc.constant('cursors')], [1, fc.constant('attach')]),
  });
  const requests = weighted([12, of('books')], [5, of('authors')], [2, of('reviews')], [1, of('labels')]);
  return fc.noBias(fc.tuple(requests, settings).map(([request, rest]) => ({ ...request, ...rest })));
}

export function requestOf({ resource, query, now, narrowed, asJson }: Case, changes: Query = {}): Request {
  const params = printQuery({ ...query, ...changes });
  if (asJson && query.filter !== undefined && !('filter' in changes)) params.filter = JSON.stringify(query.filter);
  return { resource, input: new URLSearchParams(params).toString(), context: CONTEXT, now, narrowed };
}

/** The in-memory evaluator as a backend. It shares the parser and the binder with the others, but none of their lowering. */
export class Oracle {
  private readonly linked: Record<ResourceName, DataRow[]>;

  constructor(world: World) {
    this.linked = linkRows(world);
  }

  paginate({ resource, input, format, context, now, narrowed }: Request): Page {
    const key = firstKey(RESOURCES[resource]);
    const isCallers = (row: DataRow): boolean =>
      (row[key] as number) < CALLER_RANGE.below || (row[key] as number) > CALLER_RANGE.above;
    return evaluate(
      this.linked[resource].filter((row) => !narrowed || isCallers(row)),
      RESOURCES[resource],
      input,
      { format, context, now },
    );
  }
}

function firstKey({ key }: Resource): string {
  return key[0]?.name as string;
}

export function keysOf(resource: ResourceName, page: Page): unknown[][] {
  return page.data.map((row) => RESOURCES[resource].key.map(({ name }) => row[name]));
}

/** Whether a backend refused only for what it declares that it lacks. */
export function isDeclaredRefusal({ gaps }: Backend, error: unknown): boolean {
  const signs = { matches: /"matches"|MySQL and MariaDB/, inet: /networks/, 'sums beyond 64 bits': /sum is too large/ };
  return (
    error instanceof FilterError &&
    error.errors.every(({ code, message }) => code === 'unsupported' && gaps.some((gap) => signs[gap].test(message)))
  );
}
