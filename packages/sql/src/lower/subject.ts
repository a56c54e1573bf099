import type { Field, ValueType } from '@filterspec/core';
import type { Hop, Subject } from '@filterspec/core/backend';
import { keyOrder } from '@filterspec/core/backend';
import type { Dialect, Expression, JsonPlace } from '../dialects/dialect.js';
import { ALWAYS, allOf, EMPTY, identifier, raw, type Sql, sql } from '../sql.js';
import { orderClause, orderTerms } from './order.js';
import { columnOf, follow } from './relation.js';
import type { Joins, Scope } from './scope.js';
import { fillTemplate, templateFor } from './template.js';
import { valueOnVisible } from './visible.js';

/** Planners search all orders of a join, so further relations are read by subqueries. */
const MAX_JOINS = 8;

export function lowerSubject(scope: Scope, subject: Subject): Expression {
  const { json } = scope.statement.dialect;
  const typed = (expression: Sql): Expression => ({ sql: expression, type: subject.type });
  switch (subject.kind) {
    case 'field':
      return typed(lowerField(scope, subject.type));
    case 'element': {
      const element = scope.element as Sql | JsonPlace;
      return typed(
        'document' in element ? json.scalar(element, jsonTypeOf(subject.type)) : element,
      );
    }
    case 'json':
      return typed(json.scalar(jsonPlace(scope, subject), jsonTypeOf(subject.type)));
    case 'size':
      return typed(sql`COALESCE(${sizeOf(scope, subject.of)}, 0)`);
    case 'count':
      return typed(countOver(scope, subject.hops));
    case 'related':
      return typed(
        fromRelated(scope, subject.hop, subject.of, (inner) => lowerSubject(inner, subject.of).sql),
      );
    case 'column':
      return scope.columns?.[subject.index] as Expression;
  }
}

export function lowerField({ statement, row }: Scope, field: Field): Sql {
  const template = templateFor(field.sql, statement.dialect.name);
  return template === undefined
    ? columnOf(row, field)
    : fillTemplate(template, (name) => sql`${row}.${identifier(name)}`);
}

/** How an element of this type is written in JSON. */
function jsonTypeOf({ type, members }: ValueType): 'string' | 'float' | 'integer' | 'boolean' {
  if (type === 'float' || type === 'integer' || type === 'boolean') {
    return type;
  }
  return typeof members?.values().next().value === 'number' ? 'integer' : 'string';
}

export function jsonPlace(scope: Scope, subject: Subject): JsonPlace {
  if (subject.kind === 'element') {
    return scope.element as JsonPlace;
  }
  if (subject.kind !== 'json') {
    return {
      document: scope.statement.dialect.json.root(lowerSubject(scope, subject).sql),
      path: [],
    };
  }
  return { ...jsonPlace(scope, subject.of), path: subject.path };
}

function nativeArrays({ statement }: Scope, { type }: Subject): Dialect['arrays'] {
  return type.type === 'array' && type.storage !== 'json' ? statement.dialect.arrays : undefined;
}

function sizeOf(scope: Scope, array: Subject): Sql {
  if (array.kind === 'related') {
    return fromRelated(scope, array.hop, array.of, (inner) => sizeOf(inner, array.of));
  }
  return (
    nativeArrays(scope, array)?.size(lowerSubject(scope, array).sql) ??
    scope.statement.dialect.json.size(jsonPlace(scope, array), 'array')
  );
}

/** A table with a row for each element of an array, and the scope in which that row is `it`. */
export function elementsOf(scope: Scope, array: Subject): { table: Sql; scope: Scope } {
  const alias = scope.statement.alias();
  // For a facet this table is joined, and so may be worked out before the guard.
  const native = nativeArrays(scope, array)?.elements(
    valueOnVisible(scope, array, lowerSubject(scope, array).sql),
    alias,
  );
  if (native !== undefined) {
    return { table: native.table, scope: { ...scope, element: native.element } };
  }
  const whole = jsonPlace(scope, array);
  const document = valueOnVisible(scope, array, whole.document);
  const { table, place } = scope.statement.dialect.json.elements({ ...whole, document }, alias);
  return { table, scope: { ...scope, element: place } };
}

/** `FROM … WHERE …` over the elements that pass a test. */
export function fromElements(
  scope: Scope,
  array: Subject,
  test: (scope: Scope) => Sql,
): { clauses: Sql; scope: Scope } {
  const elements = elementsOf(scope, array);
  // MariaDB does not see that JSON_TABLE depends on the outer row. RAND() stops it from reusing a result.
  const uncached = scope.statement.dialect.cachesSubqueries ? raw('RAND() < 2') : ALWAYS;
  return {
    clauses: sql`FROM ${elements.table} WHERE ${allOf([test(elements.scope), uncached])}`,
    scope: elements.scope,
  };
}

function countOver(scope: Scope, [hop, ...rest]: readonly Hop[]): Sql {
  const { tables, on, scope: inner } = follow(scope, hop as Hop);
  const total =
    rest.length === 0 ? raw('COUNT(*)') : sql`COALESCE(SUM(${countOver(inner, rest)}), 0)`;
  return sql`(SELECT ${total} FROM ${tables} WHERE ${on})`;
}

function fromRelated(scope: Scope, hop: Hop, of: Subject, read: (scope: Scope) => Sql): Sql {
  const joined = scope.joins && hop.join.isByKey ? joinOnce(scope, scope.joins, hop) : undefined;
  if (joined !== undefined) {
    // A column of a missing row is null by itself, but an expression over it may not be.
    const isColumn = of.kind === 'field' && of.type.sql === undefined;
    return isColumn || of.kind === 'related'
      ? read(joined)
      : sql`CASE WHEN ${lowerField(joined, hop.join.target.key[0] as Field)} IS NOT NULL THEN ${read(joined)} END`;
  }
  const { tables, on, scope: inner } = follow(scope, hop);
  const first = hop.join.isByKey
    ? EMPTY
    : sql`${orderClause(orderTerms(inner, keyOrder(inner.resource)))} LIMIT 1`;
  return sql`(SELECT ${read(inner)} FROM ${tables} WHERE ${on}${first})`;
}

function joinOnce(scope: Scope, joins: Joins, hop: Hop): Scope | undefined {
  const known = joins.scopes.get(scope.row) ?? new Map<string, Scope>();
  joins.scopes.set(scope.row, known);
  if (!known.has(hop.relation.name) && joins.clauses.length < MAX_JOINS) {
    const { tables, on, scope: inner } = follow(scope, hop);
    joins.clauses.push(sql` LEFT JOIN ${tables} ON ${on}`);
    known.set(hop.relation.name, { ...inner, joins });
  }
  return known.get(hop.relation.name);
}
