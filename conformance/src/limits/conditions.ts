// Requests with the most conditions.

import { DEFAULT_LIMITS } from '@filterspec/core';
import { day, type Edge, listOf, pagesOrNull, times, word, ZONE } from './edge.js';

const { conditions, hops } = DEFAULT_LIMITS;

/** Each kind of condition. Its value depends on `i`, so that no two in a request are the same. */
const CONDITIONS: Readonly<Record<string, (i: number) => string>> = {
  integer: (i) => `pages eq ${i + 3}`,
  string: (i) => `title eq '${word(i)}'`,
  caseless: (i) => `title icontains '${word(i)}'`,
  'whole day': (i) => `soldAt eq ${day(i)}`,
  'computed field': (i) => `sheets eq ${i + 2}`,
  scope: (i) => `longerThan(${i + 3})`,
  array: (i) => `tags has '${word(i)}'`,
  JSON: (i) => `meta.a eq ${i}`,
  'JSON array': (i) => `meta.items has ${i}`,
  'to-one': (i) => `author.name eq '${word(i)}'`,
  'to-many': (i) => `reviews.stars eq ${i}`,
  'many-to-many': (i) => `labels.name eq '${word(i)}'`,
  count: (i) => `count(reviews) eq ${i + 1}`,
};

/**
 * Conditions that nearly every related row meets. An `and` of 500 strict ones would match no row,
 * and so could not show a wrong answer.
 */
const LAX_RELATIONS: Readonly<Record<string, (i: number) => string>> = {
  'to-one': (i) => `author.id gt ${-i}`,
  'to-many': (i) => `reviews.stars gt ${-i}`,
  'many-to-many': (i) => `labels.id gt ${-i}`,
  'five to-one hops': (i) => `author.mentor.mentor.mentor.mentor.id gt ${-i}`,
};

const FIVE_HOPS = 'labels.books.author.books.reviews';
const fiveHops = (i: number): string => `${FIVE_HOPS}.stars gt ${-i}`;

function joined(name: string, keyword: string, condition: (i: number) => string): Edge {
  return {
    name: `conditions: ${name}, with ${keyword}`,
    size: conditions,
    build: (n) => times(n, condition).join(` ${keyword} `),
  };
}

function edge(name: string, size: number, build: Edge['build']): Edge {
  return { name: `conditions: ${name}`, size, build };
}

/** The edges of `conditions`. */
export const CONDITION_EDGES: readonly Edge[] = [
  ...Object.entries(CONDITIONS).flatMap(([name, condition]) => [
    joined(name, 'or', condition),
    joined(`not ${name}`, 'and', (i) => `not ${condition(i)}`),
  ]),
  ...Object.entries(LAX_RELATIONS).flatMap(([name, condition]) =>
    ['and', 'or'].map((keyword) => joined(`lax ${name}`, keyword, condition)),
  ),
  joined('lax five to-many hops', 'or', fiveHops),
  // Under `or`, the conditions share one subquery for each hop. Under `and`, and in a count, each
  // needs its own, so every hop counts as a condition.
  edge('lax five to-many hops, with and', conditions / hops, (n) =>
    times(n, fiveHops).join(' and '),
  ),
  edge('counts over five hops', conditions / hops, (n) =>
    times(n, (i) => `count(${FIVE_HOPS}) ne ${i}`).join(' and '),
  ),
  ...['soldAt in', 'addedAt not in', 'author.books.soldAt in'].map((start) =>
    edge(`${start} whole days`, conditions, (n) => ({
      filter: `${start} (${listOf(n, (i) => day(2 * i))})`,
      tz: ZONE,
    })),
  ),
  edge(
    'tuples with whole days and nulls',
    conditions,
    (n) => `(soldAt, pages) in (${listOf(n, (i) => `(${day(i)},${pagesOrNull(i)})`)})`,
  ),
  edge(
    'tuples with instants and nulls',
    conditions,
    (n) => `(soldAt, pages) in (${listOf(n, (i) => `(${day(i)}T07:00Z,${pagesOrNull(i)})`)})`,
  ),
  edge('repeats of filter', conditions, (n) => ({ filter: times(n, (i) => `pages ne ${i + 3}`) })),
  edge('the JSON form', conditions, (n) =>
    JSON.stringify({
      op: 'or',
      args: times(n, (i) => ({ op: 'eq', field: 'pages', value: i + 3 })),
    }),
  ),
  edge(
    'inside a quantifier',
    conditions - 1,
    (n) => `reviews any (${times(n, (i) => `stars eq ${i}`).join(' or ')})`,
  ),
  edge('having', conditions, (n) => ({
    group: 'status',
    aggregate: 'count()',
    having: times(n, (i) => `sum(pages) ne ${i}`).join(' and '),
  })),
  edge('keywords in six fields', Math.floor(conditions / 6), (n) => ({
    q: times(n, word).join(' '),
  })),
  edge(
    'has any keys',
    conditions,
    (n) => `meta has any keys (${listOf(n, (i) => `'${word(i)}'`)})`,
  ),
  edge(
    'has all keys',
    conditions,
    (n) => `not meta has all keys (${listOf(n, (i) => `'${word(i)}'`)})`,
  ),
  edge('has all on JSON', conditions, (n) => `not meta.items has all (${listOf(n, String)})`),
  edge(
    'has all on a to-many path',
    conditions,
    (n) => `not labels.id has all (${listOf(n, String)})`,
  ),
  edge(
    'tuples with a related field',
    conditions,
    (n) => `(id, author.id) in (${listOf(n, (i) => `(${i % 31},${i % 17})`)})`,
  ),
  ...['not contains', 'contained by'].flatMap((op) => [
    edge(`${op} an array`, conditions - 1, (n) => `meta.items ${op} [${listOf(n, String)}]`),
    edge(
      `${op} an object`,
      conditions - 1,
      (n) => `meta ${op} {${listOf(n, (i) => `"${word(i)}":${i}`)}}`,
    ),
    edge(
      `${op} deep arrays`,
      Math.floor((conditions - 1) / 8),
      (n) => `meta.items ${op} [${listOf(n, (i) => `[[[[[[[${i}]]]]]]]`)}]`,
    ),
  ]),
];
