// Conditions on one subject.
import type { ValueType } from '@filterspec/core';
import { ANY_RUN, type Leaf, type Scalar, type Subject } from '@filterspec/core/backend';
import type { Dialect } from '../dialects/dialect.js';
import type { Expression } from '../dialects/expression.js';
import { boundOf, groupedForm, textForm } from '../field-types/index.js';
import { allOf, anyOf, numeral, type Sql, sql } from '../sql.js';
import {
  lowerCompare,
  lowerIn,
  lowerIsAbsent,
  lowerIsPresent,
  lowerIsPresentByIndex,
} from './compare.js';
import { lowerCondition } from './condition.js';
import { lowerDocument } from './document.js';
import { existsElement, fromElements, jsonPlace, nativeArrays } from './elements.js';
import { lowerLike } from './like.js';
import { lowerNativeHas } from './native-has.js';
import type { Scope, Statement } from './scope.js';
import { lowerSubject } from './subject.js';
import { fillTemplate, templateFor } from './template.js';

type LeafOf<Kind extends Leaf['kind']> = Extract<Leaf, { kind: Kind }>;

const OPPOSITES = { lt: 'ge', le: 'gt', gt: 'le', ge: 'lt' } as const;

/** SQL that is true exactly when the leaf is. Otherwise it is false or null. */
export function lowerLeaf(scope: Scope, leaf: Leaf): Sql {
  const { statement } = scope;
  const { dialect } = statement;
  const { subject } = leaf;
  switch (leaf.kind) {
    case 'null':
      return lowerIsNull(scope, subject);
    case 'compare':
      return lowerCompare(statement, lowerSubject(scope, subject), leaf.op, leaf.value);
    case 'in':
      return lowerIn(statement, lowerSubject(scope, subject), leaf.values);
    case 'spaces':
      return sql`length(replace(${matchable(scope, subject)}, ' ', '')) = 0`;
    case 'like':
      return lowerPattern(scope, leaf);
    case 'regexp':
      return dialect.regexp(matchable(scope, subject), leaf.regexp);
    case 'some': {
      const passing = fromElements(scope, subject, (inner) => lowerCondition(inner, leaf.where));
      return existsElement(scope, passing.clauses);
    }
    case 'has':
      return lowerHas(scope, leaf);
    case 'exists-json':
      return dialect.json.exists(jsonPlace(scope, subject), leaf.as);
    case 'document': {
      const native = dialect.json.contains?.(jsonPlace(scope, subject), leaf.op, leaf.document);
      return native ?? lowerDocument(scope, subject, leaf.op, leaf.document);
    }
    case 'jsonpath':
      return lowerJsonPath(scope, leaf);
    case 'network':
    case 'fulltext':
      return required(dialect, 'extension')(leaf, lowerText(scope, subject).sql);
    case 'custom':
      return lowerCustom(scope, leaf);
  }
}

/**
 * SQL that is true exactly when the leaf is not. Where it can, it keeps a form that an index
 * serves.
 */
export function lowerNegatedLeaf(scope: Scope, leaf: Leaf): Sql {
  const { subject } = leaf;
  if (leaf.kind === 'null' && !isDocument(subject)) {
    return lowerIsPresentByIndex(lowerSubject(scope, subject));
  }
  if (leaf.kind === 'compare' && leaf.op !== 'eq') {
    const opposite = lowerLeaf(scope, { ...leaf, op: OPPOSITES[leaf.op] });
    const expression = lowerSubject(scope, subject);
    if (!expression.type.nullable && !subject.type.nullable) {
      return opposite;
    }
    return anyOf([opposite, lowerIsAbsent(expression)]);
  }
  return sql`(${lowerLeaf(scope, leaf)}) IS NOT TRUE`;
}

function isDocument({ type }: Subject): boolean {
  return type.type === 'json' || type.type === 'array';
}

function lowerText(scope: Scope, subject: Subject): Expression {
  return textForm(scope.statement, lowerSubject(scope, subject));
}

function matchable(scope: Scope, subject: Subject): Sql {
  return scope.statement.dialect.matchableText(lowerText(scope, subject).sql);
}

/** The binder has refused these for an engine that lacks them. */
function required<Name extends 'jsonPath' | 'extension'>(
  dialect: Dialect,
  name: Name,
): NonNullable<Dialect[Name]> {
  const method = dialect[name];
  if (method === undefined) {
    throw new TypeError(`The plan was not bound for ${dialect.name}.`);
  }
  return method;
}

function lowerIsNull(scope: Scope, subject: Subject): Sql {
  if (!isDocument(subject) || nativeArrays(scope, subject) !== undefined) {
    return lowerIsAbsent(lowerSubject(scope, subject));
  }
  const place = jsonPlace(scope, subject);
  if (subject.type.type === 'array' && !scope.statement.isAsStored) {
    return sql`(${scope.statement.dialect.json.exists(place, 'array')}) IS NOT TRUE`;
  }
  // A column of JSON is null both when it holds nothing and when it holds the document `null`.
  return anyOf([
    sql`${place.document} IS NULL`,
    scope.statement.dialect.json.exists(place, 'null'),
  ]);
}

function lowerPattern(scope: Scope, { subject, pattern, caseless }: LeafOf<'like'>): Sql {
  const expression = lowerText(scope, subject);
  const matchesAnyText = pattern.length === 1 && pattern[0] === ANY_RUN;
  if (matchesAnyText) {
    return sql`${expression.sql} IS NOT NULL`;
  }
  return lowerLike(scope.statement.dialect, expression, pattern, caseless);
}

function lowerHas(scope: Scope, { subject: array, all, values }: LeafOf<'has'>): Sql {
  const { statement } = scope;
  const element: Subject = { kind: 'element', type: array.type.items as ValueType };
  const native = lowerNativeHas(scope, array, all, values);
  if (native !== undefined) {
    return native;
  }
  const listed = fromElements(scope, array, (inner) =>
    lowerIn(statement, lowerSubject(inner, element), values),
  );
  if (!all || values.length === 1) {
    return existsElement(scope, listed.clauses);
  }
  // The array has them all if as many different elements are among the values as there are values.
  const found = groupedForm(statement, lowerSubject(listed.scope, element));
  return sql`(SELECT COUNT(DISTINCT ${found}) ${listed.clauses}) = ${numeral(values.length)}`;
}

function lowerJsonPath(scope: Scope, { subject, op, path }: LeafOf<'jsonpath'>): Sql {
  const test = required(scope.statement.dialect, 'jsonPath')(jsonPlace(scope, subject), op, path);
  if (subject.kind !== 'field') {
    return test;
  }
  // A field that holds the document `null` is null, and passes no test, although `$` exists in it.
  return allOf([test, lowerNegatedLeaf(scope, { kind: 'null', subject })]);
}

function lowerCustom(scope: Scope, { subject, operator, args }: LeafOf<'custom'>): Sql {
  const expression = lowerSubject(scope, subject);
  const operand = { ...expression, sql: operandOf(expression) };
  const { collated } = scope.statement.dialect;
  const comparable = operand.type.type === 'string' ? collated?.comparable?.(operand) : undefined;
  const template = templateFor(operator.sql, scope.statement.dialect.name) as string;
  const test = fillTemplate(template, (name) => {
    if (name === 'field') {
      return comparable ?? operand.sql;
    }
    const type = operator.args[Number(name)];
    const argument = args[Number(name)];
    if (type === undefined || argument === undefined) {
      throw new TypeError(`The operator "${operator.name}" has no placeholder {${name}}.`);
    }
    return sql`(${argumentOf(scope.statement, type, argument, operand)})`;
  });
  return allOf([lowerIsPresent(expression), test]);
}

/**
 * The application wrote its SQL for the column as it is stored. But one operator serves every field
 * of its type, so a number in a column of another type must first become a number.
 */
function operandOf({ sql: value, type, source }: Expression): Sql {
  const isNumber = type.type === 'integer' || type.type === 'decimal' || type.type === 'float';
  if (source === undefined || (isNumber && source.reading.ordinary === undefined)) {
    return value;
  }
  return source.column;
}

function argumentOf(
  statement: Statement,
  type: ValueType,
  scalar: Scalar,
  column: Expression,
): Sql {
  const { argumentValue, typedText } = statement.dialect;
  const bound = boundOf(statement, type, scalar).sql;
  if (type.type !== 'string') {
    return bound;
  }
  const literal = argumentValue?.(scalar as string, column) ?? bound;
  return typedText?.(literal) ?? literal;
}
