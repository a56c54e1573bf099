import { isDeepStrictEqual } from 'node:util';
import type { Page, QueryInput } from '@filterspec/core';
import * as withKnex from '@filterspec/knex';
import * as withSequelize from '@filterspec/sequelize';
import * as withTypeorm from '@filterspec/typeorm';
import type { Orms } from './orms.js';
import { albums } from './resources.js';

/** One ORM's answer to a request, with the statements that it ran. */
export interface Run extends withKnex.Explanation {
  readonly orm: string;
  readonly body: Page;
}

/** The body of a response from `/api/compare`. */
export interface Comparison {
  readonly database: string;
  /** Whether the bodies are equal in full: rows, order, embedded rows, total, facets, cursors. */
  readonly agree: boolean;
  readonly runs: readonly Run[];
}

/** Answers one request through each ORM. Only the first argument differs. */
export async function compare(
  { database, knex, model, repository }: Orms,
  input: QueryInput,
): Promise<Comparison> {
  // One instant for all three, in case the filter says `now`.
  const request = [albums, input, { now: Date.now() }] as const;
  const runs = [
    {
      orm: 'Knex',
      body: await withKnex.paginate(knex(albums.table), ...request),
      ...(await withKnex.explain(knex(albums.table), ...request)),
    },
    {
      orm: 'Sequelize',
      body: await withSequelize.paginate(model, ...request),
      ...(await withSequelize.explain(model, ...request)),
    },
    {
      orm: 'TypeORM',
      body: await withTypeorm.paginate(repository, ...request),
      ...(await withTypeorm.explain(repository, ...request)),
    },
  ];
  const agree = runs.every(({ body }) => isDeepStrictEqual(body, runs[0]?.body));
  return { database, agree, runs };
}
