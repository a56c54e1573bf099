import { invalidValue, quote, type Refusal } from '../errors.js';
import { nearest } from '../suggest.js';
import type { Value } from '../syntax/ast.js';
import { printValue } from '../syntax/print.js';
import { NUMBER_SYNTAX, scaleOf, toDecimal } from './decimal.js';
import { canonicalNetwork } from './inet.js';
import { type Clock, readDate, readInstants } from './read-time.js';
import { type Scalar, toInteger, type ValueType } from './types.js';

const SHORT_INTEGER = /^-?\d{1,15}$/;
const NOT_TEXT = /[\0\p{Surrogate}]/u;

/** What a MySQL DECIMAL(65, 30) holds, which is the least of the engines. */
const DECIMAL_DIGITS = { whole: 35, fraction: 30 };

export const UUID_SYNTAX = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** Converts a literal to the type, or throws a `Refusal`. A whole day gives its first instant. */
export function readScalar(type: ValueType, value: Value, clock: Clock): Scalar {
  if (value === null) {
    throw invalidValue('null is no value to compare with. Use "is null" or "is not null".');
  }
  switch (type.type) {
    case 'string':
      return readText(value);
    case 'integer':
      return readInteger(textOf(value));
    case 'decimal':
      return readDecimal(textOf(value));
    case 'float':
      return readFloat(textOf(value));
    case 'boolean':
      return readBoolean(textOf(value));
    case 'date':
      return readDate(value, clock);
    case 'datetime':
      return readInstants(value, clock)[0];
    case 'enum':
      return readMember(readText(value), type);
    case 'uuid':
      return UUID_SYNTAX.test(textOf(value))
        ? textOf(value).toLowerCase()
        : refuse(textOf(value), 'a UUID');
    case 'inet':
      return canonicalNetwork(textOf(value)) ?? refuse(textOf(value), 'an IP address or network');
    case 'array':
    case 'json':
      throw invalidValue('A collection cannot be compared with one value. Use "has".');
  }
}

/** A string, or a number with the digits that were typed. */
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
  const word = printValue(value);
  throw invalidValue(`${quote(word)} is a keyword. Put it in quotes to mean the text.`, [
    printValue(word),
  ]);
}

export function isText(text: string): boolean {
  return !NOT_TEXT.test(text);
}

export function checkText(text: string): string {
  if (isText(text)) {
    return text;
  }
  throw invalidValue(`${quote(text)} holds a NUL or half of a surrogate pair, which no text can.`);
}

function textOf(value: Value): string {
  return typeof value === 'string' ? value : printValue(value);
}

function refuse(text: string, what: string): never {
  throw invalidValue(`${quote(text)} is not ${what}.`);
}

function notANumber(text: string): Refusal {
  if (NUMBER_SYNTAX.test(text)) {
    return invalidValue(`${quote(text)} is out of range.`);
  }
  const separated = /^[+-]?\d[\d.]*[,\s'][\d.,\s']+$/.test(text.slice(0, 80));
  const advice = separated ? ' Use a decimal point and no separators, as in 1234.5.' : '';
  return invalidValue(`${quote(text)} is not a number.${advice}`);
}

function readInteger(text: string): number | bigint {
  if (SHORT_INTEGER.test(text)) {
    return Number(text) + 0;
  }
  const decimal = toDecimal(text);
  if (decimal === undefined) {
    throw notANumber(text);
  }
  if (scaleOf(decimal) > 0) {
    refuse(text, 'a whole number');
  }
  if (decimal.length > 20 || BigInt.asIntN(64, BigInt(decimal)) !== BigInt(decimal)) {
    refuse(text, 'a 64-bit integer');
  }
  return toInteger(decimal);
}

function readDecimal(text: string): string {
  const decimal = toDecimal(text);
  if (decimal === undefined) {
    throw notANumber(text);
  }
  const whole = decimal.replace('-', '').split('.')[0] as string;
  if (whole.length <= DECIMAL_DIGITS.whole && scaleOf(decimal) <= DECIMAL_DIGITS.fraction) {
    return decimal;
  }
  throw invalidValue(
    `${quote(text)} has more than ${DECIMAL_DIGITS.whole} digits before the point or ${DECIMAL_DIGITS.fraction} after it.`,
  );
}

function readFloat(text: string): number {
  const number = NUMBER_SYNTAX.test(text) ? Number(text) : Number.NaN;
  if (!Number.isFinite(number) || (number === 0 && toDecimal(text) !== '0')) {
    throw notANumber(text);
  }
  return number + 0;
}

function readBoolean(text: string): boolean {
  if (/^(?:true|1)$/i.test(text)) {
    return true;
  }
  return /^(?:false|0)$/i.test(text) ? false : refuse(text, 'true or false');
}

function readMember(name: string, { members = new Map() }: ValueType): string {
  if (members.has(name)) {
    return name;
  }
  const names = [...members.keys()];
  const close = nearest(name, names);
  throw invalidValue(
    `${quote(name)} is not one of this field's values.`,
    close.length > 0 ? close : names.slice(0, 10),
  );
}
