import type { Request } from '../property/backend.js';
import { CONTEXT } from '../property/cases.js';
import { NOWS } from '../property/literals.js';
import type { ResourceName } from '../property/tables.js';

/** The parameters of a request. A list repeats its parameter. */
export type Params = Readonly<Record<string, string | readonly string[]>>;

/** A request that grows until it meets a limit. */
export interface Edge {
  readonly name: string;
  /** The largest size within the limits. One more is `limit_exceeded`. */
  readonly size: number;
  /** Makes the request at some size. A string is the value of `filter`. */
  readonly build: (size: number) => string | Params;
  /** Default: books. */
  readonly resource?: ResourceName;
}

/** A request with these parameters, or with this text as its filter. */
export function requestFor(params: string | Params, resource: ResourceName = 'books'): Request {
  const named = typeof params === 'string' ? { filter: params } : params;
  const query = new URLSearchParams();
  for (const [name, values] of Object.entries(named)) {
    for (const value of [values].flat()) {
      query.append(name, value);
    }
  }
  const input = query.toString();
  return { resource, input, context: CONTEXT, now: NOWS[0] as number, narrowed: false };
}

/** The request of an edge at its limit, or `beyond` steps past it. */
export function requestAt({ build, size, resource }: Edge, beyond = 0): Request {
  return requestFor(build(size + beyond), resource);
}

/** `count` items, each made from its index. */
export function times<T>(count: number, item: (i: number) => T): T[] {
  return Array.from({ length: count }, (_, i) => item(i));
}

/** `count` items with commas between them. */
export function listOf(count: number, item: (i: number) => string | number): string {
  return times(count, item).join(',');
}

/** A different day for each number. The days that the data has are among the first 500. */
export function day(i: number): string {
  return new Date(Date.UTC(2024, 11, 31 - i)).toISOString().slice(0, 10);
}

/** A different short word for each number. */
export function word(i: number): string {
  return i.toString(36);
}

/** A small number of pages, or null for every third `i`. */
export function pagesOrNull(i: number): number | null {
  return i % 3 === 0 ? null : i % 9;
}

/** A zone that changes its clocks, so that days differ in length. */
export const ZONE = 'America/New_York';
