import type { Filter, FilterIssue, Page } from '@filterspec/core';
import type { Capability, Dataset, Request } from '../vectors/index.js';

export interface Introduction {
  readonly name: string;
  readonly capabilities: readonly Capability[];
}

/** Has `errors`, or the one member that answers the command. */
export interface Reply {
  readonly errors?: readonly FilterIssue[];
  readonly ast?: Filter;
  readonly text?: string;
  readonly response?: Page;
}

/** The commands of docs/implementing.md. A method rejects if the implementation breaks down. */
export interface Implementation {
  start(): Promise<Introduction>;
  parse(text: string): Promise<Reply>;
  print(ast: Filter): Promise<Reply>;
  /** Replaces the data that `query` reads. */
  load(dataset: Dataset): Promise<void>;
  query(resource: string, request: Request, now: string): Promise<Reply>;
}
