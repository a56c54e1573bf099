// What the server and its SQLite workers send each other.
import type { FormatName } from '@filterspec/compat';
import type { FilterIssue, QueryInput } from '@filterspec/core';
import type { Target } from '../database/target.js';
import type { Blueprint } from '../schema/blueprint.js';

/** The first message to a worker, which answers `ready`. */
export interface Setup {
  readonly target: Target;
  readonly blueprints: readonly Blueprint[];
  readonly format: FormatName | undefined;
  /** In seconds. */
  readonly timeout: number;
}

/** One request, for a worker to answer. */
export interface Job {
  readonly table: string;
  readonly input: QueryInput;
}

/** A worker's reply. An error would lose its class between processes, so it is sent as data. */
export type Outcome =
  | { readonly kind: 'ready' }
  | { readonly kind: 'body'; readonly body: unknown }
  | { readonly kind: 'refused'; readonly errors: readonly FilterIssue[] }
  | { readonly kind: 'fault'; readonly status: 500 | 503; readonly reason: string };
