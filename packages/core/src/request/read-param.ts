// Reads the value of one parameter, and combines the values of one that is repeated.
import {
  type ErrorCode,
  type FilterError,
  filterError,
  quote,
  spanOf,
  startOfParam,
} from '../errors.js';
import type { Limits } from '../limits.js';
import type { Filter } from '../syntax/ast.js';
import { Digits } from '../syntax/json-value.js';
import { isEmptyText, readFilter, serialise } from '../syntax/parse.js';
import type { StartRule } from '../syntax/parser-host.js';
import { runParser } from '../syntax/run-parser.js';
import type { Param } from './query.js';

/** The parameters that hold a list of terms, each with the rule of the grammar that reads it. */
export const LIST_RULES: Readonly<Partial<Record<Param, StartRule>>> = {
  sort: 'Sort',
  select: 'Operands',
  include: 'Operands',
  group: 'Operands',
  aggregate: 'Operands',
  facets: 'Operands',
  distinct: 'Operands',
};

/** The text of a value of any type. Its size is counted, and spans refer to it. */
export function textOf(value: unknown): string {
  if (typeof value === 'string') {
    return value;
  }
  if (value instanceof Digits) {
    return value.text;
  }
  return serialise(value);
}

/**
 * Reads one value of a parameter. Gives null for an empty one, which is the same as none. Throws
 * `FilterError`.
 */
export function readParam(param: Param, value: unknown, limits: Limits): unknown {
  if (param === 'filter' || param === 'having') {
    return readFilter(value, param, limits);
  }
  if (typeof value === 'string' && isEmptyText(value)) {
    return null;
  }
  const text = textOf(value);
  if (param === 'limit' || param === 'offset') {
    return readWholeNumber(param, text);
  }
  if (param === 'count') {
    return readBoolean(param, text);
  }
  if (typeof value !== 'string') {
    throw wrongValue('syntax', param, 'text', text);
  }
  const rule = LIST_RULES[param];
  if (rule !== undefined) {
    return runParser(text, rule, param, limits);
  }
  if (param === 'tz') {
    return readZoneName(text);
  }
  return text;
}

function readWholeNumber(param: Param, text: string): number {
  if (!/^\d+$/.test(text.trim())) {
    throw wrongValue('invalid_value', param, 'a whole number', text);
  }
  return Number(text);
}

function readBoolean(param: Param, text: string): boolean {
  switch (text.trim().toLowerCase()) {
    case 'true':
    case '1':
      return true;
    case 'false':
    case '0':
      return false;
    default:
      throw wrongValue('invalid_value', param, 'true or false', text);
  }
}

/** Unless it is encoded, the plus sign of `Etc/GMT+2` becomes a space in a URL. */
function readZoneName(text: string): string {
  return text.trim().replace(/ (?=\d+$)/, '+');
}

function wrongValue(code: ErrorCode, param: Param, expected: string, text: string): FilterError {
  const message = `"${param}" takes ${expected}, not ${quote(text)}.`;
  return filterError(code, message, { param, span: spanOf(text) });
}

/**
 * Makes one value of those that `readParam` gave for a parameter. Filters, lists and keywords add
 * up. Any other repeats must agree, or this throws a `FilterError`.
 */
export function combineRepeats(param: Param, values: readonly unknown[]): unknown {
  const [first] = values;
  if (values.length === 1) {
    return first;
  }
  if (param === 'filter' || param === 'having') {
    return { op: 'and', args: values as Filter[] };
  }
  if (LIST_RULES[param] !== undefined) {
    return values.flat();
  }
  if (param === 'q') {
    return values.join('\n');
  }
  if (values.some((value) => value !== first)) {
    throw filterError('invalid_value', `"${param}" is given more than once.`, startOfParam(param));
  }
  return first;
}
