// Requests with the most depth, hops and terms, and those at the fixed limits.
import { DEFAULT_LIMITS, parseFilter } from '@filterspec/core';
import { type Edge, listOf, times } from './edge.js';

const { conditions, depth, hops, terms } = DEFAULT_LIMITS;

// The fixed limits on the steps of a path into JSON, and on the levels of a document.
const MAX_STEPS = 16;
const MAX_LEVELS = 8;

/** Wraps `core` again and again. Level 0 is the innermost. */
function nested(
  levels: number,
  wrap: (inner: string, level: number) => string,
  core: string,
): string {
  let text = core;
  for (let level = 0; level < levels; level++) {
    text = wrap(text, level);
  }
  return text;
}

/** One more level that cannot be flattened, since `and` and `or` take turns. */
function alternate(inner: string, level: number): string {
  return `pages ne ${level + 3} and (id eq ${level} or ${inner})`;
}

/** Parsed with a higher limit, since the text may be one level too deep on purpose. */
function jsonOf(text: string): string {
  return JSON.stringify(parseFilter(text, { limits: { depth: depth + 1 } }));
}

// Paths from a book that are one hop longer than the limit.
const TO_MANY = ['labels', 'books', 'author', 'signed', 'labels', 'books'];
const TO_ONE = ['author', 'mentor', 'mentor', 'mentor', 'mentor', 'mentor'];

function pathOf(steps: readonly string[], count: number): string {
  return steps.slice(0, count).join('.');
}

/** Such as `labels all (books all (core))`. `beside` adds conditions inside each quantifier. */
function quantified(
  count: number,
  quantifier: string,
  core: string,
  beside = (inner: string): string => inner,
): string {
  let text = core;
  for (const relation of TO_MANY.slice(0, count).reverse()) {
    text = `${relation} ${quantifier} (${beside(text)})`;
  }
  return text;
}

const DEPTH: Readonly<Record<string, Edge['build']>> = {
  parentheses: (n) => nested(n, (inner) => `(${inner})`, 'pages gt 2'),
  not: (n) => `${'not '.repeat(n)}pages gt 2`,
  'and within or': (n) => nested(n, alternate, 'pages gt 2'),
  'the JSON form': (n) => jsonOf(nested(n, alternate, 'pages gt 2')),
  'negated relations': (n) =>
    nested(n, (inner, i) => `not (reviews.stars eq ${i} or ${inner})`, 'pages gt 2'),
  'wide at each level': (n) => {
    const widen = (inner: string, level: number): string => {
      const siblings = times(14, (i) => `id ne ${level + i + 20}`).join(' and ');
      return `${siblings} and (id eq ${level} or ${inner})`;
    };
    return nested(n, widen, 'pages gt 2');
  },
  'between five quantifiers': (n) => {
    const addFiveLevels = (inner: string): string =>
      nested(5, (part, i) => `id ne ${i + 9} and (id eq ${i} or ${part})`, inner);
    const thirtyLevels = quantified(5, 'all', 'id gt 2', addFiveLevels);
    return nested(n - 30, (inner) => `(${inner})`, thirtyLevels);
  },
  'around four quantifiers and a document': (n) => {
    const twelveLevels = quantified(4, 'none', 'meta contained by [[[[[[[[1]]]]]]]]');
    return nested(n - 12, alternate, twelveLevels);
  },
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
  'inPrint',
  'status',
  'signedAs',
  'notes',
  'author.name',
  'signer.penName',
  'soldAt',
  'title',
  'price',
  'author.mentor.name',
  'author.born',
  'uid',
  'score',
  'serial',
  'pages',
  'addedAt',
  'sheets',
];
const SORT_TERMS = SCALARS.map((name, i) => (i % 2 === 0 ? `${name}:nullsfirst` : `-${name}`));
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

function first(list: readonly string[], count: number): string {
  return list.slice(0, count).join(',');
}

const TERMS: Readonly<Record<string, Edge['build']>> = {
  sort: (n) => ({ sort: first(SORT_TERMS, n), limit: '7' }),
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

function edgesOf(
  limit: string,
  size: number,
  builds: Readonly<Record<string, Edge['build']>>,
): Edge[] {
  return Object.entries(builds).map(([name, build]) => ({
    name: `${limit}: ${name}`,
    size,
    build,
  }));
}

/** The edges of `depth`, `hops` and `terms`, and of the fixed limits on JSON. */
export const SHAPE_EDGES: readonly Edge[] = [
  ...edgesOf('depth', depth, DEPTH),
  ...edgesOf('hops', hops, HOPS),
  ...edgesOf('terms', terms, TERMS),
  ...edgesOf('steps', MAX_STEPS, {
    keys: (n) => `meta${'.a'.repeat(n)} is missing`,
    indexes: (n) => `meta${'[0]'.repeat(n)} ne 1`,
    'a collection': (n) => `meta${'[0]'.repeat(n)} all (it${'[0]'.repeat(n)} icontains 'é')`,
    'in every condition': (n) =>
      times(conditions, (i) => `meta${'[0]'.repeat(n)} ne ${i}`).join(' and '),
  }),
  ...edgesOf('levels', MAX_LEVELS, {
    'contains objects': (n) => `meta not contains ${nested(n, (inner) => `{"a":${inner}}`, '1')}`,
    'contains arrays': (n) =>
      `meta.items not contains ${nested(n, (inner) => `[1,${inner}]`, '1')}`,
    'contained by objects': (n) =>
      `meta contained by ${nested(n, (inner) => `{"b":1,"a":${inner}}`, '1')}`,
    'contained by arrays': (n) =>
      `meta.items contained by ${nested(n, (inner) => `[1,${inner}]`, '1')}`,
  }),
];
