// What the field types share in reading the literals of a filter.
import { invalidValue, quote, type Refusal } from '../errors.js';
import type { Value } from '../syntax/ast.js';
import { printValue } from '../syntax/print.js';
import { NUMBER_SYNTAX } from './decimal.js';

/** PostgreSQL's text cannot hold a NUL, and UTF-8 cannot encode half of a surrogate pair. */
const NOT_TEXT = /[\0\p{Surrogate}]/u;

/** A number as many locales write it, such as `1,5` or `1'000`. */
const SEPARATED_NUMBER = /^[+-]?\d[\d.]*[,\s'][\d.,\s']+$/;

/** How much of a text is tested against `SEPARATED_NUMBER`, so that a long one costs no more. */
const MAX_ADVISED_LENGTH = 80;

/** A string, or a number with the digits that were typed. Throws a `Refusal` for a keyword. */
export function readText(value: Value): string {
  if (typeof value === 'string') {
    return checkText(value);
  }
  if (typeof value === 'number') {
    return String(value);
  }
  if (typeof value === 'object' && value !== null && 'number' in value) {
    return value.number;
  }
  const keyword = printValue(value);
  const inQuotes = printValue(keyword);
  throw invalidValue(`${quote(keyword)} is a keyword. Put it in quotes to mean the text.`, [
    inQuotes,
  ]);
}

/** Whether every engine can hold the text. */
export function isText(text: string): boolean {
  return !NOT_TEXT.test(text);
}

/** Returns the text, or throws a `Refusal` if some engine cannot hold it. */
export function checkText(text: string): string {
  if (isText(text)) {
    return text;
  }
  throw invalidValue(`${quote(text)} holds a NUL or half of a surrogate pair, which no text can.`);
}

/** Any literal as it was written, without quotes, so that `'12'` and `12` read the same. */
export function spellingOf(value: Value): string {
  return typeof value === 'string' ? value : printValue(value);
}

/** The refusal of a literal that is not what was expected, such as "a UUID". */
export function mismatch(text: string, expected: string): Refusal {
  return invalidValue(`${quote(text)} is not ${expected}.`);
}

/** The refusal of a literal that a numeric type could not read. */
export function notANumber(text: string): Refusal {
  if (NUMBER_SYNTAX.test(text)) {
    return invalidValue(`${quote(text)} is out of range.`);
  }
  const message = `${quote(text)} is not a number.`;
  if (SEPARATED_NUMBER.test(text.slice(0, MAX_ADVISED_LENGTH))) {
    return invalidValue(`${message} Use a decimal point and no separators, as in 1234.5.`);
  }
  return invalidValue(message);
}

/** Throws a `Refusal`: the language has no literal for a whole array. */
export function refuseCollectionLiteral(): never {
  throw invalidValue('A collection cannot be compared with one value. Use "has".');
}
