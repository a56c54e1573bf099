import type { Page, Resource } from '@filterspec/core';
import type { ObjectLiteral } from 'typeorm';

/** A query as a person would write it, over the table `orders`. `?` is a placeholder. */
export interface HandWritten {
  readonly where: string;
  readonly values: readonly unknown[];
  readonly order: string;
  readonly count?: boolean;
}

export interface Answer {
  readonly data: readonly ObjectLiteral[];
  readonly page: { readonly total?: number };
}

export interface Orm {
  readonly name: string;
  paginate(input: string, resource?: Resource): Promise<Page>;
  /** Plain rows, the quickest way that the ORM's builder has. */
  byHand(query: HandWritten): Promise<Answer>;
  close(): Promise<void>;
}

export const PAGE = 50;
export const RELATIONS = { customer: { fields: ['email'] }, items: { fields: ['productId'] } };
