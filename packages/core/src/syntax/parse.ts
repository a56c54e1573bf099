import { filterError, type Place, Refusal, spanOf, startOfParam } from '../errors.js';
import { exceedsBytes, LIMIT_MESSAGES, type Limits, resolveLimits } from '../limits.js';
import type { Filter, Operand, SortTerm } from './ast.js';
import { JsonRefusal } from './json-refusal.js';
import { type PlaceFinder, placeFinder } from './locate.js';
import type { StartRule } from './parser-host.js';
import { readJsonFilter } from './read-json.js';
import { runParser } from './run-parser.js';

/** The options of `parseFilter` and `parseQuery`. */
export interface ParseOptions {
  /** Limits to use in place of those in `DEFAULT_LIMITS`. A wrong one is a `TypeError`. */
  readonly limits?: Partial<Limits>;
}

/**
 * Reads a filter as text, or in the JSON form as an object or as text. An empty text is `true`.
 * Names and values are not checked against a resource.
 *
 * @throws `FilterError` if the input is not a filter, or is past a limit.
 *
 * @example
 * ```ts
 * import { parseFilter } from '@filterspec/core';
 *
 * const node = parseFilter('genre = rock');
 * console.log(node); // { op: 'eq', field: [ 'genre' ], value: 'rock' }
 * ```
 */
export function parseFilter(input: string | object, options: ParseOptions = {}): Filter {
  const limits = resolveLimits(options.limits);
  if (typeof input === 'string') {
    checkSize([input], 'filter', limits);
  }
  return readFilter(input, 'filter', limits) ?? { op: 'true' };
}

/** Reads the value of a `sort` parameter. Throws `FilterError`. */
export function parseSort(text: string, options: ParseOptions = {}): SortTerm[] {
  return parseTerms(text, 'Sort', 'sort', options) as SortTerm[];
}

/**
 * Reads a list of paths and calls, such as the value of `select` or `aggregate`. Throws
 * `FilterError`.
 */
export function parseOperands(text: string, options: ParseOptions = {}): Operand[] {
  return parseTerms(text, 'Operands', 'select', options) as Operand[];
}

function parseTerms(text: string, rule: StartRule, param: string, options: ParseOptions): unknown {
  const limits = resolveLimits(options.limits);
  checkSize([text], param, limits);
  if (isEmptyText(text)) {
    return [];
  }
  return runParser(text, rule, param, limits);
}

/**
 * Throws a `FilterError` that blames `param` if the texts together are past `limits.inputBytes`.
 */
export function checkSize(texts: readonly string[], param: string, limits: Limits): void {
  if (exceedsBytes(texts, limits.inputBytes)) {
    const message = LIMIT_MESSAGES.inputBytes(limits.inputBytes);
    throw filterError('limit_exceeded', message, startOfParam(param));
  }
}

/** Whether a text is all space. The grammar's space is `\s` with U+0085 and U+200B. */
export function isEmptyText(text: string): boolean {
  return /^[\s\u0085\u200b]*$/.test(text);
}

/** Whether a text is in the JSON form, which is so if it starts with `{` after any space. */
export function isJsonText(text: string): boolean {
  return /^[\s\u0085\u200b]*\{/.test(text);
}

/** Reads a filter in any form, and gives null for an empty text. Throws `FilterError`. */
export function readFilter(input: unknown, param: string, limits: Limits): Filter | null {
  if (typeof input !== 'string') {
    return readJson(input, input, param, limits);
  }
  if (!isJsonText(input)) {
    return runParser(input, 'Filter', param, limits) as Filter | null;
  }
  const compact = readCompactJson(input, param, limits);
  if (compact !== undefined) {
    return compact;
  }
  const json = runParser(input, 'Json', param, limits);
  return readJson(json, input, param, limits);
}

/** Finds the places of the parts of a filter, given the same input as `readFilter` was. */
export function filterPlaceFinder(input: unknown, param: string, limits: Limits): PlaceFinder {
  if (typeof input !== 'string') {
    return placeFinder(serialise(input), 'Json', param, limits);
  }
  const rule = isJsonText(input) ? 'Json' : 'Filter';
  return placeFinder(input, rule, param, limits);
}

/**
 * A fast path for JSON as `JSON.stringify` writes it. Gives undefined when the grammar must read
 * the text instead, which is also how a fault gets its position.
 *
 * `JSON.parse` is several times faster than the grammar, but it rounds numbers and drops repeated
 * keys. It did neither if its result serialises to the same text.
 */
function readCompactJson(text: string, param: string, limits: Limits): Filter | undefined {
  try {
    const json: unknown = JSON.parse(text);
    const filter = readJsonFilter(json, limits);
    const isLossless = JSON.stringify(json) === text;
    return isLossless ? filter : undefined;
  } catch (error) {
    if (error instanceof Refusal && error.code === 'limit_exceeded') {
      throw filterError(error.code, error.message, { param, span: spanOf(text) });
    }
    if (error instanceof SyntaxError || error instanceof Refusal) {
      return undefined;
    }
    throw error;
  }
}

/** Reads `json` as a filter. A fault is placed in `input`, the text or object that it came from. */
function readJson(json: unknown, input: unknown, param: string, limits: Limits): Filter {
  try {
    return readJsonFilter(json, limits);
  } catch (error) {
    if (!(error instanceof JsonRefusal)) {
      throw error;
    }
    const place = placeOfRefusal(error, input, param, limits);
    throw filterError(error.code, error.message, place, error.suggestions);
  }
}

function placeOfRefusal(
  refusal: JsonRefusal,
  input: unknown,
  param: string,
  limits: Limits,
): Place {
  // Finding a part means parsing again, which is too much work for input that is past a limit.
  if (refusal.code === 'limit_exceeded') {
    const text = typeof input === 'string' ? input : '';
    return { param, span: spanOf(text) };
  }
  const findPlace = filterPlaceFinder(input, param, limits);
  return findPlace(refusal.pointer);
}

/**
 * The text that spans refer to when a filter came as an object. It is empty for an object that JSON
 * cannot hold, such as one with a cycle.
 */
export function serialise(input: unknown): string {
  try {
    return JSON.stringify(input, replaceBigint) ?? '';
  } catch {
    return '';
  }
}

/** `JSON.stringify` throws on a bigint, which a filter's object may hold as a value. */
function replaceBigint(_key: string, value: unknown): unknown {
  return typeof value === 'bigint' ? Number(value) : value;
}
