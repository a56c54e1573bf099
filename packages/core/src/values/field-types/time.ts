import type { Value } from '../../syntax/ast.js';
import { mismatch, readText, spellingOf } from '../literal.js';
import type { Clock } from '../read-time.js';
import {
  firstTimeAfter,
  formatTimeOfDay,
  LONGEST_TIME,
  PLACEHOLDER_DAY,
  packTimeOfDay,
  parseExactTime,
  parseStartOfTime,
  parseStoredTime,
} from '../time-of-day.js';
import type { Scalar, ValueType } from '../types.js';
import type { FieldTypeRules } from './rules.js';

const EXPECTED = 'a time such as 9:30 or 09:30:15.5';

/**
 * A time of day or a duration, in no time zone. A field that changes from `string` to this type
 * keeps its cursors and its text operators.
 */
export const timeRules: FieldTypeRules = {
  storages: ['text'],
  isCollection: false,
  isArrayItem: false,
  isNumber: false,
  isSortable: true,
  isGroupable: true,
  isSearchable: true,
  hasMinAndMax: true,
  readLiteral,
  readRange,
  toCanonical,
  fromCursor,
  hasLooseCursors: true,
  orderName: 'string',
  compare,
};

/** The argument of a scope or of a custom operator must be a time. */
function readLiteral(value: Value): string {
  const text = spellingOf(value);
  const micros = parseExactTime(text);
  if (micros === undefined) {
    throw mismatch(text, EXPECTED);
  }
  return formatTimeOfDay(micros);
}

/**
 * `17` lies just before `17:00:00`, as it does among strings, so its range is empty. A field that
 * was a string places any other text as well, since stored filters may hold it.
 */
function readRange(value: Value, _clock: Clock, { formerly }: ValueType): [string, string] {
  const wasString = formerly?.type === 'string';
  const text = wasString ? withoutPlaceholderDay(readText(value)) : readText(value);
  const micros = parseExactTime(text);
  if (micros !== undefined) {
    return [formatTimeOfDay(micros), formatTimeOfDay(micros)];
  }
  let next = parseStartOfTime(text);
  if (wasString) {
    next ??= firstTimeAfter(text);
  }
  if (next === undefined) {
    throw mismatch(text, EXPECTED);
  }
  return [formatTimeOfDay(next), formatTimeOfDay(next - 1)];
}

/** A filter that was written for a string has the time as its column holds it. */
function withoutPlaceholderDay(text: string): string {
  return text.startsWith(PLACEHOLDER_DAY) ? text.slice(PLACEHOLDER_DAY.length) : text;
}

function toCanonical(value: unknown): string | undefined {
  const micros = typeof value === 'string' ? parseStoredTime(value) : undefined;
  return micros === undefined ? undefined : formatTimeOfDay(micros);
}

/** The cursor of a string can hold `9:30` or `09:00:00.000000`, or on SQLite any text at all. */
function fromCursor(value: unknown): string | undefined {
  if (typeof value !== 'string') {
    return undefined;
  }
  return toCanonical(value) ?? formatTimeOfDay(Math.max(firstTimeAfter(value) - 1, -LONGEST_TIME));
}

function compare(a: Scalar, b: Scalar): number {
  return packTimeOfDay(a as string) - packTimeOfDay(b as string);
}
