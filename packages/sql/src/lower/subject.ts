// The values that conditions, sorts and groups read from a row.
import type { Field, ValueType } from '@filterspec/core';
import type { Subject } from '@filterspec/core/backend';
import type { Expression } from '../dialects/expression.js';
import type { JsonPlace } from '../dialects/jobs/json.js';
import { jsonTypeOf } from '../field-types/index.js';
import { identifier, type Sql, sql } from '../sql.js';
import { jsonPlace, nativeArrays } from './elements.js';
import { readItem } from './items.js';
import { readColumn } from './reading.js';
import { countOver, fromRelated } from './related-value.js';
import type { Scope } from './scope.js';
import { fillTemplate, templateFor } from './template.js';

/** A subject as SQL. For a field, that is its reading. */
export function lowerSubject(scope: Scope, subject: Subject): Expression {
  switch (subject.kind) {
    case 'column':
      return withLabels(scope.columns?.[subject.index] as Expression, subject.type);
    case 'field':
      return readField(scope, subject.type);
    case 'related':
      return readRelated(scope, subject);
    default:
      return { sql: sqlOf(scope, subject), type: subject.type };
  }
}

/** The value that a field of the scope's row has for responses, filters, sorts and groups. */
export function readField(scope: Scope, field: Field): Expression {
  const type = scope.statement.storedAs(scope.row, field);
  const isKey = scope.resource.key.includes(field);
  const column = { sql: lowerField(scope, field), type, field, isKey };
  const value = readColumn(scope.statement, column);
  if (scope.isRelated && value.source?.reading.strays !== undefined) {
    // Nobody has looked for SQLite's blobs in these rows. The join finds them, so no range has to.
    return readColumn(scope.statement, { ...column, type: { ...type, storage: 'mixed' } });
  }
  return value;
}

function readRelated(
  scope: Scope,
  { hop, of, type: own }: Extract<Subject, { kind: 'related' }>,
): Expression {
  let related: Expression | undefined;
  const value = fromRelated(scope, hop, of, (inner) => {
    related = lowerSubject(inner, of);
    return related.sql;
  });
  const type = { ...(related?.type ?? of.type), nullable: true };
  // A joined table's column can be sorted and compared as it is stored, but not a subquery's.
  const source = value === related?.sql ? sortableSource(related) : undefined;
  return withLabels(
    source === undefined ? { sql: value, type } : { sql: value, type, source },
    own,
  );
}

function sortableSource({ source, field, type }: Expression): Expression['source'] {
  const isTime = type.type === 'date' || type.type === 'datetime';
  if (source === undefined || (source.reading.ordinary === undefined && !isTime)) {
    return undefined;
  }
  return { column: source.column, reading: source.reading, type: source.type ?? field };
}

/** A sort key's own type can know more than its field: see run/sorted-labels.ts. */
function withLabels(expression: Expression, { labels, storage }: ValueType): Expression {
  if (labels === undefined) {
    return expression;
  }
  return { ...expression, type: { ...expression.type, labels, storage } };
}

function sqlOf(
  scope: Scope,
  subject: Exclude<Subject, { kind: 'column' | 'field' | 'related' }>,
): Sql {
  switch (subject.kind) {
    case 'element':
      return readItem(scope.statement, scope.element as Sql | JsonPlace, subject.type);
    case 'json':
      return scope.statement.dialect.json.scalar(
        jsonPlace(scope, subject),
        jsonTypeOf(subject.type),
      );
    case 'size':
      return sql`COALESCE(${sizeOf(scope, subject.of)}, 0)`;
    case 'count':
      return countOver(scope, subject.hops);
  }
}

/** A column of the table that has this alias. */
export function columnOf(alias: Sql, column: string): Sql {
  return sql`${alias}.${identifier(column)}`;
}

/** A field of the scope's row as it is stored: its column, or its SQL if it is computed. */
export function lowerField({ statement, row }: Scope, field: Field): Sql {
  const template = templateFor(field.sql, statement.dialect.name);
  if (template === undefined) {
    return columnOf(row, field.column);
  }
  return fillTemplate(template, (name) => columnOf(row, name));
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
