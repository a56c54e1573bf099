import { filterError, quote, startOfParam } from '../errors.js';
import { append } from '../group-by.js';
import type { Limits } from '../limits.js';
import { isRecord } from '../syntax/json-value.js';
import { NODE_SHAPES } from '../syntax/node-shapes.js';
import { checkSize, isJsonText } from '../syntax/parse.js';
import { runParser } from '../syntax/run-parser.js';
import {
  checkHoldsParameters,
  checkIsQueryString,
  type NameTest,
  refusingCutValues,
  withoutBrackets,
} from './check-input.js';
import type { Param, QueryInput } from './query.js';
import { queryStringPairs } from './query-string.js';

/** Every parameter that filterspec reads. Any other is left to the application. */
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

/**
 * A JSON body may be this many times `inputBytes`, which counts the values once they are decoded.
 * An escape such as `\u00e9` takes three times the bytes of its `é`.
 */
const JSON_GROWTH = 3;

/** `sort[]` or `sort[0]`, which is how many HTTP clients write a repeated parameter. */
const REPEATED_NAME = /^\w+\[\d*\]$/;

/**
 * The names and values of the wanted parameters of any input, in order. From an object or a JSON
 * body, a value can be of any type. Throws a `FilterError` for malformed input, and a `TypeError`
 * for an object that does not hold parameters, such as a whole HTTP request.
 */
export function inputPairs(
  input: QueryInput,
  isWanted: (name: string) => boolean,
  limits: Limits,
): [string, unknown][] {
  if (typeof input === 'string' && isJsonText(input)) {
    return inputPairs(parseBody(input, limits), isWanted, limits);
  }
  const isTaken = refusingCutValues(isWanted);
  if (typeof input === 'string') {
    checkIsQueryString(input);
    return queryStringPairs(input, isTaken);
  }
  if (input instanceof URL) {
    return queryStringPairs(input.search, isTaken);
  }
  if (input instanceof URLSearchParams) {
    return [...input].filter(([name]) => isTaken(name));
  }
  return objectPairs(input, isTaken);
}

function parseBody(text: string, limits: Limits): object {
  checkSize([text], 'body', { ...limits, inputBytes: limits.inputBytes * JSON_GROWTH });
  return runParser(text, 'Json', 'body', limits) as object;
}

function objectPairs(input: unknown, isWanted: NameTest): [string, unknown][] {
  if (typeof input !== 'object' || input === null || Array.isArray(input)) {
    throw filterError('syntax', 'Expected the parameters as an object.', startOfParam('body'));
  }
  checkHoldsParameters(input);
  // Ignoring a bare filter's keys as unknown parameters would drop its conditions.
  if (isBareFilter(input)) {
    return [['filter', input]];
  }
  return Object.entries(input).filter(([name]) => isWanted(name));
}

/**
 * Whether an object is a filter in the JSON form, and not a request. `op` alone does not tell,
 * since an application may have a parameter of that name.
 */
function isBareFilter(input: { readonly op?: unknown }): boolean {
  const { op } = input;
  if (typeof op !== 'string' || PARAMS.some((param) => param in input)) {
    return false;
  }
  // A filter with a misspelt operator still counts, so that it is refused and not ignored.
  if (!Object.hasOwn(NODE_SHAPES, op)) {
    return 'field' in input || 'args' in input;
  }
  const { members } = NODE_SHAPES[op as keyof typeof NODE_SHAPES];
  return members.length === 0 || members.some((member) => member in input);
}

/**
 * The parameter that a name such as `sort` or `sort[]` belongs to, or undefined if it is not ours.
 */
export function paramOf(name: string): Param | undefined {
  const base = withoutBrackets(name) as Param;
  return PARAMS.includes(base) ? base : undefined;
}

/**
 * Each of our parameters with its values, however a repeat was written: as `sort=`, `sort[]=`,
 * `sort[0]=` or an array. Throws as `inputPairs` does.
 */
export function collectParams(input: QueryInput, limits: Limits): Map<Param, unknown[]> {
  const params = new Map<Param, unknown[]>();
  for (const [name, value] of inputPairs(input, isOurs, limits)) {
    const param = paramOf(name) as Param;
    if (name !== param && !REPEATED_NAME.test(name)) {
      const message = `${quote(name)} is another filter format. Here "${param}" takes one text.`;
      throw filterError('syntax', message, startOfParam(param));
    }
    for (const item of repeatsOf(value)) {
      if (item !== undefined && item !== null) {
        append(params, param, item);
      }
    }
  }
  return params;
}

function isOurs(name: string): boolean {
  return paramOf(name) !== undefined;
}

function repeatsOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) {
    return value;
  }
  // Express's `qs` parser turns a long array into an object keyed by index.
  if (isRecord(value) && isKeyedByIndex(value)) {
    return Object.values(value);
  }
  return [value];
}

function isKeyedByIndex(value: object): boolean {
  const keys = Object.keys(value);
  return keys.length > 0 && keys.every((key) => /^\d+$/.test(key));
}
