import type { Filter, FilterIssue, Page } from '@filterspec/core';
import type { Capability, Dataset, Request } from '../vectors/index.js';

/** The reply to `start`. */
export interface Introduction {
  readonly name: string;
  /** A vector that needs any other is reported as unsupported, and is not run. */
  readonly capabilities: readonly Capability[];
}

/** Has `errors`, or the one member that answers the command. */
export interface Reply {
  /** Why the input was refused. */
  readonly errors?: readonly FilterIssue[];
  /** The answer to `parse`. */
  readonly ast?: Filter;
  /** The answer to `print`. */
  readonly text?: string;
  /** The answer to `query`. */
  readonly response?: Page;
}

/** The commands of docs/implementing.md. A method rejects if the implementation breaks down. */
export interface Implementation {
  /** Says what the implementation is, and what it can do. */
  start(): Promise<Introduction>;
  /** Gives the AST of a filter. */
  parse(text: string): Promise<Reply>;
  /** Gives the canonical text of an AST. */
  print(ast: Filter): Promise<Reply>;
  /** Replaces the data that `query` reads. */
  load(dataset: Dataset): Promise<void>;
  /** Answers a request. `now` is the current instant, in RFC 3339. */
  query(resource: string, request: Request, now: string): Promise<Reply>;
}
