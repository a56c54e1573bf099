// Requests with the most conditions or the most values.
import { DEFAULT_LIMITS } from '@filterspec/core';
import { day, type Edge, listOf, times, word } from './edge.js';

const { conditions, hops, terms, values } = DEFAULT_LIMITS;
const ZONE = 'America/New_York';

/** Each differs by its number, so that nothing can merge them. */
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

/** An AND of many is selective only if each part is lax, so these hold for any related row. */
const LAX_RELATIONS: Readonly<Record<string, (i: number) => string>> = {
  'to-one': (i) => `author.id gt ${-i}`,
  'to-many': (i) => `reviews.stars gt ${-i}`,
  'many-to-many': (i) => `labels.id gt ${-i}`,
  'five to-one hops': (i) => `author.mentor.mentor.mentor.mentor.id gt ${-i}`,
};

const FIVE_HOPS = 'labels.books.author.books.reviews';
const fiveHops = (i: number): string => `${FIVE_HOPS}.stars gt ${-i}`;

function joined(name: string, word: string, condition: (i: number) => string): Edge {
  return {
    name: `conditions: ${name}, with ${word}`,
    size: conditions,
    build: (n) => times(n, condition).join(` ${word} `),
  };
}

function parts(name: string, size: number, build: Edge['build']): Edge {
  return { name: `conditions: ${name}`, size, build };
}

export const CONDITION_EDGES: readonly Edge[] = [
  ...Object.entries(CONDITIONS).flatMap(([name, condition]) => [
    joined(name, 'or', condition),
    joined(`not ${name}`, 'and', (i) => `not ${condition(i)}`),
  ]),
  ...Object.entries(LAX_RELATIONS).flatMap(([name, condition]) =>
    ['and', 'or'].map((word) => joined(`lax ${name}`, word, condition)),
  ),
  joined('lax five to-many hops', 'or', fiveHops),
  // These cannot be merged, so each hop counts.
  parts('lax five to-many hops, with and', conditions / hops, (n) => times(n, fiveHops).join(' and ')),
  parts('counts over five hops', conditions / hops, (n) =>
    times(n, (i) => `count(${FIVE_HOPS}) ne ${i}`).join(' and '),
  ),
  ...['soldAt in', 'addedAt not in', 'author.books.soldAt in'].map((start) =>
    parts(`${start} whole days`, conditions, (n) => ({
      filter: `${start} (${listOf(n, (i) => day(2 * i))})`,
      tz: ZONE,
    })),
  ),
  parts(
    'tuples with whole days and nulls',
    conditions,
    (n) => `(soldAt, pages) in (${listOf(n, (i) => `(${day(i)},${i % 3 ? i % 9 : null})`)})`,
  ),
  parts(
    'tuples with instants and nulls',
    conditions,
    (n) => `(soldAt, pages) in (${listOf(n, (i) => `(${day(i)}T07:00Z,${i % 3 ? i % 9 : null})`)})`,
  ),
  parts('repeats of filter', conditions, (n) => ({ filter: times(n, (i) => `pages ne ${i + 3}`) })),
  parts('the JSON form', conditions, (n) =>
    JSON.stringify({ op: 'or', args: times(n, (i) => ({ op: 'eq', field: 'pages', value: i + 3 })) }),
  ),
  parts('inside a quantifier', conditions - 1, (n) => `reviews any (${times(n, (i) => `stars eq ${i}`).join(' or ')})`),
  parts('having', conditions, (n) => ({
    group: 'status',
    aggregate: 'count()',
    having: times(n, (i) => `sum(pages) ne ${i}`).join(' and '),
  })),
  parts('keywords in six fields', Math.floor(conditions / 6), (n) => ({ q: times(n, word).join(' ') })),
  parts('has any keys', conditions, (n) => `meta has any keys (${listOf(n, (i) => `'${word(i)}'`)})`),
  parts('has all keys', conditions, (n) => `not meta has all keys (${listOf(n, (i) => `'${word(i)}'`)})`),
  parts('has all on JSON', conditions, (n) => `not meta.items has all (${listOf(n, String)})`),
  parts('has all on a to-many path', conditions, (n) => `not labels.id has all (${listOf(n, String)})`),
  parts(
    'tuples with a related field',
    conditions,
    (n) => `(id, author.id) in (${listOf(n, (i) => `(${i % 31},${i % 17})`)})`,
  ),
  ...['not contains', 'contained by'].flatMap((op) => [
    parts(`${op} an array`, conditions - 1, (n) => `meta.items ${op} [${listOf(n, String)}]`),
    parts(`${op} an object`, conditions - 1, (n) => `meta ${op} {${listOf(n, (i) => `"${word(i)}":${i}`)}}`),
    parts(
      `${op} deep arrays`,
      Math.floor((conditions - 1) / 8),
      (n) => `meta.items ${op} [${listOf(n, (i) => `[[[[[[[${i}]]]]]]]`)}]`,
    ),
  ]),
];

function list(name: string, before: string, item: (i: number) => string | number, width = 1): Edge {
  const size = Math.floor(values / width);
  return { name: `values: ${name}`, size, build: (n) => ({ filter: `${before} (${listOf(n, item)})`, tz: ZONE }) };
}

const quoted = (i: number): string => `'${word(i)}'`;
const mixed = (i: number): string => (i % 2 === 0 ? String(i / 2) : quoted(i >> 1));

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
  list('instants in a repeated hour', 'soldAt in', (i) => `2024-11-03T06:00:00.${String(i).padStart(4, '0')}Z`),
  list('relative times', 'soldAt in', (i) => `now-${i} days`),
  list('networks', 'author.address in', (i) => `'10.0.${i >> 8}.${i & 255}'`),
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
  list('tuples of strings', '(title, signedAs) not in', (i) => `(${quoted(i % 71)},${quoted(i % 73)})`, 2),
  list('tuples with nulls', '(serial, pages) in', (i) => `(${i},${i % 3 ? i % 9 : null})`, 2),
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
    build: (n) => times(conditions, (i) => `title in (${listOf(n, (j) => quoted(i * n + j))})`).join(' or '),
  },
  { name: 'values: repeats in select', size: values, build: (n) => ({ select: listOf(n, () => 'author.name') }) },
];
