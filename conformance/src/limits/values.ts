// Requests with the most values.
import { DEFAULT_LIMITS } from '@filterspec/core';
import { day, type Edge, listOf, pagesOrNull, times, word, ZONE } from './edge.js';

const { conditions, terms, values } = DEFAULT_LIMITS;

/** A list as long as the limit allows. `width` is the number of values in each item. */
function list(name: string, before: string, item: (i: number) => string | number, width = 1): Edge {
  const size = Math.floor(values / width);
  return {
    name: `values: ${name}`,
    size,
    build: (n) => ({ filter: `${before} (${listOf(n, item)})`, tz: ZONE }),
  };
}

function quoted(i: number): string {
  return `'${word(i)}'`;
}

/** Numbers and strings in turn. */
function mixed(i: number): string {
  const half = Math.floor(i / 2);
  if (i % 2 === 0) {
    return String(half);
  }
  return quoted(half);
}

/** The edges of `values`. */
export const VALUE_EDGES: readonly Edge[] = [
  list('integers', 'pages in', (i) => i + 3),
  list('wide integers', 'serial in', (i) => String(2n ** 53n + BigInt(i))),
  list('decimals', 'price in', (i) => (i / 50).toFixed(2)),
  list('floats', 'score in', (i) => i / 10),
  list('tiny floats', 'score not in', (i) => `${i + 1}e-300`),
  list('four-byte floats', 'author.weight in', (i) => i / 10),
  list('strings', 'title in', quoted),
  list('strings, negated', 'notes not in', quoted),
  list('strings beyond a relation', 'labels.name in', quoted),
  list('one enum name', 'status in', () => 'draft'),
  list('dates', 'author.born in', day),
  list('instants', 'soldAt in', (i) => `${day(i)}T07:00:00Z`),
  list(
    'instants in a repeated hour',
    'soldAt in',
    (i) => `2024-11-03T06:00:00.${String(i).padStart(4, '0')}Z`,
  ),
  list('relative times', 'soldAt in', (i) => `now-${i} days`),
  list('networks', 'author.address in', (i) => `'10.0.${Math.floor(i / 256)}.${i % 256}'`),
  list('counts', 'count(reviews) in', (i) => i + 2),
  list('JSON values', 'meta.a in', mixed),
  list('has any on JSON', 'meta.items has any', mixed),
  list('within on JSON', 'meta.items within', mixed),
  ...['has any', 'has all', 'within'].flatMap((op) => [
    list(`${op} strings`, `tags ${op}`, quoted),
    list(`${op} integers`, `sizes ${op}`, String),
    list(`${op} strings kept as JSON`, `author.aliases ${op}`, quoted),
  ]),
  list('within on a to-many path', 'labels.name within', quoted),
  list('tuples of integers', '(id, pages) in', (i) => `(${i % 71},${i % 73})`, 2),
  list(
    'tuples of strings',
    '(title, signedAs) not in',
    (i) => `(${quoted(i % 71)},${quoted(i % 73)})`,
    2,
  ),
  list('tuples with nulls', '(serial, pages) in', (i) => `(${i},${pagesOrNull(i)})`, 2),
  list('tuples with JSON', '(id, meta.a) in', (i) => `(${i % 71},${mixed(i % 73)})`, 2),
  list(
    'the widest tuples',
    `(${listOf(4, () => 'id,pages,title,price')}) not in`,
    (i) => `(${listOf(4, (j) => `${i},${j},a,1`)})`,
    terms,
  ),
  {
    name: 'values: 500 lists',
    size: values / conditions,
    build: (n) =>
      times(conditions, (i) => `title in (${listOf(n, (j) => quoted(i * n + j))})`).join(' or '),
  },
  {
    name: 'values: repeats in select',
    size: values,
    build: (n) => ({ select: listOf(n, () => 'author.name') }),
  },
];
