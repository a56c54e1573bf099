import { filterError, type Place, Refusal, spanOf } from '../errors.js';
import { exceedsBytes, LIMIT_MESSAGES, type Limits, resolveLimits } from '../limits.js';
import type { Filter, Operand, SortTerm } from './ast.js';
import { JsonRefusal, type Pointer } from './json-refusal.js';
import { placeFinder } from './locate.js';
import { readJsonFilter } from './read-json.js';
import { runParser, type StartRule } from './run-parser.js';

export interface ParseOptions {
  readonly limits?: Partial<Limits>;
}

/** Reads a filter in the text or the JSON form. An empty text is `true`. Throws `FilterError`. */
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

/** Reads a list of paths and calls, such as the value of `select` or `aggregate`. Throws `FilterError`. */
export function parseOperands(text: string, options: ParseOptions = {}): Operand[] {
  return parseTerms(text, 'Operands', 'select', options) as Operand[];
}

function parseTerms(text: string, rule: StartRule, param: string, options: ParseOptions): unknown {
  const limits = resolveLimits(options.limits);
  checkSize([text], param, limits);
  return isEmptyText(text) ? [] : runParser(text, rule, param, limits);
}

export function checkSize(texts: readonly string[], param: string, limits: Limits): void {
  if (!exceedsBytes(texts, limits.inputBytes)) {
    return;
  }
  throw filterError('limit_exceeded', LIMIT_MESSAGES.inputBytes(limits.inputBytes), {
    param,
    span: { start: 0, end: 0 },
  });
}

export function isEmptyText(text: string): boolean {
  return /^[\s\u0085\u200b]*$/.test(text);
}

export function isJsonText(text: string): boolean {
  return /^[\s\u0085\u200b]*\{/.test(text);
}

/** Null for an empty text. */
export function readFilter(input: unknown, param: string, limits: Limits): Filter | null {
  if (typeof input !== 'string') {
    return readJson(input, input, param, limits);
  }
  if (!isJsonText(input)) {
    return runParser(input, 'Filter', param, limits) as Filter | null;
  }
  return (
    readCompactJson(input, param, limits) ??
    readJson(runParser(input, 'Json', param, limits), input, param, limits)
  );
}

export function filterPlaceFinder(
  input: unknown,
  param: string,
  limits: Limits,
): (pointer: Pointer) => Place {
  if (typeof input !== 'string') {
    return placeFinder(serialise(input), 'Json', param, limits);
  }
  return placeFinder(input, isJsonText(input) ? 'Json' : 'Filter', param, limits);
}

/**
 * `JSON.parse` is several times faster than the grammar, but it rounds numbers and drops repeated keys.
 * It did neither if its result serialises to the same text, which is so for what programs send.
 */
function readCompactJson(text: string, param: string, limits: Limits): Filter | undefined {
  try {
    const json: unknown = JSON.parse(text);
    const filter = readJsonFilter(json, limits);
    return JSON.stringify(json) === text ? filter : undefined;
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

function readJson(json: unknown, input: unknown, param: string, limits: Limits): Filter {
  try {
    return readJsonFilter(json, limits);
  } catch (error) {
    if (!(error instanceof JsonRefusal)) {
      throw error;
    }
    const place =
      error.code === 'limit_exceeded'
        ? { param, span: spanOf(typeof input === 'string' ? input : '') }
        : filterPlaceFinder(input, param, limits)(error.pointer);
    throw filterError(error.code, error.message, place, error.suggestions);
  }
}

/** The text that spans refer to when a filter came as an object. Empty if it has none, as with a cycle. */
export function serialise(input: unknown): string {
  try {
    return (
      JSON.stringify(input, (_, value) => (typeof value === 'bigint' ? Number(value) : value)) ?? ''
    );
  } catch {
    return '';
  }
}
