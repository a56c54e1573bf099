// The paths, calls and values of the JSON form.

import { NUMBER_SYNTAX } from '../values/decimal.js';
import type { Operand, Path, RelativeTime, TimeShift, Value } from './ast.js';
import { readAt, readList, refuse } from './json-refusal.js';
import { Digits, isRecord } from './json-value.js';
import { FUNCTION_NAMES, TIME_UNITS } from './node-shapes.js';

const MAX_NINE_DIGITS = 999_999_999;

export function readOperand(input: unknown): Operand {
  if (typeof input === 'string' || Array.isArray(input)) {
    return readPath(input);
  }
  const fn = isRecord(input) ? FUNCTION_NAMES.find((name) => name === input.fn) : undefined;
  if (fn === undefined || !hasOnly(input, 'fn', 'field')) {
    throw refuse(
      `Expected a path, or an object whose "fn" is one of ${FUNCTION_NAMES.join(', ')}.`,
    );
  }
  return input.field === undefined
    ? { fn }
    : { fn, field: readAt('field', () => readPath(input.field)) };
}

export function readPath(input: unknown): Path {
  if (typeof input === 'string') {
    return input.includes('.') ? input.split('.') : [input];
  }
  const path = readList(input, 1, (step) => (typeof step === 'string' ? step : readWhole(step, 0)));
  if (typeof path[0] !== 'string') {
    throw refuse('A path starts with a name.');
  }
  return path;
}

function readWhole(input: unknown, minimum: number): number {
  const value = input instanceof Digits ? Number(input.text) : input;
  if (
    typeof value === 'number' &&
    Number.isInteger(value) &&
    value >= minimum &&
    value <= MAX_NINE_DIGITS
  ) {
    return value + 0;
  }
  throw refuse(`Expected a whole number from ${minimum} to ${MAX_NINE_DIGITS}.`);
}

export function readValue(input: unknown): Value {
  if (input === null || typeof input === 'string' || typeof input === 'boolean') {
    return input;
  }
  if (typeof input === 'number') {
    if (Math.abs(input) <= Number.MAX_SAFE_INTEGER) {
      return { number: String(input) };
    }
    if (Number.isNaN(input)) {
      throw refuse('NaN is not a value.', 'invalid_value');
    }
    throw refuse(
      'This number may have been rounded already. Send it as {"number": "…"}.',
      'invalid_value',
    );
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
  if (
    hasOnly(input, 'number') &&
    typeof input.number === 'string' &&
    NUMBER_SYNTAX.test(input.number)
  ) {
    return { number: input.number };
  }
  if (hasOnly(input, 'time', 'shifts') && (input.time === 'now' || input.time === 'today')) {
    const time: RelativeTime['time'] = input.time;
    const shifts =
      input.shifts === undefined
        ? []
        : readAt('shifts', () => readList(input.shifts, 0, readShift));
    return shifts.length === 0 ? { time } : { time, shifts };
  }
  throw refuse(
    'Expected a value: a string, a number, true, false, null, {"number": "…"} or {"time": "…"}.',
  );
}

function readShift(input: unknown): TimeShift {
  const unit = isRecord(input) ? TIME_UNITS.find((name) => name === input.unit) : undefined;
  if (unit === undefined || !hasOnly(input, 'amount', 'unit')) {
    throw refuse(`A shift has "amount" and a "unit": ${TIME_UNITS.join(', ')}.`);
  }
  return { amount: readWhole(input.amount, -MAX_NINE_DIGITS), unit };
}

function hasOnly(input: unknown, ...keys: string[]): input is Readonly<Record<string, unknown>> {
  return isRecord(input) && Object.keys(input).every((key) => keys.includes(key));
}
