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

/** One damaged request. */
export interface Probe {
  readonly resource: ResourceName;
  /** A query string, a JSON body, or the parameters as an object. */
  readonly input: string | object;
  /** Default: the native language. */
  readonly format?: Format;
}

/** What a target draws on. */
export interface Corpus {
  readonly random: Random;
  /** Valid requests, each with a filter. */
  readonly cases: readonly Case[];
  readonly oracle: Oracle;
}

type Target = (corpus: Corpus) => Probe;

/** A target, with the name that reports and `--only` use. */
export type NamedTarget = readonly [name: string, target: Target];

const NATIVE = new Grammar('spec/grammar.peggy');
/** Broken or surprising percent-escapes, and the marks that give a query string its structure. */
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

function paramsOf({ query }: Case): Record<string, string> {
  return printQuery(query) as Record<string, string>;
}

function nativeMaterial({ random, cases }: Corpus, param = 'filter'): Material {
  return { random, grammar: NATIVE, donor: () => paramsOf(random.pick(cases))[param] ?? 'id' };
}

/** As an object, which can hold lone surrogates, or as a query string. */
function inEitherForm(pairs: Pair[], random: Random): Probe['input'] {
  if (random.oneIn(2)) {
    return Object.fromEntries(pairs);
  }
  return new URLSearchParams(pairs).toString();
}

function damageText(corpus: Corpus): Probe {
  const { random, cases } = corpus;
  const testCase = random.pick(cases);
  const { filter = '', tz = 'UTC' } = paramsOf(testCase);
  const params = { filter: mutateText(filter, nativeMaterial(corpus)), tz };
  return { resource: testCase.resource, input: inEitherForm(Object.entries(params), random) };
}

function damageJsonForm({ random, cases }: Corpus): Probe {
  const { resource, query } = random.pick(cases);
  const other = random.pick(cases).query.filter;
  if (random.oneIn(4)) {
    const material = { random, grammar: NATIVE, donor: () => JSON.stringify(other) };
    return { resource, input: { filter: mutateText(JSON.stringify(query.filter), material) } };
  }
  const filter = mutateJson(query.filter, other, random);
  // The core reads compact JSON with `JSON.parse`, and indented JSON with the grammar.
  const indent = random.below(2);
  const forms = [
    { filter },
    { filter: JSON.stringify(filter, null, indent) },
    JSON.stringify({ filter }),
  ];
  return { resource, input: random.pick(forms) };
}

/** Damages one parameter of a request without its filter, or adds a damaged one from another. */
function damageParameter(corpus: Corpus): Probe {
  const { random, cases } = corpus;
  const testCase = random.pick(cases);
  const { filter: _, ...params } = paramsOf(testCase);
  const source = random.oneIn(3) ? paramsOf(random.pick(cases)) : params;
  const [name, value] = random.pick(Object.entries({ sort: 'id', ...source }));
  let damaged: unknown;
  if (random.oneIn(8)) {
    damaged = oddValue(random);
  } else {
    damaged = mutateText(value, nativeMaterial(corpus, name));
  }
  const input: Record<string, unknown> = { ...params };
  if (random.oneIn(4)) {
    input.tz = random.pick(ZONES);
  }
  const isRepeated = random.oneIn(8);
  input[name] = isRepeated ? [value, damaged] : damaged;
  const isBody = random.oneIn(4);
  return { resource: testCase.resource, input: isBody ? JSON.stringify(input) : input };
}

/** Anywhere in a query string, and often at the end of a parameter's name. */
function pickPlace(queryString: string, random: Random): number {
  if (random.oneIn(3)) {
    return queryString.indexOf('=', random.below(queryString.length));
  }
  return random.below(queryString.length + 1);
}

/** A mark, an escape, or sometimes a whole other request. */
function pickInsertion({ random, cases }: Corpus): string {
  if (random.oneIn(6)) {
    return `&${requestOf(random.pick(cases)).input}&`;
  }
  return random.pick(random.pick([ESCAPES, MARKS]));
}

function damageQueryString(corpus: Corpus): Probe {
  const { random, cases } = corpus;
  const { resource, input } = requestOf(random.pick(cases));
  const at = pickPlace(input, random);
  const inserted = pickInsertion(corpus);
  const prefix = random.pick(['', '', '?', '/books?']);
  const removed = random.below(3);
  return { resource, input: prefix + input.slice(0, at) + inserted + input.slice(at + removed) };
}

/** Mostly with a mended checksum, since any other damage is refused before the values are read. */
function mutateCursor(cursor: string, random: Random): string {
  const material = { random, grammar: NATIVE, donor: () => cursor };
  if (random.oneIn(6)) {
    return mutateText(cursor, material);
  }
  return forgeCursor(cursor, (json) => {
    if (random.oneIn(2)) {
      return mutateText(json, material);
    }
    const position: unknown = JSON.parse(json);
    return JSON.stringify(mutateJson(position, position, random));
  });
}

function damageCursor(corpus: Corpus): Probe {
  const { random, cases, oracle } = corpus;
  const testCase = random.pick(cases);
  // One row of an unfiltered result nearly always has a next page.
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
    return damageCursor(corpus);
  }
  const damaged = mutateCursor(next, random);
  const direction = random.pick(['after', 'before']);
  const params = {
    ...Object.fromEntries(new URLSearchParams(request.input)),
    limit: '5',
    [direction]: damaged,
  };
  return { resource: testCase.resource, input: inEitherForm(Object.entries(params), random) };
}

/** For a language inside a string: a damaged seed, or a text that its grammar derives. */
function embeddedTarget(
  field: string,
  op: string,
  seeds: readonly string[],
  grammar: Grammar,
  rule?: string,
): Target {
  return ({ random }) => {
    const donor = (): string => random.pick(seeds);
    let value: string;
    if (random.oneIn(3)) {
      value = grammar.derive(random, rule);
    } else {
      value = mutateText(donor(), { random, grammar, donor });
    }
    const filter = `${field} ${op} '${value.replaceAll("'", "''")}'`;
    return { resource: 'books', input: { filter } };
  };
}

function grammarOf(format: FormatName): Grammar {
  // restful_query has its structure in the names of parameters, and no grammar.
  if (format === 'restful_query') {
    return NATIVE;
  }
  return new Grammar(`packages/compat/src/${format.replace('_', '-')}/grammar.peggy`);
}

// The two sides of a `Pair`.
const NAME = 0;
const VALUE = 1;

function formatTarget(name: FormatName): Target {
  const format = formats[name]() as Format;
  const requests = requestsIn(name);
  const grammar = grammarOf(name);

  const damageOnePair = (pairs: Pair[], random: Random): void => {
    // A seed's first parameter holds its filter.
    const pair = random.oneIn(2) ? (pairs[0] as Pair) : random.pick(pairs);
    // A name such as `query[pages][gteq]` is parsed too, so it is damaged more often.
    const nameOdds = pair[NAME].includes('[') ? 2 : 12;
    const side = random.oneIn(nameOdds) ? NAME : VALUE;
    const donor = (): string => random.pick(random.pick(requests))[side];
    pair[side] = mutateText(pair[side], { random, grammar, donor });
  };

  return ({ random }) => {
    const pairs = structuredClone(random.pick(requests));
    if (random.oneIn(6)) {
      pairs.push(...structuredClone(random.pick(requests)));
    }
    do {
      damageOnePair(pairs, random);
    } while (random.oneIn(5));
    return { resource: 'books', format, input: inEitherForm(pairs, random) };
  };
}

function withShares(shares: number, name: string, target: Target): NamedTarget[] {
  return new Array<NamedTarget>(shares).fill([name, target]);
}

const REGEXP = new Grammar('spec/regexp.peggy');
const JSON_PATH = new Grammar('spec/jsonpath.peggy');
const FORMAT_NAMES = Object.keys(formats) as FormatName[];

/** A target is listed once for each share of the inputs that it gets. */
export const TARGETS: readonly NamedTarget[] = [
  ...withShares(4, 'text', damageText),
  ...withShares(3, 'JSON form', damageJsonForm),
  ...withShares(2, 'parameters', damageParameter),
  ['query string', damageQueryString],
  ['cursor', damageCursor],
  ['matches', embeddedTarget('title', 'matches', PATTERNS, REGEXP, 'Pattern')],
  ['pathexists', embeddedTarget('meta', 'pathexists', PATHS, JSON_PATH, 'Path')],
  ['pathmatches', embeddedTarget('meta', 'pathmatches', PATH_TESTS, JSON_PATH, 'Predicate')],
  // A search has no grammar. Any text is one, so pieces of another language serve.
  ['search', embeddedTarget('notes', 'search', SEARCHES, JSON_PATH)],
  ...FORMAT_NAMES.map((name): NamedTarget => [name, formatTarget(name)]),
];
