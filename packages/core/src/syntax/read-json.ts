import { type ErrorCode, quote, Refusal } from '../errors.js';
import { LIMIT_MESSAGES, type Limits } from '../limits.js';
import { nearest } from '../suggest.js';
import { NUMBER_SYNTAX } from '../values/decimal.js';
import type { Filter, Operand, Path, RelativeTime, TimeShift, Value } from './ast.js';
import { Digits, isRecord, toDocument } from './json-value.js';
import { FUNCTION_NAMES, type Member, NODE_SHAPES, type Shape, TIME_UNITS, valuesIn } from './node-shapes.js';
import { needsParentheses } from './print.js';

export type Pointer = readonly (string | number)[];

/** A fault in the JSON form, with the way to it from the root. */
export class JsonRefusal extends Refusal {
  readonly pointer: (string | number)[] = [];
}

interface Tally {
  readonly limits: Limits;
  conditions: number;
  values: number;
}

const SHAPES: ReadonlyMap<unknown, Shape> = /* @__PURE__ */ new Map(/* @__PURE__ */ Object.entries(NODE_SHAPES));
const MAX_NINE_DIGITS = 999_999_999;

/** Checks a value against the JSON form, and copies it with the shorthands written out. */
export function readJsonFilter(input: unknown, limits: Limits): Filter {
  return readNode(input, 0, { limits, conditions: 0, values: 0 });
}

function refuse(message: string, code: ErrorCode = 'syntax', suggestions?: readonly string[]): JsonRefusal {
  return new JsonRefusal(code, message, suggestions);
}

function within(key: string | number, error: unknown): unknown {
  if (!(error instanceof Refusal)) return error;
  const located = error instanceof JsonRefusal ? error : refuse(error.message, error.code);
  located.pointer.unshift(key);
  return located;
}

/** `depth` is the nesting that the canonical text has here, so both forms meet the limit together. */
function readNode(input: unknown, depth: number, tally: Tally): Filter {
  if (depth > tally.limits.depth) throw refuse(LIMIT_MESSAGES.depth(tally.limits.depth), 'limit_exceeded');
  if (!isRecord(input) || input.op === undefined) throw refuse('Expected a filter: an object with "op".');
  const shape = SHAPES.get(input.op);
  if (shape === undefined) {
    if (typeof input.op !== 'string') throw within('op', refuse('"op" must be a string.'));
    const suggestions = nearest(input.op, Object.keys(NODE_SHAPES));
    throw within('op', refuse(`${quote(input.op)} is not an operator.`, 'syntax', suggestions));
  }
  const op = input.op as Filter['op'];
  const node: Record<string, unknown> = { op };
  for (const member of shape.members) {
    if (input[member] === undefined) throw refuse(`"${op}" needs "${member}".`);
    try {
      node[member] = readMember(op, member, input[member], depth, tally);
    } catch (error) {
      throw within(member, error);
    }
  }
  for (const key in input) {
    if (key === 'op' || shape.members.includes(key as Member)) continue;
    if (key !== 'not' || !shape.negatable) throw within(key, refuse(`"${op}" takes no ${quote(key)}.`));
    if (typeof input.not !== 'boolean') throw within(key, refuse('"not" must be true or false.'));
    if (input.not) node.not = true;
  }
  count(node as unknown as Filter, tally);
  return node as unknown as Filter;
}

function count(node: Filter, tally: Tally): void {
  if (node.op === 'and' || node.op === 'or' || node.op === 'not') return;
  tally.conditions++;
  tally.values += valuesIn(node);
  if (tally.conditions <= tally.limits.conditions && tally.values <= tally.limits.values) return;
  const limit = tally.conditions > tally.limits.conditions ? 'conditions' : 'values';
  throw refuse(LIMIT_MESSAGES[limit](tally.limits[limit]), 'limit_exceeded');
}

function readMember(op: Filter['op'], member: Member, input: unknown, depth: number, tally: Tally): unknown {
  switch (member) {
    case 'field':
      return readOperand(input);
    case 'value':
      return readValue(input);
    case 'values':
      if (op === 'between' && Array.isArray(input) && input.length !== 2) throw refuse('"between" takes two values.');
      return readList(input, 0, readValue);
    case 'args':
      if (op !== 'and' && op !== 'or') return readList(input, 0, readValue);
      return readList(input, 2, (arg) =>
        readNode(arg, isRecord(arg) && needsParentheses(arg as unknown as Filter, op) ? depth + 1 : depth, tally),
      );
    case 'arg':
    case 'where':
      return readNode(input, depth + 1, tally);
    case 'fields':
      return readList(input, 2, readPath);
    case 'rows':
      return readList(input, 0, (row) => readList(row, 0, readValue));
    case 'document':
      if (!Array.isArray(input) && !isRecord(input)) throw refuse('A document is an object or an array.');
      return toDocument(input, tally.limits.depth - depth);
    case 'name':
      if (typeof input !== 'string') throw refuse('"name" must be a string.');
      return input;
  }
}

function readAt<T>(key: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw within(key, error);
  }
}

function readList<T>(input: unknown, minimum: number, read: (item: unknown) => T): T[] {
  if (!Array.isArray(input)) throw refuse('Expected an array.');
  if (input.length < minimum) throw refuse(`Expected at least ${minimum === 1 ? 'one item' : `${minimum} items`}.`);
  const items: T[] = [];
  try {
    while (items.length < input.length) items.push(read(input[items.length]));
  } catch (error) {
    throw within(items.length, error);
  }
  return items;
}

function readOperand(input: unknown): Operand {
  if (typeof input === 'string' || Array.isArray(input)) return readPath(input);
  const fn = isRecord(input) ? FUNCTION_NAMES.find((name) => name === input.fn) : undefined;
  if (fn === undefined || !hasOnly(input, 'fn', 'field')) {
    throw refuse(`Expected a path, or an object whose "fn" is one of ${FUNCTION_NAMES.join(', ')}.`);
  }
  return input.field === undefined ? { fn } : { fn, field: readAt('field', () => readPath(input.field)) };
}

function readPath(input: unknown): Path {
  if (typeof input === 'string') return input.includes('.') ? input.split('.') : [input];
  const path = readList(input, 1, (step) => (typeof step === 'string' ? step : readWhole(step, 0)));
  if (typeof path[0] !== 'string') throw refuse('A path starts with a name.');
  return path;
}

function readWhole(input: unknown, minimum: number): number {
  const value = input instanceof Digits ? Number(input.text) : input;
  if (typeof value === 'number' && Number.isInteger(value) && value >= minimum && value <= MAX_NINE_DIGITS) {
    return value + 0;
  }
  throw refuse(`Expected a whole number from ${minimum} to ${MAX_NINE_DIGITS}.`);
}

function readValue(input: unknown): Value {
  if (input === null || typeof input === 'string' || typeof input === 'boolean') return input;
  if (typeof input === 'number') {
    if (Math.abs(input) <= Number.MAX_SAFE_INTEGER) return { number: String(input) };
    throw refuse('This number may have been rounded already. Send it as {"number": "…"}.', 'invalid_value');
  }
  if (typeof input === 'bigint') return { number: String(input) };
  if (input instanceof Digits) return { number: input.text };
  if (input instanceof Date && !Number.isNaN(input.getTime())) return input.toISOString();
  if (hasOnly(input, 'number') && typeof input.number === 'string' && NUMBER_SYNTAX.test(input.number)) {
    return { number: input.number };
  }
  if (hasOnly(input, 'time', 'shifts') && (input.time === 'now' || input.time === 'today')) {
    const time: RelativeTime['time'] = input.time;
    const shifts = input.shifts === undefined ? [] : readAt('shifts', () => readList(input.shifts, 0, readShift));
    return shifts.length === 0 ? { time } : { time, shifts };
  }
  throw refuse('Expected a value: a string, a number, true, false, null, {"number": "…"} or {"time": "…"}.');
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
