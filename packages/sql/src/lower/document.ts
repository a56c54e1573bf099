import type { Json } from '@filterspec/core';
import {
  BOOLEAN,
  compare,
  FLOAT,
  JSON_VALUE,
  jsonAt,
  STRING,
  type Subject,
} from '@filterspec/core/backend';
import { allOf, anyOf, list, numeral, raw, type Sql, sql } from '../sql.js';
import { lowerCondition } from './condition.js';
import type { Scope } from './scope.js';
import { fromElements, jsonPlace } from './subject.js';

const ELEMENT: Subject = { kind: 'element', type: JSON_VALUE };

/** Containment, part by part of the literal document, for engines that lack it or get it wrong. */
export function lowerDocument(
  scope: Scope,
  subject: Subject,
  op: 'contains' | 'within',
  document: Json,
): Sql {
  const { dialect } = scope.statement;
  const { json } = dialect;
  const place = jsonPlace(scope, subject);
  if (document === null) {
    return json.exists(place, 'null');
  }
  if (typeof document !== 'object') {
    const type =
      typeof document === 'string' ? STRING : typeof document === 'number' ? FLOAT : BOOLEAN;
    return lowerCondition(scope, compare(jsonAt(subject, [], type), 'eq', document));
  }

  if (Array.isArray(document)) {
    const someElement = (test: (scope: Scope) => Sql): Sql =>
      dialect.exists(fromElements(scope, subject, test).clauses);
    const matches = (inner: Scope, item: Json): Sql => lowerDocument(inner, ELEMENT, op, item);
    const tests =
      op === 'contains'
        ? document.map((item) => someElement((inner) => matches(inner, item)))
        : [
            sql`NOT ${someElement((inner) => sql`(${anyOf(document.map((item) => matches(inner, item)))}) IS NOT TRUE`)}`,
          ];
    return allOf([json.exists(place, 'array'), ...tests]);
  }

  const members = Object.entries(document).map(([key, item]) =>
    lowerDocument(scope, jsonAt(subject, [key]), op, item),
  );
  if (op === 'contains') {
    return allOf([json.exists(place, 'object'), ...members]);
  }
  // Every stored member is within the document's if as many match as there are.
  const matching = [
    raw('0'),
    ...members.map((test) => sql`CASE WHEN ${test} THEN ${numeral(1)} ELSE 0 END`),
  ];
  return sql`${json.size(place, 'object')} = ${list(matching, ' + ')}`;
}
