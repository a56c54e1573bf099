// Between the plan's canonical values and what columns hold.
import type { ValueType } from '@filterspec/core';
import {
  compareText,
  DAY,
  formatInstant,
  fromWall,
  offsetAt,
  parseInstant,
  type Scalar,
  transitionsBetween,
} from '@filterspec/core/backend';
import type { Bound, Expression, SqlType } from '../dialects/dialect.js';
import { list, numeral, type Sql, sql, timeText, value } from '../sql.js';
import type { Statement } from './scope.js';

export function storedForm({ members }: ValueType, scalar: Scalar): Scalar {
  return members?.get(scalar as string) ?? scalar;
}

export function isTextual({ type, members }: ValueType): boolean {
  return type === 'string' || typeof members?.values().next().value === 'string';
}

export function zoneOf({ dialect, zone }: Statement, type: ValueType): string {
  return dialect.storageZone?.(type) ?? type.zone ?? zone;
}

export function isFloat4({ dialect }: Statement, { storage }: ValueType): boolean {
  return storage === 'float4' && dialect.hasFloat4;
}

/** A four-byte float stands for the shortest decimal that gives it: 0.1, not 0.10000000149. */
export function shortestFloat4(number: number): number {
  const stored = Math.fround(number);
  for (let digits = 1; digits < 9; digits++) {
    const candidate = Number(stored.toPrecision(digits));
    if (Math.fround(candidate) === stored) {
      return candidate;
    }
  }
  return Number(stored.toPrecision(9));
}

export function boundOf(statement: Statement, type: SqlType, scalar: Scalar): Bound {
  const { dialect } = statement;
  const stored = storedForm(type, scalar);
  const exact = (literal: Sql): Bound => ({ sql: literal, side: 0 });
  switch (type.type) {
    case 'integer':
      return exact(numeral(stored as number));
    case 'decimal':
      return dialect.decimal(stored as string, type);
    case 'float': {
      const number = stored as number;
      if (!isFloat4(statement, type) || !Number.isFinite(Math.fround(number))) {
        return exact(dialect.double(number));
      }
      return {
        sql: dialect.double(Math.fround(number)),
        side: Math.sign(shortestFloat4(number) - number),
      };
    }
    case 'boolean':
      return exact(dialect.boolean(stored as boolean));
    case 'date':
      return exact(timeText(stored as string));
    case 'datetime': {
      const { wall, offset, isRepeated } = wallTime(zoneOf(statement, type), stored as string);
      const bound = dialect.instant(wall, offset, type);
      return isRepeated ? { sql: bound.sql, side: 1 } : bound;
    }
    default:
      return exact(typeof stored === 'number' ? numeral(stored) : value(stored as string));
  }
}

/**
 * An instant as a column without a zone holds it. Such a column reads a repeated hour as its first pass, so for
 * an instant in the second pass this gives the next time that it can hold: the end of that hour.
 */
export function wallTime(
  zone: string,
  instant: string,
): { wall: string; offset: number; isRepeated: boolean } {
  if (zone === 'UTC') {
    return { wall: instant, offset: 0, isRepeated: false };
  }
  const { seconds, micros } = parseInstant(instant);
  const offset = offsetAt(zone, seconds);
  const firstPass = fromWall(zone, seconds + offset);
  if (firstPass === seconds) {
    return {
      wall: formatInstant({ seconds: seconds + offset, micros }),
      offset,
      isRepeated: false,
    };
  }
  const change = transitionsBetween(zone, seconds - 2 * DAY, seconds).at(-1) as number;
  return {
    wall: formatInstant({ seconds: change + offsetAt(zone, firstPass), micros: 0 }),
    offset,
    isRepeated: true,
  };
}

/** An argument of a custom operator. */
export function argumentOf(statement: Statement, type: ValueType, scalar: Scalar): Sql {
  const literal = boundOf(statement, type, scalar).sql;
  return type.type === 'string' ? (statement.dialect.typedText?.(literal) ?? literal) : literal;
}

/** A form in which values are equal only if they mean the same. Applying it again changes nothing. */
export function groupedForm({ dialect }: Statement, expression: Expression): Sql {
  const { type } = expression;
  if (isTextual(type)) {
    return type.collation === 'database' ? expression.sql : dialect.exactText(expression.sql);
  }
  return type.type === 'date' || type.type === 'datetime'
    ? dialect.ordered(expression)
    : expression.sql;
}

export function enumRanks({ members }: ValueType): string[] {
  return [...(members?.keys() ?? [])].sort(compareText);
}

/** A form that sorts as the plan's values do. */
export function orderedForm(statement: Statement, expression: Expression): Sql {
  const { type } = expression;
  if (type.type === 'uuid') {
    return statement.dialect.ordered(expression);
  }
  if (type.type !== 'enum') {
    return groupedForm(statement, expression);
  }
  const ranks = enumRanks(type).map(
    (name, rank) => sql`WHEN ${boundOf(statement, type, name).sql} THEN ${numeral(rank)}`,
  );
  return sql`CASE ${groupedForm(statement, expression)} ${list(ranks, ' ')} END`;
}
