import type { Page } from '@filterspec/core';
import type { ObjectLiteral } from 'typeorm';

/** A query as a person would write it, over the table `orders`. `?` is a placeholder. */
export interface HandWritten {
  readonly where: string;
  readonly values: readonly unknown[];
  readonly order: string;
  /** Whether to count all the matching rows too. */
  readonly count?: boolean;
}

/** The part of a response that both sides of a comparison give. */
export interface Answer {
  readonly data: readonly ObjectLiteral[];
  readonly page: { readonly total?: number };
}

/** One ORM, connected to the shop. */
export interface Orm {
  readonly name: string;
  /** Answers a query string through the adapter. */
  paginate(input: string): Promise<Page>;
  /** Runs a hand-written query for plain rows, in the quickest way that the ORM's builder has. */
  byHand(query: HandWritten): Promise<Answer>;
  close(): Promise<void>;
}

/** The rows in a hand-written page, which is the default `limit` of a request. */
export const PAGE = 50;
/** What a resource that is made from a model shows of its relations. */
export const RELATIONS = { customer: { fields: ['email'] }, items: { fields: ['productId'] } };
