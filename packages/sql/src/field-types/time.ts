import {
  type Comparison,
  packTimeOfDay,
  type Scalar,
  unpackTimeOfDay,
} from '@filterspec/core/backend';
import type { Expression, SqlType } from '../dialects/expression.js';
import type { Reading } from '../dialects/jobs/readings.js';
import type { NativeTimes } from '../dialects/jobs/time-of-day.js';
import type { Target } from '../lower/scope.js';
import { anyOf, compared, isAmong, numeral, type Sql } from '../sql.js';
import { canonicalReader } from './common.js';
import type { CellReader, SqlFieldType } from './field-type.js';

/** The engine's own TIME type, if a value has it. Otherwise the value is text, or packed. */
function nativeOf({ dialect }: Target, type: SqlType): NativeTimes | undefined {
  return type.storage === 'text' ? undefined : dialect.timeOfDay.native;
}

function reading(target: Target, { sql: column, type }: Expression): Reading | undefined {
  if (nativeOf(target, type) !== undefined) {
    return undefined;
  }
  const { pack, runs } = target.dialect.timeOfDay;
  return { sql: pack(column), type: { isPacked: true }, runs: runs?.(column) };
}

/** A guard is also given the bare column, whose text it must not compare. */
function packed({ dialect }: Target, { sql: time, type }: Expression): Sql {
  return type.isPacked ? time : dialect.timeOfDay.pack(time);
}

function packedLiteral(time: Scalar): Sql {
  return numeral(packTimeOfDay(time as string));
}

function compare(target: Target, expression: Expression, op: Comparison, scalar: Scalar): Sql {
  const time = scalar as string;
  const native = nativeOf(target, expression.type);
  if (native === undefined) {
    return compared(packed(target, expression), op, packedLiteral(time));
  }
  if (op === 'eq') {
    return among(target, expression, [time]);
  }
  if (native.holds(time)) {
    return compared(expression.sql, op, native.literal(time));
  }
  return native.compareBeyond(expression.sql, op, time);
}

function among(target: Target, expression: Expression, scalars: readonly Scalar[]): Sql {
  const times = scalars as readonly string[];
  const native = nativeOf(target, expression.type);
  if (native === undefined) {
    return isAmong(packed(target, expression), times.map(packedLiteral));
  }
  const literals = times.filter(native.holds).map(native.literal);
  const beyond = times.filter((time) => !native.holds(time));
  const others = beyond.map((time) => native.compareBeyond(expression.sql, 'eq', time));
  const hasFraction = times.some((time) => time.includes('.'));
  const test = (hasFraction && target.dialect.fineTimeIn) || isAmong;
  return anyOf([test(expression.sql, literals), ...others]);
}

function text(target: Target, expression: Expression): Sql {
  const native = nativeOf(target, expression.type);
  if (native === undefined) {
    return target.dialect.timeOfDay.unpack(packed(target, expression));
  }
  return native.text(expression.sql);
}

function reader(_target: Target, type: SqlType): CellReader {
  return type.isPacked ? (cell) => unpackTimeOfDay(Number(cell)) : canonicalReader(type);
}

/** Times of day and durations. */
export const timeType: SqlFieldType = { reading, among, compare, text, reader };
