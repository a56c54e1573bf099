import type { ValueType } from '@filterspec/core';
import { type Comparison, compareText, type Scalar } from '@filterspec/core/backend';
import type { Expression } from '../dialects/expression.js';
import type { Target } from '../lower/scope.js';
import { list, NEVER, numeral, type Sql, sql } from '../sql.js';
import { amongBounds, plainBound, storedForm } from './common.js';
import type { SqlFieldType } from './field-type.js';
import { stringType } from './string.js';

/** Whether a comparison holds, given the sign of the left side's order against the right. */
const HOLDS: Readonly<Record<Exclude<Comparison, 'eq'>, (sign: number) => boolean>> = {
  lt: (sign) => sign < 0,
  le: (sign) => sign <= 0,
  gt: (sign) => sign > 0,
  ge: (sign) => sign >= 0,
};

/** Whether the members are stored as strings or as numbers. */
function storedKindOf({ members }: ValueType): string {
  const first = members?.values().next().value;
  return typeof first;
}

function namesInOrder({ members }: ValueType): string[] {
  return [...(members?.keys() ?? [])].sort(compareText);
}

function grouped(target: Target, expression: Expression): Sql {
  if (storedKindOf(expression.type) === 'string') {
    return stringType.grouped(target, expression);
  }
  return expression.sql;
}

/** An engine would sort by the stored value or by the declaration, and the spec sorts by name. */
function ordered(target: Target, expression: Expression): Sql {
  const { type } = expression;
  const ranks = namesInOrder(type).map(
    (name, rank) => sql`WHEN ${plainBound(type, name).sql} THEN ${numeral(rank)}`,
  );
  return sql`CASE ${grouped(target, expression)} ${list(ranks, ' ')} END`;
}

function among(target: Target, expression: Expression, names: readonly Scalar[]): Sql {
  const { type } = expression;
  const isExactText = storedKindOf(type) === 'string' && type.collation === undefined;
  if (isExactText && !target.dialect.hasExactEnums) {
    const labels = names.map((name) => storedForm(type, name) as string);
    return target.dialect.textIn(expression.sql, labels);
  }
  return amongBounds(
    expression.sql,
    names.map((name) => plainBound(type, name)),
  );
}

/** A cursor compares by order. That becomes the list of names that pass, which an index serves. */
function compare(target: Target, expression: Expression, op: Comparison, name: Scalar): Sql {
  if (op === 'eq') {
    return among(target, expression, [name]);
  }
  const passing = namesInOrder(expression.type).filter((other) =>
    HOLDS[op](compareText(other, name as string)),
  );
  return passing.length === 0 ? NEVER : among(target, expression, passing);
}

/** One of a list of names, each with its stored label or number. */
export const enumType: SqlFieldType = {
  grouped,
  ordered,
  among,
  compare,
  inJson: (type) => (storedKindOf(type) === 'number' ? 'integer' : 'string'),
};
