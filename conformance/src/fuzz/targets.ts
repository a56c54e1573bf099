// Each target makes one damaged input for one parser.
import { type FormatName, formats } from '@filterspec/compat';
import { type Format, printQuery } from '@filterspec/core';
import type { Case } from '../property/cases.js';
import { requestOf } from '../property/cases.js';
import type { Oracle } from '../property/oracle.js';
import type { ResourceName } from '../property/tables.js';
import type { Random } from '../random.js';
import { forgeCursor } from './forge-cursor.js';
import { Grammar } from './grammar.js';
import { mutateJson, oddValue } from './mutate-json.js';
import { type Material, mutateText } from './mutate-text.js';
import { PATH_TESTS, PATHS, PATTERNS, type Pair, requestsIn, SEARCHES } from './seeds.js';
import { MARKS, ZONES } from './words.js';

export interface Probe {
  readonly resource: ResourceName;
  readonly input: string | object;
  readonly format?: Format;
}

export interface Corpus {
  readonly random: Random;
  /** Valid requests, each with a filter. */
  readonly cases: readonly Case[];
  readonly oracle: Oracle;
}

type Target = (corpus: Corpus) => Probe;

const NATIVE = new Grammar('spec/grammar.peggy');
const ESCAPES = [
  '%',
  '%2',
  '%00',
  '%ff',
  '%C3',
  '%ED%A0%80',
  '%C0%80',
  '%25',
  '%26',
  '+',
  '&',
  '=',
  '[]',
  '[0]',
  '[a]',
  '?',
  '#',
];

const paramsOf = ({ query }: Case): Record<string, string> =>
  printQuery(query) as Record<string, string>;

function native({ random, cases }: Corpus, param = 'filter'): Material {
  return { random, grammar: NATIVE, donor: () => paramsOf(random.pick(cases))[param] ?? 'id' };
}

/** As an object, which can hold lone surrogates, or as a query string. */
function sent(params: Record<string, string>, random: Random): Probe['input'] {
  return random.oneIn(2) ? params : new URLSearchParams(params).toString();
}

const text: Target = (corpus) => {
  const { random, cases } = corpus;
  const testCase = random.pick(cases);
  const { filter = '', tz = 'UTC' } = paramsOf(testCase);
  return {
    resource: testCase.resource,
    input: sent({ filter: mutateText(filter, native(corpus)), tz }, random),
  };
};

const json: Target = ({ random, cases }) => {
  const { resource, query } = random.pick(cases);
  const other = random.pick(cases).query.filter;
  if (random.oneIn(4)) {
    const material = { random, grammar: NATIVE, donor: () => JSON.stringify(other) };
    return { resource, input: { filter: mutateText(JSON.stringify(query.filter), material) } };
  }
  const filter = mutateJson(query.filter, other, random);
  const forms = [
    { filter },
    { filter: JSON.stringify(filter, null, random.below(2)) },
    JSON.stringify({ filter }),
  ];
  return { resource, input: random.pick(forms) };
};

const parameters: Target = (corpus) => {
  const { random, cases } = corpus;
  const testCase = random.pick(cases);
  const { filter: _, ...params } = paramsOf(testCase);
  const others = { sort: 'id', ...(random.oneIn(3) ? paramsOf(random.pick(cases)) : params) };
  const [name, value] = random.pick(Object.entries(others));
  const changed = random.oneIn(8) ? oddValue(random) : mutateText(value, native(corpus, name));
  const input = {
    ...params,
    ...(random.oneIn(4) ? { tz: random.pick(ZONES) } : {}),
    [name]: random.oneIn(8) ? [value, changed] : changed,
  };
  return { resource: testCase.resource, input: random.oneIn(4) ? JSON.stringify(input) : input };
};

const queryString: Target = (corpus) => {
  const { random, cases } = corpus;
  const { resource, input } = requestOf(random.pick(cases));
  const at = random.oneIn(3)
    ? input.indexOf('=', random.below(input.length))
    : random.below(input.length + 1);
  const put = random.oneIn(6)
    ? `&${requestOf(random.pick(cases)).input}&`
    : random.pick(random.pick([ESCAPES, MARKS]));
  return {
    resource,
    input:
      random.pick(['', '', '?', '/books?']) +
      input.slice(0, at) +
      put +
      input.slice(at + random.below(3)),
  };
};

const cursor: Target = (corpus) => {
  const { random, cases, oracle } = corpus;
  const testCase = random.pick(cases);
  const request = requestOf(testCase, {
    filter: undefined,
    q: undefined,
    offset: undefined,
    facets: undefined,
    include: undefined,
    limit: 1,
  });
  const { next } = oracle.paginate(request).page;
  if (next === null) {
    return cursor(corpus);
  }
  const material = { random, grammar: NATIVE, donor: () => next };
  const edit = (position: string): string =>
    random.oneIn(2)
      ? mutateText(position, material)
      : JSON.stringify(mutateJson(JSON.parse(position), JSON.parse(position), random));
  const damaged = random.oneIn(6) ? mutateText(next, material) : forgeCursor(next, edit);
  const params = {
    ...Object.fromEntries(new URLSearchParams(request.input)),
    limit: '5',
    [random.pick(['after', 'before'])]: damaged,
  };
  return { resource: testCase.resource, input: sent(params, random) };
};

/** A language inside a string: a damaged seed, or a text that its grammar derives. */
function embedded(
  field: string,
  op: string,
  seeds: readonly string[],
  grammar: Grammar,
  rule?: string,
): Target {
  return ({ random }) => {
    const donor = (): string => random.pick(seeds);
    const value = random.oneIn(3)
      ? grammar.derive(random, rule)
      : mutateText(donor(), { random, grammar, donor });
    return {
      resource: 'books',
      input: { filter: `${field} ${op} '${value.replaceAll("'", "''")}'` },
    };
  };
}

function compat(name: FormatName): Target {
  const format = formats[name]() as Format;
  const requests = requestsIn(name);
  // restful_query has its structure in the names of parameters, and no grammar.
  const grammar =
    name === 'restful_query'
      ? NATIVE
      : new Grammar(`packages/compat/src/${name.replace('_', '-')}/grammar.peggy`);
  return ({ random }) => {
    const pairs = [...random.pick(requests), ...(random.oneIn(6) ? random.pick(requests) : [])].map(
      (pair): Pair => [...pair],
    );
    do {
      const pair = random.oneIn(2) ? (pairs[0] as Pair) : random.pick(pairs);
      const side = random.oneIn(pair[0].includes('[') ? 2 : 12) ? 0 : 1;
      const donor = (): string => random.pick(random.pick(requests))[side];
      pair[side] = mutateText(pair[side], { random, grammar, donor });
    } while (random.oneIn(5));
    return {
      resource: 'books',
      format,
      input: random.oneIn(2) ? Object.fromEntries(pairs) : new URLSearchParams(pairs).toString(),
    };
  };
}

const JSON_PATH = new Grammar('spec/jsonpath.peggy');

/** A name is listed once for each share of the inputs that it gets. */
export const TARGETS: readonly (readonly [name: string, target: Target])[] = [
  ...new Array(4).fill(['text', text]),
  ...new Array(3).fill(['JSON form', json]),
  ...new Array(2).fill(['parameters', parameters]),
  ['query string', queryString],
  ['cursor', cursor],
  ['matches', embedded('title', 'matches', PATTERNS, new Grammar('spec/regexp.peggy'), 'Pattern')],
  ['pathexists', embedded('meta', 'pathexists', PATHS, JSON_PATH, 'Path')],
  ['pathmatches', embedded('meta', 'pathmatches', PATH_TESTS, JSON_PATH, 'Predicate')],
  ['search', embedded('notes', 'search', SEARCHES, JSON_PATH)],
  ...Object.keys(formats).map((name) => [name, compat(name as FormatName)]),
];
