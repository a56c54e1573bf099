import type { Request } from '../property/backend.js';
import { CONTEXT } from '../property/cases.js';
import { NOWS } from '../property/literals.js';
import type { ResourceName } from '../property/tables.js';

export type Params = Readonly<Record<string, string | readonly string[]>>;

/** A request that grows until it meets a limit. */
export interface Edge {
  readonly name: string;
  /** The largest size within the limits. One more is `limit_exceeded`. */
  readonly size: number;
  /** A text is the value of `filter`. */
  readonly build: (size: number) => string | Params;
  /** Default: books. */
  readonly resource?: ResourceName;
}

export function requestFor(params: string | Params, resource: ResourceName = 'books'): Request {
  const pairs = Object.entries(typeof params === 'string' ? { filter: params } : params).flatMap(
    ([name, values]) => [values].flat().map((value): [string, string] => [name, value]),
  );
  const input = new URLSearchParams(pairs).toString();
  return { resource, input, context: CONTEXT, now: NOWS[0] as number, narrowed: false };
}

export function requestAt({ build, size, resource }: Edge, beyond = 0): Request {
  return requestFor(build(size + beyond), resource);
}

export function times<T>(count: number, item: (i: number) => T): T[] {
  return Array.from({ length: count }, (_, i) => item(i));
}

export function listOf(count: number, item: (i: number) => string | number): string {
  return times(count, item).join(',');
}

/** A different day for each number. The days that the data has are among the first 500. */
export function day(i: number): string {
  return new Date(Date.UTC(2024, 11, 31 - i)).toISOString().slice(0, 10);
}

export function word(i: number): string {
  return i.toString(36);
}

export const ZONE = 'America/New_York';
