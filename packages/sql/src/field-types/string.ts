import type { Comparison, Scalar } from '@filterspec/core/backend';
import type { Expression } from '../dialects/expression.js';
import type { Reading } from '../dialects/jobs/readings.js';
import type { Target } from '../lower/scope.js';
import { compared, isAmong, raw, type Sql, sql, value } from '../sql.js';
import { comparisonWithBound } from './common.js';
import type { SqlFieldType } from './field-type.js';
import { isBytes, readBytes } from './text-in-bytes.js';

function reading({ dialect }: Target, column: Expression): Reading | undefined {
  if (dialect.bytes === undefined || !isBytes(column.type)) {
    return undefined;
  }
  return readBytes(dialect.bytes, column);
}

function grouped({ dialect }: Target, { sql: text, type }: Expression): Sql {
  return type.collation === 'database' ? text : dialect.exactText(text);
}

function ordered(target: Target, expression: Expression): Sql {
  const { sql: text, type } = expression;
  const { bytes, utf8 } = target.dialect;
  if (type.collation === 'database' || (bytes !== undefined && isBytes(type))) {
    return text;
  }
  return utf8?.of(text) ?? grouped(target, expression);
}

function extreme(target: Target, expression: Expression, fn: 'MIN' | 'MAX'): Sql {
  const { collated, utf8 } = target.dialect;
  if (expression.type.collation === 'database') {
    return sql`${raw(fn)}(${collated?.comparable?.(expression) ?? expression.sql})`;
  }
  const found = sql`${raw(fn)}(${ordered(target, expression)})`;
  return utf8?.back(found) ?? found;
}

function among({ dialect }: Target, expression: Expression, scalars: readonly Scalar[]): Sql {
  const texts = scalars as readonly string[];
  if (expression.type.collation === undefined) {
    return dialect.textIn(expression.sql, texts);
  }
  return dialect.collated?.among(expression, texts) ?? isAmong(expression.sql, texts.map(value));
}

function compare(target: Target, expression: Expression, op: Comparison, scalar: Scalar): Sql {
  const { collated, utf8, lacksNul } = target.dialect;
  const text = scalar as string;
  if (op === 'eq') {
    return among(target, expression, [text]);
  }
  // Only a cursor can have a NUL. No other character sorts between such a text and its start.
  if (lacksNul && text.includes('\0')) {
    const start = text.slice(0, text.indexOf('\0'));
    return compare(target, expression, comparisonWithBound(op, -1) as Comparison, start);
  }
  if (expression.type.collation === 'database') {
    return collated?.compare(expression, op, text) ?? compared(expression.sql, op, value(text));
  }
  return compared(ordered(target, expression), op, utf8?.value(text) ?? value(text));
}

/** A dialect's decoder gives null for bytes that are no text. */
function readCell(cell: unknown): string | null {
  return cell === null ? null : String(cell);
}

/** Text. It goes by code point, unless the field asks for its column's own collation. */
export const stringType: SqlFieldType & Required<Pick<SqlFieldType, 'grouped' | 'among'>> = {
  reading,
  grouped,
  ordered,
  extreme,
  among,
  compare,
  reader: () => readCell,
};
