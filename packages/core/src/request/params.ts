import { filterError, quote, spanOf } from '../errors.js';
import type { Limits } from '../limits.js';
import { isRecord } from '../syntax/json-value.js';
import { NODE_SHAPES } from '../syntax/node-shapes.js';
import { checkSize, isJsonText } from '../syntax/parse.js';
import { runParser } from '../syntax/run-parser.js';
import { checkHoldsParameters, checkIsQueryString, refusingCuts } from './check-input.js';
import type { Param, QueryInput } from './query.js';
import { queryStringPairs } from './query-string.js';

export const PARAMS: readonly Param[] = [
  'filter',
  'q',
  'sort',
  'limit',
  'offset',
  'count',
  'after',
  'before',
  'select',
  'include',
  'group',
  'aggregate',
  'having',
  'facets',
  'distinct',
  'tz',
];

/** JSON's escapes take up to three times the bytes of the text that they stand for. */
const JSON_GROWTH = 3;

/** The wanted parameters of any input, in order. From an object, a value can be of any type. */
export function inputPairs(
  input: QueryInput,
  isWanted: (name: string) => boolean,
  limits: Limits,
): [string, unknown][] {
  const takes = refusingCuts(isWanted);
  if (typeof input === 'string') {
    if (!isJsonText(input)) {
      checkIsQueryString(input);
      return queryStringPairs(input, takes);
    }
    checkSize([input], 'body', { ...limits, inputBytes: limits.inputBytes * JSON_GROWTH });
    return inputPairs(runParser(input, 'Json', 'body', limits) as object, isWanted, limits);
  }
  if (input instanceof URL) {
    return queryStringPairs(input.search, takes);
  }
  if (input instanceof URLSearchParams) {
    return [...input].filter(([name]) => takes(name));
  }
  if (typeof input !== 'object' || input === null || Array.isArray(input)) {
    throw filterError('syntax', 'Expected the parameters as an object.', {
      param: 'body',
      span: spanOf(''),
    });
  }
  checkHoldsParameters(input);
  // Ignoring a bare filter's keys as unknown parameters would drop its conditions.
  if (isBareFilter(input)) {
    return [['filter', input]];
  }
  return Object.entries(input).filter(([name]) => takes(name));
}

function isBareFilter(input: { readonly op?: unknown }): boolean {
  const { op } = input;
  if (typeof op !== 'string' || PARAMS.some((param) => param in input)) {
    return false;
  }
  if (!Object.hasOwn(NODE_SHAPES, op)) {
    return 'field' in input || 'args' in input;
  }
  const { members } = NODE_SHAPES[op as keyof typeof NODE_SHAPES];
  return members.length === 0 || members.some((member) => member in input);
}

/** The parameter that a name such as `sort` or `sort[]` belongs to. */
export function paramOf(name: string): Param | undefined {
  const bracket = name.indexOf('[');
  const base = (bracket === -1 ? name : name.slice(0, bracket)) as Param;
  return PARAMS.includes(base) ? base : undefined;
}

/** Each of our parameters with its values. Clients and parsers write a repeat as `a=`, `a[]=`, `a[0]=` or an array. */
export function collectParams(input: QueryInput, limits: Limits): Map<Param, unknown[]> {
  const params = new Map<Param, unknown[]>();
  for (const [name, value] of inputPairs(input, (key) => paramOf(key) !== undefined, limits)) {
    const param = paramOf(name) as Param;
    if (name !== param && !/^\w+\[\d*\]$/.test(name)) {
      const message = `${quote(name)} is another filter format. Here "${param}" takes one text.`;
      throw filterError('syntax', message, { param, span: spanOf('') });
    }
    const values = params.get(param) ?? [];
    for (const item of repeatsOf(value)) {
      if (item !== undefined && item !== null) {
        values.push(item);
      }
    }
    if (values.length > 0) {
      params.set(param, values);
    }
  }
  return params;
}

function repeatsOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) {
    return value;
  }
  // The qs parser turns a long array into an object keyed by index.
  const keys = isRecord(value) ? Object.keys(value) : [];
  return keys.length > 0 && keys.every((key) => /^\d+$/.test(key))
    ? Object.values(value as object)
    : [value];
}
