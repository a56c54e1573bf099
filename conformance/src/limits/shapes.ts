// Requests with the most depth, hops and terms, and those at the fixed limits.
import { DEFAULT_LIMITS, parseFilter } from '@filterspec/core';
import { type Edge, listOf, times } from './edge.js';

const { conditions, depth, hops, terms } = DEFAULT_LIMITS;

function nested(
  levels: number,
  wrap: (inner: string, level: number) => string,
  core: string,
): string {
  return times(levels, (level) => level).reduce(wrap, core);
}

const alternate = (inner: string, i: number): string =>
  `pages ne ${i + 3} and (id eq ${i} or ${inner})`;
const jsonOf = (text: string): string =>
  JSON.stringify(parseFilter(text, { limits: { depth: depth + 1 } }));

const TO_MANY = ['labels', 'books', 'author', 'signed', 'labels', 'books'];
const TO_ONE = ['author', 'mentor', 'mentor', 'mentor', 'mentor', 'mentor'];
const pathOf = (steps: readonly string[], count: number): string => steps.slice(0, count).join('.');

function quantified(
  count: number,
  quantifier: string,
  core: string,
  beside = (inner: string): string => inner,
): string {
  return TO_MANY.slice(0, count).reduceRight(
    (inner, name) => `${name} ${quantifier} (${beside(inner)})`,
    core,
  );
}

const DEPTH: Readonly<Record<string, Edge['build']>> = {
  parentheses: (n) => nested(n, (inner) => `(${inner})`, 'pages gt 2'),
  not: (n) => `${'not '.repeat(n)}pages gt 2`,
  'and within or': (n) => nested(n, alternate, 'pages gt 2'),
  'the JSON form': (n) => jsonOf(nested(n, alternate, 'pages gt 2')),
  'negated relations': (n) =>
    nested(n, (inner, i) => `not (reviews.stars eq ${i} or ${inner})`, 'pages gt 2'),
  'wide at each level': (n) =>
    nested(
      n,
      (inner, i) =>
        `${times(14, (j) => `id ne ${i + j + 20}`).join(' and ')} and (id eq ${i} or ${inner})`,
      'pages gt 2',
    ),
  'between five quantifiers': (n) =>
    nested(
      n - 30,
      (inner) => `(${inner})`,
      quantified(5, 'all', 'id gt 2', (inner) =>
        nested(5, (part, i) => `id ne ${i + 9} and (id eq ${i} or ${part})`, inner),
      ),
    ),
  'around four quantifiers and a document': (n) =>
    nested(n - 12, alternate, quantified(4, 'none', 'meta contained by [[[[[[[[1]]]]]]]]')),
};

const HOPS: Readonly<Record<string, Edge['build']>> = {
  'to-one': (n) => `${pathOf(TO_ONE, n)}.name is null`,
  'to-many': (n) => `${pathOf(TO_MANY, n)}.id gt 3`,
  all: (n) => quantified(n, 'all', 'id gt 3'),
  count: (n) => `count(${pathOf(TO_MANY, n)}) gt 3`,
  'JSON arrays': (n) =>
    `meta.items any (${nested(n - 1, (inner) => `it all (${inner})`, 'it eq 1')})`,
  sort: (n) => ({ sort: `${pathOf(TO_ONE, n)}.name,-count(${pathOf(TO_MANY, n)})` }),
  group: (n) => ({ group: `${pathOf(TO_ONE, n)}.name`, aggregate: 'count()' }),
  facets: (n) => ({ facets: `${pathOf(TO_MANY, n)}.id` }),
  include: (n) => ({ include: pathOf(TO_MANY, n), limit: '5' }),
};

const SCALARS = [
  ...[
    'inPrint',
    'status',
    'signedAs',
    'notes',
    'author.name',
    'signer.penName',
    'soldAt',
    'title',
    'price',
  ],
  ...['author.mentor.name', 'author.born', 'uid', 'score', 'serial', 'pages', 'addedAt', 'sheets'],
];
const AGGREGATES = ['sum', 'avg', 'min', 'max', 'count'].flatMap((fn) => [
  `${fn}(pages)`,
  `${fn}(price)`,
]);
const EXTREMES = ['title', 'notes', 'soldAt', 'author.born'].flatMap((field) => [
  `min(${field})`,
  `max(${field})`,
]);
const RELATIONS = ['author', 'signer'].flatMap((name) =>
  [
    '',
    '.mentor',
    '.pupils',
    '.books',
    '.signed',
    '.books.reviews',
    '.books.labels',
    '.signed.reviews',
  ].map((rest) => name + rest),
);
const first = (list: readonly string[], count: number): string => list.slice(0, count).join();

const TERMS: Readonly<Record<string, Edge['build']>> = {
  sort: (n) => ({
    sort: first(
      SCALARS.map((name, i) => (i % 2 ? `-${name}` : `${name}:nullsfirst`)),
      n,
    ),
    limit: '7',
  }),
  'sort by JSON': (n) => ({
    sort: listOf(n, (i) => (i === 9 ? 'meta.a' : `-meta.items[${i}]`)),
    limit: '7',
  }),
  group: (n) => ({ group: first(SCALARS, n), aggregate: 'count()', limit: '7' }),
  aggregate: (n) => ({ group: 'status', aggregate: first([...AGGREGATES, ...EXTREMES], n) }),
  tuple: (n) => `(${first(SCALARS, n)}) not in ((${listOf(n, () => 'null')}))`,
  facets: (n) => ({ facets: first(SCALARS, n) }),
  distinct: (n) => ({
    distinct: first(SCALARS, n),
    sort: first(SCALARS, n),
    limit: '7',
    count: 'true',
  }),
  include: (n) => ({ include: first([...RELATIONS, 'reviews'], n) }),
};

const within = (
  limit: string,
  size: number,
  builds: Readonly<Record<string, Edge['build']>>,
): Edge[] =>
  Object.entries(builds).map(([name, build]) => ({ name: `${limit}: ${name}`, size, build }));

export const SHAPE_EDGES: readonly Edge[] = [
  ...within('depth', depth, DEPTH),
  ...within('hops', hops, HOPS),
  ...within('terms', terms, TERMS),
  ...within('steps', 16, {
    keys: (n) => `meta${'.a'.repeat(n)} is missing`,
    indexes: (n) => `meta${'[0]'.repeat(n)} ne 1`,
    'a collection': (n) => `meta${'[0]'.repeat(n)} all (it${'[0]'.repeat(n)} icontains 'é')`,
    'in every condition': (n) =>
      times(conditions, (i) => `meta${'[0]'.repeat(n)} ne ${i}`).join(' and '),
  }),
  ...within('levels', 8, {
    'contains objects': (n) => `meta not contains ${nested(n, (inner) => `{"a":${inner}}`, '1')}`,
    'contains arrays': (n) =>
      `meta.items not contains ${nested(n, (inner) => `[1,${inner}]`, '1')}`,
    'contained by objects': (n) =>
      `meta contained by ${nested(n, (inner) => `{"b":1,"a":${inner}}`, '1')}`,
    'contained by arrays': (n) =>
      `meta.items contained by ${nested(n, (inner) => `[1,${inner}]`, '1')}`,
  }),
];
