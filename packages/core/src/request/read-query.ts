import {
  FilterError,
  type FilterIssue,
  filterError,
  type Place,
  quote,
  spanOf,
} from '../errors.js';
import { LIMIT_MESSAGES, type Limits, resolveLimits } from '../limits.js';
import type { Filter } from '../syntax/ast.js';
import type { Pointer } from '../syntax/json-refusal.js';
import { Digits } from '../syntax/json-value.js';
import { placeFinder, pointerTo } from '../syntax/locate.js';
import {
  checkSize,
  filterPlaceFinder,
  isEmptyText,
  type ParseOptions,
  readFilter,
  serialise,
} from '../syntax/parse.js';
import { runParser } from '../syntax/run-parser.js';
import { collectParams } from './params.js';
import type { Locate, LocatedQuery, Param, Query, QueryInput } from './query.js';

/** One value of a parameter, and what was read from it. */
interface Source {
  readonly param: Param;
  readonly input: unknown;
  readonly index: number | undefined;
  readonly parsed: unknown;
  find?: (pointer: Pointer) => Place;
}

const LISTS: readonly Param[] = [
  'sort',
  'select',
  'include',
  'group',
  'aggregate',
  'facets',
  'distinct',
];

/** Parses a request without checking it against a resource. Throws `FilterError`. */
export function parseQuery(input: QueryInput, options: ParseOptions = {}): Query {
  return readQuery(input, resolveLimits(options.limits)).query;
}

export function readQuery(input: QueryInput, limits: Limits): LocatedQuery {
  const params = collectParams(input, limits);
  checkTotalSize(params, limits);
  const query: Record<string, unknown> = {};
  const sources: Source[] = [];
  const issues: FilterIssue[] = [];
  for (const [param, inputs] of params) {
    const parsed: unknown[] = [];
    try {
      for (const value of inputs) {
        const index = inputs.length > 1 ? parsed.length : undefined;
        parsed.push(readValue(param, value, limits));
        sources.push({ param, input: value, index, parsed: parsed.at(-1) });
      }
      const given = parsed.filter((value) => value !== null);
      if (given.length > 0) {
        query[param] = combine(param, given);
      }
    } catch (error) {
      if (!(error instanceof FilterError)) {
        throw error;
      }
      const repeat =
        inputs.length > 1 && parsed.length < inputs.length ? { index: parsed.length } : {};
      issues.push(...error.errors.map((issue) => ({ ...issue, ...repeat })));
    }
  }
  if (issues.length > 0) {
    throw new FilterError(issues);
  }
  return { query, locate: locator(sources, limits) };
}

function checkTotalSize(params: ReadonlyMap<Param, readonly unknown[]>, limits: Limits): void {
  const texts: string[] = [];
  let longest = { param: 'filter', length: 0 };
  for (const [param, values] of params) {
    if (values.length > Math.max(limits.conditions, limits.terms)) {
      throw filterError('limit_exceeded', LIMIT_MESSAGES.conditions(limits.conditions), {
        param,
        span: spanOf(''),
      });
    }
    for (const value of values) {
      const text = textOf(value);
      texts.push(text);
      if (text.length > longest.length) {
        longest = { param, length: text.length };
      }
    }
  }
  checkSize(texts, longest.param, limits);
}

function textOf(value: unknown): string {
  if (typeof value === 'string') {
    return value;
  }
  return value instanceof Digits ? value.text : serialise(value);
}

/** Null for an empty value, which is the same as none. */
function readValue(param: Param, value: unknown, limits: Limits): unknown {
  if (param === 'filter' || param === 'having') {
    return readFilter(value, param, limits);
  }
  const text = textOf(value);
  const refuse = (what: string, code: 'invalid_value' | 'syntax' = 'invalid_value'): FilterError =>
    filterError(code, `"${param}" takes ${what}, not ${quote(text)}.`, {
      param,
      span: spanOf(text),
    });
  if (isEmptyText(text) && typeof value === 'string') {
    return null;
  }

  if (param === 'limit' || param === 'offset') {
    if (/^\d+$/.test(text.trim())) {
      return Number(text);
    }
    throw refuse('a whole number');
  }
  if (param === 'count') {
    if (/^(?:true|1|false|0)$/i.test(text.trim())) {
      return /t|1/i.test(text);
    }
    throw refuse('true or false');
  }
  if (typeof value !== 'string') {
    throw refuse('text', 'syntax');
  }
  if (LISTS.includes(param)) {
    return runParser(text, param === 'sort' ? 'Sort' : 'Operands', param, limits);
  }
  // The plus sign of Etc/GMT+2 becomes a space in a URL.
  return param === 'tz' ? text.trim().replace(/ (?=\d+$)/, '+') : text;
}

function combine(param: Param, values: readonly unknown[]): unknown {
  if (values.length === 1) {
    return values[0];
  }
  if (param === 'filter' || param === 'having') {
    return { op: 'and', args: values as Filter[] };
  }
  if (LISTS.includes(param)) {
    return values.flat();
  }
  if (param === 'q') {
    return values.join('\n');
  }
  if (values.every((value) => value === values[0])) {
    return values[0];
  }
  throw filterError('invalid_value', `"${param}" is given more than once.`, {
    param,
    span: spanOf(''),
  });
}

function locator(sources: readonly Source[], limits: Limits): Locate {
  return (param, node, pointer = []) => {
    for (const source of sources) {
      if (source.param !== param || source.parsed === null) {
        continue;
      }
      const repeat = source.index === undefined ? {} : { index: source.index };
      if (node === undefined) {
        return { param, span: spanOf(textOf(source.input)), ...repeat };
      }
      const toNode = pointerTo(source.parsed, node);
      if (toNode === undefined) {
        continue;
      }
      source.find ??= LISTS.includes(param)
        ? placeFinder(source.input as string, param === 'sort' ? 'Sort' : 'Operands', param, limits)
        : filterPlaceFinder(source.input, param, limits);
      return { ...source.find([...toNode, ...pointer]), ...repeat };
    }
    return undefined;
  };
}
