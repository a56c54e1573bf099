// The values that conditions, sorts and groups read from a row.
import type { Field, ValueType } from '@filterspec/core';
import type { Subject } from '@filterspec/core/backend';
import type { Expression } from '../dialects/expression.js';
import type { JsonPlace } from '../dialects/jobs/json.js';
import { jsonTypeOf } from '../field-types/index.js';
import { identifier, type Sql, sql } from '../sql.js';
import { jsonPlace, nativeArrays } from './elements.js';
import { countOver, fromRelated } from './related-value.js';
import type { Scope } from './scope.js';
import { fillTemplate, templateFor } from './template.js';

/** A subject as SQL. */
export function lowerSubject(scope: Scope, subject: Subject): Expression {
  if (subject.kind === 'column') {
    return scope.columns?.[subject.index] as Expression;
  }
  return { sql: sqlOf(scope, subject), type: subject.type };
}

function sqlOf(scope: Scope, subject: Exclude<Subject, { kind: 'column' }>): Sql {
  switch (subject.kind) {
    case 'field':
      return lowerField(scope, subject.type);
    case 'element':
      return currentElement(scope, subject.type);
    case 'json':
      return scope.statement.dialect.json.scalar(
        jsonPlace(scope, subject),
        jsonTypeOf(subject.type),
      );
    case 'size':
      return sql`COALESCE(${sizeOf(scope, subject.of)}, 0)`;
    case 'count':
      return countOver(scope, subject.hops);
    case 'related':
      return fromRelated(
        scope,
        subject.hop,
        subject.of,
        (inner) => lowerSubject(inner, subject.of).sql,
      );
  }
}

/** A column of the table that has this alias. */
export function columnOf(alias: Sql, column: string): Sql {
  return sql`${alias}.${identifier(column)}`;
}

/** A field of the scope's row: its column, or its SQL if it is computed. */
export function lowerField({ statement, row }: Scope, field: Field): Sql {
  const template = templateFor(field.sql, statement.dialect.name);
  if (template === undefined) {
    return columnOf(row, field.column);
  }
  return fillTemplate(template, (name) => columnOf(row, name));
}

function currentElement(scope: Scope, type: ValueType): Sql {
  const element = scope.element as Sql | JsonPlace;
  if ('document' in element) {
    return scope.statement.dialect.json.scalar(element, jsonTypeOf(type));
  }
  return element;
}

function sizeOf(scope: Scope, array: Subject): Sql {
  if (array.kind === 'related') {
    return fromRelated(scope, array.hop, array.of, (inner) => sizeOf(inner, array.of));
  }
  const native = nativeArrays(scope, array);
  if (native !== undefined) {
    return native.size(lowerSubject(scope, array).sql);
  }
  return scope.statement.dialect.json.size(jsonPlace(scope, array), 'array');
}
