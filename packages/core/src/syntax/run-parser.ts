import { filterError, spanOf } from '../errors.js';
import type { Limits } from '../limits.js';
import { parse } from './parser.generated.js';
import { ParserHost, type StartRule } from './parser-host.js';
import { describeSyntaxError, isPeggyError } from './syntax-error.js';

/**
 * Parses a text by one rule of spec/grammar.peggy. With `locating`, each part of the result is in a
 * `Box`. Throws a `FilterError` that blames `param`.
 */
export function runParser(
  text: string,
  rule: StartRule,
  param: string,
  limits: Limits,
  locating = false,
): unknown {
  try {
    return parse(text, new ParserHost(text, param, limits, rule, locating));
  } catch (error) {
    if (!isPeggyError(error)) {
      throw error;
    }
    const isFilter = rule === 'Filter';
    const { message, start, end, suggestions } = describeSyntaxError(text, error, isFilter);
    throw filterError('syntax', message, { param, span: spanOf(text, start, end) }, suggestions);
  }
}
