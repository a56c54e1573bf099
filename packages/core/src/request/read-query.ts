import { FilterError, type FilterIssue, filterError, startOfParam } from '../errors.js';
import { LIMIT_MESSAGES, type Limits, resolveLimits } from '../limits.js';
import { checkSize, type ParseOptions } from '../syntax/parse.js';
import { locator, type Source, withIndex } from './locate-param.js';
import { collectParams } from './params.js';
import type { LocatedQuery, Param, Query, QueryInput } from './query.js';
import { combineRepeats, readParam, textOf } from './read-param.js';

/**
 * Parses a request without checking it against a resource. Parameters that are not filterspec's
 * are ignored, and so are empty ones.
 *
 * @throws `FilterError` with an entry for each parameter that is malformed or past a limit.
 * @throws `TypeError` for an object that does not hold parameters, such as a whole HTTP request.
 *
 * @example
 * ```ts
 * import { parseQuery } from '@filterspec/core';
 *
 * const query = parseQuery('/tracks?sort=-price&limit=10&theme=dark');
 * console.log(query.sort); // [ { field: [ 'price' ], direction: 'desc' } ]
 * console.log(query.limit); // 10
 * ```
 */
export function parseQuery(input: QueryInput, options: ParseOptions = {}): Query {
  return readQuery(input, resolveLimits(options.limits)).query;
}

/** As `parseQuery`, and also gives the way to find where each part was written. */
export function readQuery(input: QueryInput, limits: Limits): LocatedQuery {
  const params = collectParams(input, limits);
  checkTotalSize(params, limits);
  const query: Record<string, unknown> = {};
  const sources = new Map<Param, Source[]>();
  const issues: FilterIssue[] = [];
  for (const [param, inputs] of params) {
    try {
      const given = readSources(param, inputs, limits);
      if (given.length > 0) {
        const values = given.map((source) => source.parsed);
        query[param] = combineRepeats(param, values);
        sources.set(param, given);
      }
    } catch (error) {
      if (!(error instanceof FilterError)) {
        throw error;
      }
      issues.push(...error.errors);
    }
  }
  if (issues.length > 0) {
    throw new FilterError(issues);
  }
  return { query, locate: locator(sources, limits) };
}

/** Reads each value of a parameter, and leaves out the empty ones. Throws at the first fault. */
function readSources(param: Param, inputs: readonly unknown[], limits: Limits): Source[] {
  const isRepeated = inputs.length > 1;
  const sources: Source[] = [];
  for (const [position, input] of inputs.entries()) {
    const index = isRepeated ? position : undefined;
    try {
      const parsed = readParam(param, input, limits);
      if (parsed !== null) {
        sources.push({ param, input, index, parsed });
      }
    } catch (error) {
      if (isRepeated && error instanceof FilterError) {
        throw new FilterError(error.errors.map((issue) => withIndex(issue, index)));
      }
      throw error;
    }
  }
  return sources;
}

/** Refuses a request that is too large before any of it is parsed, and blames its longest value. */
function checkTotalSize(params: ReadonlyMap<Param, readonly unknown[]>, limits: Limits): void {
  // Each repeat adds a condition or a term, so more than this could never be within the limits.
  const maxRepeats = Math.max(limits.conditions, limits.terms);
  const texts: string[] = [];
  let longest = { param: 'filter', length: 0 };
  for (const [param, values] of params) {
    if (values.length > maxRepeats) {
      const message = LIMIT_MESSAGES.conditions(limits.conditions);
      throw filterError('limit_exceeded', message, startOfParam(param));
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
