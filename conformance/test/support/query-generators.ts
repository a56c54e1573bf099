// Requests on the data sets of the vectors, with right and wrong names, operators and values.
import { printFilter, printSort } from '@filterspec/core';
import fc from 'fast-check';
import { filters, mutatedTexts, relativeTime } from './syntax-generators.js';

const JSON_STEPS = [
  ['a'],
  ['a', 'b'],
  ['a', 'c'],
  ['a', 0],
  ['a', 'c', 1, 'd'],
  [0],
  ['0'],
  ['live'],
];
const ODD_TEXTS = [
  '',
  ' ',
  '%',
  '_',
  'a%',
  '\\',
  '\0',
  'a|b',
  '.*',
  '[^a]+',
  'TRUE',
  '1',
  '9999-12-31',
  '0001-01-01',
];
const ZONES = [
  'UTC',
  'America/New_York',
  'Asia/Kolkata',
  'Australia/Lord_Howe',
  'America/Sao_Paulo',
  'europe/paris',
];

function pathsOf(dataset, name, hops) {
  const { fields, relations = {} } = dataset.resources[name];
  return [
    ...Object.entries(fields).flatMap(([field, definition]) =>
      [[], ...((definition.type ?? definition) === 'json' ? JSON_STEPS : [])].map((steps) => [
        field,
        ...steps,
      ]),
    ),
    ...Object.entries(relations).flatMap(([relation, { one, many }]) =>
      [[], ...(hops > 0 ? pathsOf(dataset, one ?? many, hops - 1) : [])].map((rest) => [
        relation,
        ...rest,
      ]),
    ),
  ];
}

function scalarsOf(value) {
  return typeof value === 'object' && value !== null
    ? Object.values(value).flatMap(scalarsOf)
    : [value];
}

function valuesOf(dataset, { table, fields, relations }) {
  const rows = relations
    ? Object.values(dataset.tables).map(({ rows }) => rows)
    : dataset.tables[table].rows;
  const names = Object.values(fields).flatMap(({ values = [] }) =>
    Array.isArray(values) ? values : Object.keys(values),
  );
  const stored = fc.constantFrom(...new Set([...scalarsOf(rows), ...names]));
  return fc.oneof(
    {
      weight: 12,
      arbitrary: stored.map((value) =>
        typeof value === 'number' ? { number: String(value) } : value,
      ),
    },
    { weight: 2, arbitrary: mutatedTexts(stored.map(String), [...'019-+:./eTZ%_']) },
    fc.constantFrom(null, true, ...ODD_TEXTS),
    relativeTime,
  );
}

export function requests(dataset, resource) {
  const definition = dataset.resources[resource];
  const path = fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom(...pathsOf(dataset, resource, 0)) },
    { weight: 6, arbitrary: fc.constantFrom(...pathsOf(dataset, resource, 2)) },
    { weight: 2, arbitrary: fc.constantFrom(['it'], ['it'], ['it', 'd'], ['id', 'x'], ['x']) },
  );
  const filter = filters({
    path,
    value: valuesOf(dataset, definition),
    document: fc.constantFrom(
      {},
      [],
      { a: 1 },
      { a: [] },
      { a: { c: [{}] } },
      [1, 'x', null],
      { '\0': 1 },
      ['\0'],
    ),
    scope: fc.constantFrom('x', ...Object.keys(definition.scopes ?? {})),
  });
  const term = fc.record(
    {
      field: fc.oneof(
        { weight: 4, arbitrary: path },
        fc.record({ fn: fc.constantFrom('count', 'max'), field: path }),
      ),
      direction: fc.constantFrom('asc', 'desc'),
      nulls: fc.constant('first'),
    },
    { requiredKeys: ['field', 'direction'] },
  );
  const tz = fc.constantFrom(...ZONES);
  return fc.oneof(
    { weight: 6, arbitrary: fc.record({ filter: filter.map((ast) => printFilter(ast)), tz }) },
    { weight: 2, arbitrary: fc.record({ filter: filter.map((ast) => JSON.stringify(ast)) }) },
    fc.record({
      sort: fc.array(term, { minLength: 1, maxLength: 2 }).map((terms) => printSort(terms)),
      limit: fc.nat(5),
      offset: fc.nat(3),
      count: fc.boolean(),
    }),
  );
}
