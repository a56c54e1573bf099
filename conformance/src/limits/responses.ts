// The limits on a response, which need more rows than the property suite's tables have.
import { DEFAULT_LIMITS } from '@filterspec/core';
import { TENANT, type World, worldFor } from '../property/world.js';
import { type Edge, times, word } from './edge.js';

const { limit, includedRows } = DEFAULT_LIMITS;

/** A full page of books has as many labels and tags as a response can hold. One more book has one more of each. */
export function largeWorld(): World {
  const small = worldFor(1);
  const visible = { tenant: TENANT, deletedAt: null };
  const share = (i: number): number => includedRows / limit + (i === limit ? 1 : 0);
  const books = times(limit + 1, (i) => ({
    ...small.books[i % small.books.length],
    ...visible,
    id: i + 1,
    signedAs: word(i),
    tags: times(share(i), (j) => `${word(i)} ${j}`),
  }));
  return {
    authors: books.map(({ id, signedAs }, i) => ({
      ...small.authors[i % small.authors.length],
      ...visible,
      id,
      penName: signedAs,
    })),
    books,
    reviews: books.map(({ id }) => ({
      bookId: id,
      place: 1,
      tenant: TENANT,
      stars: id % 5,
      comment: null,
    })),
    labels: times(share(limit), (i) => ({ id: i + 1, deletedAt: null, name: word(i) })),
    book_labels: books.flatMap(({ id }, i) =>
      times(share(i), (j) => ({ bookId: id, labelId: j + 1 })),
    ),
  };
}

const fullPage = (last: number): Record<string, string> => ({
  filter: `id gt ${last - limit} and id le ${last}`,
  limit: String(limit),
});

export const RESPONSE_EDGES: readonly Edge[] = [
  {
    name: 'limit: with relations by number and by text',
    size: limit,
    build: (n) => ({ limit: String(n), select: 'id,signer.id,reviews' }),
  },
  {
    name: 'limit: a composite key',
    resource: 'reviews',
    size: limit,
    build: (n) => ({ limit: String(n), select: 'book.id' }),
  },
  {
    name: 'limit: groups',
    size: limit,
    build: (n) => ({ limit: String(n), group: 'signedAs', aggregate: 'count()' }),
  },
  { name: 'includedRows', size: limit, build: (n) => ({ ...fullPage(n), select: 'labels.name' }) },
  {
    name: 'facetValues',
    size: limit,
    build: (n) => ({ ...fullPage(n), select: 'id', facets: 'tags' }),
  },
];
