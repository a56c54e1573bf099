// The limits on a response, which need more rows than the property suite's tables have.
import { DEFAULT_LIMITS } from '@filterspec/core';
import { TENANT, type World, worldFor } from '../property/world.js';
import { type Edge, times, word } from './edge.js';

const { limit, includedRows } = DEFAULT_LIMITS;

/** How many labels, and how many tags, the book at an index has. */
function itemsOfBook(index: number): number {
  const share = includedRows / limit;
  return index === limit ? share + 1 : share;
}

/**
 * Data with one book more than a page can hold. The first page has exactly as many labels and tags
 * as a response may. The last book has one extra of each, so a full page with it is past the limit.
 */
export function largeWorld(): World {
  const small = worldFor(1);
  const visible = { tenant: TENANT, deletedAt: null };
  const books = times(limit + 1, (i) => ({
    ...small.books[i % small.books.length],
    ...visible,
    id: i + 1,
    signedAs: word(i),
    tags: times(itemsOfBook(i), (j) => `${word(i)} ${j}`),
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
    labels: times(itemsOfBook(limit), (i) => ({ id: i + 1, deletedAt: null, name: word(i) })),
    book_labels: books.flatMap(({ id }, i) =>
      times(itemsOfBook(i), (j) => ({ bookId: id, labelId: j + 1 })),
    ),
  };
}

/** The full page that ends with this book. */
function fullPage(lastId: number): Record<string, string> {
  return { filter: `id gt ${lastId - limit} and id le ${lastId}`, limit: String(limit) };
}

/** The edges of `limit`, `includedRows` and `facetValues`, on the data of `largeWorld`. */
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
