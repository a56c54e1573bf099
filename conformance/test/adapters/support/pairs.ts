import { FilterError, type QueryInput, type QueryOptions, type Resource } from '@filterspec/core';
import { afterAll, beforeAll, describe, expect } from 'vitest';
import type { EngineName } from '../../../src/databases/index.js';
import { eachEngine, idsOf, type Seed, type Store } from '../../support/databases.js';
import { type Client, type Orm, ormsFor } from './orms.js';

export interface Pair extends Client {
  readonly orm: Orm;
  /** The ids that a request gives, which must be the same by `paginate` and attached to a query. */
  ids(resource: Resource, input: QueryInput, options?: QueryOptions): Promise<unknown[]>;
  /**
   * The ids on every page, following `next` from the first. Going back by `prev` must give the
   * same.
   */
  walk(resource: Resource, input: object, options?: QueryOptions): Promise<unknown[]>;
}

export function pairOf(orm: Orm, client: Client): Pair {
  return {
    ...client,
    orm,
    async ids(...request) {
      const ids = idsOf((await client.paginate(...request)).data);
      expect(idsOf(await client.attach(...request)), 'attached').toEqual(ids);
      return ids;
    },
    async walk(resource, input, options) {
      let { data, page } = await client.paginate(resource, input, options);
      const forwards = idsOf(data);
      while (page.next !== null && forwards.length < 1000) {
        ({ data, page } = await client.paginate(resource, { ...input, after: page.next }, options));
        forwards.push(...idsOf(data));
      }
      const backwards = idsOf(data);
      while (page.prev !== null && backwards.length < 1000) {
        ({ data, page } = await client.paginate(
          resource,
          { ...input, before: page.prev },
          options,
        ));
        backwards.unshift(...idsOf(data));
      }
      expect(backwards, 'backwards').toEqual(forwards);
      return forwards;
    },
  };
}

/** Declares tests for each ORM on each engine. Only `orm` is set before they run. */
export function eachPair(
  seed: Seed,
  declare: (pair: Pair, store: Store) => void,
  engines?: readonly EngineName[],
) {
  const declareAll = (store: Store) => {
    for (const orm of ormsFor(store.engine)) {
      describe(orm.name, () => {
        const pair = { orm } as Pair;
        beforeAll(
          async () => void Object.assign(pair, pairOf(orm, await orm.connect(store.database))),
        );
        afterAll(() => pair.close());
        declare(pair, store);
      });
    }
  };
  eachEngine(seed, declareAll, engines);
}

/** The issues of a request that must be refused. */
export async function issuesOf(response: Promise<unknown>) {
  const error = await response.catch((reason) => reason);
  expect(error).toBeInstanceOf(FilterError);
  return (error as FilterError).errors;
}

export const codesOf = async (response: Promise<unknown>) =>
  (await issuesOf(response)).map(({ code }) => code);
