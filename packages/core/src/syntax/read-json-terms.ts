// Reads the paths, calls and values of the JSON form. Each reader throws a `JsonRefusal`.

import { NUMBER_SYNTAX } from '../values/decimal.js';
import type { NumberLiteral, Operand, Path, RelativeTime, TimeShift, Value } from './ast.js';
import { readAt, readList, refuse } from './json-refusal.js';
import { Digits, isRecord, withoutNegativeZero } from './json-value.js';
import { FUNCTION_NAMES, TIME_UNITS } from './node-shapes.js';

/** The grammar takes nine digits for an index or a shift, and every AST must have a text. */
const MAX_NINE_DIGITS = 999_999_999;

/** Reads a path, or a call such as `{"fn": "count", "field": "tracks"}`. */
export function readOperand(input: unknown): Operand {
  if (typeof input === 'string' || Array.isArray(input)) {
    return readPath(input);
  }
  if (!hasOnlyKeys(input, 'fn', 'field') || !isOneOf(FUNCTION_NAMES, input.fn)) {
    throw refuse(
      `Expected a path, or an object whose "fn" is one of ${FUNCTION_NAMES.join(', ')}.`,
    );
  }
  if (input.field === undefined) {
    return { fn: input.fn };
  }
  return { fn: input.fn, field: readAt('field', () => readPath(input.field)) };
}

/** Reads an array of steps, or the shorthand `"album.title"`. */
export function readPath(input: unknown): Path {
  if (typeof input === 'string') {
    // Most paths are one name, and the test is cheaper than `split`.
    return input.includes('.') ? input.split('.') : [input];
  }
  const path = readList(input, 1, readStep);
  if (typeof path[0] !== 'string') {
    throw refuse('A path starts with a name.');
  }
  return path;
}

function readStep(input: unknown): string | number {
  return typeof input === 'string' ? input : readWholeNumber(input, 0);
}

function readWholeNumber(input: unknown, minimum: number): number {
  const value = input instanceof Digits ? Number(input.text) : input;
  const isWhole = typeof value === 'number' && Number.isInteger(value);
  if (!isWhole || value < minimum || value > MAX_NINE_DIGITS) {
    throw refuse(`Expected a whole number from ${minimum} to ${MAX_NINE_DIGITS}.`);
  }
  return withoutNegativeZero(value);
}

/** Reads a literal. Every kind of number becomes a `NumberLiteral`, and a `Date` its ISO text. */
export function readValue(input: unknown): Value {
  if (input === null || typeof input === 'string' || typeof input === 'boolean') {
    return input;
  }
  if (typeof input === 'number') {
    return readDouble(input);
  }
  if (typeof input === 'bigint') {
    return { number: String(input) };
  }
  if (input instanceof Digits) {
    return { number: input.text };
  }
  if (input instanceof Date && !Number.isNaN(input.getTime())) {
    return input.toISOString();
  }
  if (hasOnlyKeys(input, 'number') && isNumberText(input.number)) {
    return { number: input.number };
  }
  if (hasOnlyKeys(input, 'time', 'shifts') && (input.time === 'now' || input.time === 'today')) {
    return readRelativeTime(input.time, input.shifts);
  }
  throw refuse(
    'Expected a value: a string, a number, true, false, null, {"number": "…"} or {"time": "…"}.',
  );
}

function readDouble(input: number): NumberLiteral {
  if (Number.isNaN(input)) {
    throw refuse('NaN is not a value.', 'invalid_value');
  }
  // A body parser has turned the id 9007199254740993 into 9007199254740992, which is another row's.
  if (Math.abs(input) > Number.MAX_SAFE_INTEGER) {
    const message = 'This number may have been rounded already. Send it as {"number": "…"}.';
    throw refuse(message, 'invalid_value');
  }
  return { number: String(input) };
}

function isNumberText(input: unknown): input is string {
  return typeof input === 'string' && NUMBER_SYNTAX.test(input);
}

function readRelativeTime(time: RelativeTime['time'], shiftsInput: unknown): RelativeTime {
  if (shiftsInput === undefined) {
    return { time };
  }
  const shifts = readAt('shifts', () => readList(shiftsInput, 0, readShift));
  return shifts.length === 0 ? { time } : { time, shifts };
}

function readShift(input: unknown): TimeShift {
  if (!hasOnlyKeys(input, 'amount', 'unit') || !isOneOf(TIME_UNITS, input.unit)) {
    throw refuse(`A shift has "amount" and a "unit": ${TIME_UNITS.join(', ')}.`);
  }
  return { amount: readWholeNumber(input.amount, -MAX_NINE_DIGITS), unit: input.unit };
}

function isOneOf<Name>(names: readonly Name[], input: unknown): input is Name {
  return names.includes(input as Name);
}

/** Whether the input is a plain object with no other keys than these. It need not have them all. */
function hasOnlyKeys(
  input: unknown,
  ...keys: string[]
): input is Readonly<Record<string, unknown>> {
  return isRecord(input) && Object.keys(input).every((key) => keys.includes(key));
}
