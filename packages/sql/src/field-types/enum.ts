import type { ValueType } from '@filterspec/core';
import { type Comparison, type Scalar, valueComparator } from '@filterspec/core/backend';
import type { Expression } from '../dialects/expression.js';
import type { Reading } from '../dialects/jobs/readings.js';
import type { Target } from '../lower/scope.js';
import { ALWAYS, allOf, isAmong, list, NEVER, numeral, raw, type Sql, sql } from '../sql.js';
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

function namesInOrder(type: ValueType): string[] {
  return [...(type.members?.keys() ?? [])].sort(valueComparator(type));
}

/**
 * A value that is none of the members reads as null, as the '' does that MariaDB puts into an ENUM
 * for a wrong one. A member is known by its text, since the column may have any type.
 */
function reading(target: Target, column: Expression): Reading | undefined {
  const { dialect } = target;
  const { type } = column;
  const names = namesInOrder(type);
  if (dialect.readings?.enum !== undefined || names.length === 0) {
    return undefined;
  }
  const text = dialect.exactText(column.sql);
  // These are no parameters, of which a long list in each condition would take too many.
  const labelOf = (name: Scalar): Sql => {
    const label = String(storedForm(type, name));
    return isSafe(target, label) ? raw(dialect.literal(label)) : memberOf(target, type, name);
  };
  const ifAmong = (listed: readonly Scalar[], result: Sql): Sql =>
    sql`CASE WHEN ${isAmong(text, listed.map(labelOf))} THEN ${result} END`;
  const numbers = (): Sql[] =>
    names.map((name) => sql`WHEN ${labelOf(name)} THEN ${plainBound(type, name).sql}`);
  const isText = storedKindOf(type) === 'string';
  return {
    sql: isText ? ifAmong(names, text) : sql`CASE ${text} ${list(numbers(), ' ')} END`,
    type: { collation: undefined },
    shown: column.sql,
    // The first test keeps the index. PostgreSQL expects the second to pass nearly every row.
    among: (listed) =>
      allOf([mayBeAmong(target, column, listed), sql`${ifAmong(listed, raw('1'))} IS NOT NULL`]),
  };
}

function isSafe({ dialect }: Target, label: string): boolean {
  return dialect.isSafeValue?.(label) ?? true;
}

/** A member's stored value, or null if the database cannot hold its label. */
function memberOf({ dialect }: Target, type: ValueType, name: Scalar): Sql {
  const stored = storedForm(type, name);
  const held = typeof stored === 'string' ? dialect.heldValue?.(stored) : undefined;
  return held ?? plainBound(type, name).sql;
}

function grouped(target: Target, expression: Expression): Sql {
  if (storedKindOf(expression.type) === 'string') {
    return stringType.grouped(target, expression);
  }
  return expression.sql;
}

/** An engine would sort by the stored value, or in the order of its own declaration. */
function ordered(target: Target, expression: Expression): Sql {
  const { type } = expression;
  const ranks = namesInOrder(type).map(
    (name, rank) => sql`WHEN ${memberOf(target, type, name)} THEN ${numeral(rank)}`,
  );
  const exact = grouped(target, { ...expression, type: { ...type, collation: undefined } });
  return sql`CASE ${exact} ${list(ranks, ' ')} END`;
}

/** By the column's own collation. MariaDB: an ENUM's index does not serve any other. */
function mayBeAmong(target: Target, column: Expression, names: readonly Scalar[]): Sql {
  // MariaDB: in an ENUM with the member '', an indexed `= ''` misses the '' of a wrong value.
  const hasEmpty = names.some((name) => storedForm(column.type, name) === '');
  if (hasEmpty && !target.dialect.hasExactEnums) {
    return ALWAYS;
  }
  return among(target, { ...column, type: { ...column.type, collation: 'database' } }, names);
}

function extreme(target: Target, expression: Expression, fn: 'MIN' | 'MAX'): Sql {
  const { type } = expression;
  const members = namesInOrder(type).map(
    (name, rank) => sql`WHEN ${numeral(rank)} THEN ${memberOf(target, type, name)}`,
  );
  return sql`CASE ${raw(fn)}(${ordered(target, expression)}) ${list(members, ' ')} END`;
}

function among(target: Target, expression: Expression, names: readonly Scalar[]): Sql {
  const { type } = expression;
  if (storedKindOf(type) === 'string') {
    const labels = names.map((name) => storedForm(type, name) as string);
    if (!target.dialect.hasExactEnums || type.storage === 'cast') {
      return stringType.among(target, expression, labels);
    }
    // Only a column of an enum type is sure to hold all its labels.
    if (type.storage !== 'enum' && !labels.every((label) => isSafe(target, label))) {
      return target.dialect.textIn(expression.sql, labels);
    }
  }
  return amongBounds(
    expression.sql,
    names.map((name) => plainBound(type, name)),
  );
}

/** A cursor compares by order. That becomes the list of names that pass. */
function compare(target: Target, expression: Expression, op: Comparison, name: Scalar): Sql {
  if (op === 'eq') {
    return among(target, expression, [name]);
  }
  const order = valueComparator(expression.type);
  const passing = namesInOrder(expression.type).filter((other) => HOLDS[op](order(other, name)));
  return passing.length === 0 ? NEVER : among(target, expression, passing);
}

/** One of a list of names, each with its stored label or number. */
export const enumType: SqlFieldType = {
  reading,
  grouped,
  ordered,
  extreme,
  among,
  compare,
  inJson: (type) => (storedKindOf(type) === 'number' ? 'integer' : 'string'),
};
