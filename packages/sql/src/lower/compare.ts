import { type Comparison, compareText, type Scalar } from '@filterspec/core/backend';
import type { Expression } from '../dialects/dialect.js';
import { allOf, anyOf, compared, isAmong, NEVER, type Sql, sql } from '../sql.js';
import type { Statement } from './scope.js';
import {
  boundOf,
  enumRanks,
  groupedForm,
  isTextual,
  orderedForm,
  storedForm,
  wallTime,
  zoneOf,
} from './stored-value.js';

/** The comparison with the nearest stored value that means the same as `op` with the literal. */
function adjusted(op: Comparison, side: number): Comparison | undefined {
  if (side === 0) {
    return op;
  }
  if (op === 'eq') {
    return undefined;
  }
  if (op === 'lt' || op === 'le') {
    return side < 0 ? 'le' : 'lt';
  }
  return side > 0 ? 'ge' : 'gt';
}

export function lowerCompare(
  statement: Statement,
  expression: Expression,
  op: Comparison,
  scalar: Scalar,
): Sql {
  const { type } = expression;
  if (type.type === 'datetime') {
    return compareInstant(statement, expression, op, scalar as string);
  }
  if (op === 'eq') {
    return lowerIn(statement, expression, [scalar]);
  }
  if (type.type !== 'enum') {
    return compareOrdered(statement, expression, op, scalar);
  }
  const passes = (sign: number): boolean =>
    sign === 0 ? op.endsWith('e') : sign < 0 === op.startsWith('l');
  return lowerIn(
    statement,
    expression,
    enumRanks(type).filter((name) => passes(compareText(name, scalar as string))),
  );
}

function compareOrdered(
  statement: Statement,
  expression: Expression,
  op: Comparison,
  scalar: Scalar,
): Sql {
  const bound = boundOf(statement, expression.type, scalar);
  const symbol = adjusted(op, bound.side);
  return symbol === undefined
    ? NEVER
    : compared(orderedForm(statement, expression), symbol, bound.sql);
}

function compareInstant(
  statement: Statement,
  expression: Expression,
  op: Comparison,
  instant: string,
): Sql {
  const { dialect } = statement;
  const { wall, isRepeated } = wallTime(zoneOf(statement, expression.type), instant);
  const wallOp = adjusted(op, isRepeated ? 1 : 0);
  const test =
    (wallOp && dialect.compareInstant?.(expression, wallOp, wall)) ??
    compareOrdered(statement, expression, op, instant);
  const isAbsolute = isRepeated ? dialect.isAbsolute?.(expression.sql) : undefined;
  if (isAbsolute === undefined) {
    return test;
  }
  const inUtc = compareOrdered(
    statement,
    { ...expression, type: { ...expression.type, zone: 'UTC' } },
    op,
    instant,
  );
  return anyOf([allOf([isAbsolute, inUtc]), allOf([sql`NOT (${isAbsolute})`, test])]);
}

export function lowerIn(
  statement: Statement,
  expression: Expression,
  scalars: readonly Scalar[],
): Sql {
  const { dialect } = statement;
  const { type } = expression;
  if (scalars.length === 0) {
    return NEVER;
  }
  if (
    isTextual(type) &&
    type.collation === undefined &&
    !(type.type === 'enum' && dialect.hasExactEnums)
  ) {
    return dialect.textIn(
      expression.sql,
      scalars.map((scalar) => storedForm(type, scalar) as string),
    );
  }
  const bounds = scalars.map((scalar) => boundOf(statement, type, scalar));
  const literals = bounds.filter(({ side }) => side === 0).map((bound) => bound.sql);
  if (type.type !== 'datetime') {
    return isAmong(
      type.type === 'date' ? groupedForm(statement, expression) : expression.sql,
      literals,
    );
  }

  // SQLite text with a fraction of any length equals a literal only once it is normalised.
  const comparable =
    type.storage === 'text'
      ? { ...expression, type: { ...type, storage: 'mixed' as const } }
      : expression;
  const inexact = scalars.filter((_, i) => bounds[i]?.side !== 0);
  return anyOf([
    isAmong(groupedForm(statement, comparable), literals),
    ...inexact.map((instant) => compareInstant(statement, expression, 'eq', instant as string)),
  ]);
}
