import type { Format, Page } from '@filterspec/core';
import { FilterError } from '@filterspec/core';
import type { Context } from './resources.js';
import type { ResourceName } from './tables.js';
import type { World } from './world.js';

export interface Request {
  readonly resource: ResourceName;
  /** A query string. */
  readonly input: string;
  /** Default: the native one. */
  readonly format?: Format;
  readonly context: Context;
  readonly now: number;
  /** Whether to start from the caller's own query, `key < 4 OR key > 9` on the first key column, and not the whole table. */
  readonly narrowed: boolean;
}

/** Something that a backend may refuse as `unsupported`. */
export type Gap = 'matches' | 'inet' | 'sums beyond 64 bits';

/** All that the property suite needs of an adapter. */
export interface Backend {
  readonly name: string;
  readonly gaps: readonly Gap[];
  /** Replaces the rows of the tables in tables.ts. */
  load(world: World): Promise<void>;
  /** Rejects with `FilterError` to refuse. */
  paginate(request: Request): Promise<Page>;
  /** The key of each row that the ORM's own query gives once the request is attached to it. */
  attach?(request: Request): Promise<unknown[][]>;
  /** The statements for a request, to show with a failure. */
  sql?(request: Request): Promise<string[]>;
  close(): Promise<void>;
}

export const CALLER_RANGE = { below: 4, above: 9 };

/** Whether a backend refused only for what it declares that it lacks. */
export function isDeclaredRefusal({ gaps }: Backend, error: unknown): boolean {
  const signs = {
    matches: /"matches"|MySQL and MariaDB/,
    inet: /networks/,
    'sums beyond 64 bits': /sum is too large/,
  };
  return (
    error instanceof FilterError &&
    error.errors.every(
      ({ code, message }) => code === 'unsupported' && gaps.some((gap) => signs[gap].test(message)),
    )
  );
}
