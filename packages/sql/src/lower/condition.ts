import type { ValueType } from '@filterspec/core';
import {
  ANY_RUN,
  type Condition,
  type Leaf,
  type Scalar,
  type Subject,
} from '@filterspec/core/backend';
import type { Dialect } from '../dialects/dialect.js';
import { ALWAYS, allOf, anyOf, NEVER, numeral, opaque, type Sql, sql } from '../sql.js';
import { lowerCompare, lowerIn } from './compare.js';
import { lowerDocument } from './document.js';
import { lowerLike } from './like.js';
import { isLookup, lowerRelationTest } from './relation-test.js';
import type { Scope } from './scope.js';
import { argumentOf, groupedForm, storedForm } from './stored-value.js';
import { fromElements, jsonPlace, lowerSubject } from './subject.js';
import { fillTemplate, templateFor } from './template.js';

/** Only a list of tuples is longer. Planners take quadratic time to look for an index for each. */
const MAX_PLANNED_TERMS = 500;

const OPPOSITES = { lt: 'ge', le: 'gt', gt: 'le', ge: 'lt' } as const;

/**
 * The result is true exactly when the condition is, or with `negated` when it is not; otherwise false or null.
 * Negation is pushed to the leaves, because wrapping a positive test to make it two-valued would lose its index.
 */
export function lowerCondition(scope: Scope, condition: Condition, negated = false): Sql {
  switch (condition.kind) {
    case 'constant':
      return condition.value === negated ? NEVER : ALWAYS;
    case 'and':
    case 'or': {
      const narrows =
        scope.statement.dialect.runsExistsPerRow &&
        condition.kind === 'and' &&
        !negated &&
        condition.args.some(isLookup);
      const inner = narrows ? { ...scope, isNarrowed: true } : scope;
      const parts = condition.args.map((arg) => lowerCondition(inner, arg, negated));
      const test = (condition.kind === 'and') === negated ? anyOf(parts) : allOf(parts);
      return parts.length > MAX_PLANNED_TERMS ? opaque(test) : test;
    }
    case 'not':
      return lowerCondition(scope, condition.arg, !negated);
    case 'exists':
      return lowerRelationTest(scope, condition.hop, condition.where, negated);
    default:
      return negated ? negateLeaf(scope, condition) : lowerLeaf(scope, condition);
  }
}

function negateLeaf(scope: Scope, leaf: Leaf): Sql {
  const { subject } = leaf;
  if (leaf.kind === 'null' && !isDocument(subject)) {
    return sql`${nullable(scope, subject)} IS NOT NULL`;
  }
  if (leaf.kind === 'compare' && leaf.op !== 'eq') {
    const opposite = lowerLeaf(scope, { ...leaf, op: OPPOSITES[leaf.op] });
    return subject.type.nullable
      ? anyOf([opposite, sql`${nullable(scope, subject)} IS NULL`])
      : opposite;
  }
  return sql`(${lowerLeaf(scope, leaf)}) IS NOT TRUE`;
}

function isDocument({ type }: Subject): boolean {
  return type.type === 'json' || type.type === 'array';
}

function nullable(scope: Scope, subject: Subject): Sql {
  return lowerSubject(scope, subject).sql;
}

function lowerLeaf(scope: Scope, leaf: Leaf): Sql {
  const { statement } = scope;
  const { dialect } = statement;
  const { subject } = leaf;
  const text = (): Sql => dialect.matchableText(lowerSubject(scope, subject).sql);
  switch (leaf.kind) {
    case 'null': {
      const isNative =
        subject.type.type === 'array' &&
        subject.type.storage !== 'json' &&
        dialect.arrays !== undefined;
      if (!isDocument(subject) || isNative) {
        return sql`${nullable(scope, subject)} IS NULL`;
      }
      const place = jsonPlace(scope, subject);
      return anyOf([sql`${place.document} IS NULL`, dialect.json.exists(place, 'null')]);
    }
    case 'compare':
      return lowerCompare(statement, lowerSubject(scope, subject), leaf.op, leaf.value);
    case 'in':
      return lowerIn(statement, lowerSubject(scope, subject), leaf.values);
    case 'spaces':
      return sql`length(replace(${text()}, ' ', '')) = 0`;
    case 'like':
      if (leaf.pattern.length === 1 && leaf.pattern[0] === ANY_RUN) {
        return sql`${nullable(scope, subject)} IS NOT NULL`;
      }
      return lowerLike(dialect, lowerSubject(scope, subject), leaf.pattern, leaf.caseless);
    case 'regexp':
      return dialect.regexp(text(), leaf.regexp);
    case 'some':
      return dialect.exists(
        fromElements(scope, subject, (inner) => lowerCondition(inner, leaf.where)).clauses,
      );
    case 'has':
      return lowerHas(scope, subject, leaf.all, leaf.values);
    case 'exists-json':
      return dialect.json.exists(jsonPlace(scope, subject), leaf.as);
    case 'document':
      return (
        dialect.json.contains?.(jsonPlace(scope, subject), leaf.op, leaf.document) ??
        lowerDocument(scope, subject, leaf.op, leaf.document)
      );
    case 'jsonpath': {
      const test = required(dialect, 'jsonPath')(jsonPlace(scope, subject), leaf.op, leaf.path);
      return subject.kind === 'field'
        ? allOf([test, negateLeaf(scope, { kind: 'null', subject })])
        : test;
    }
    case 'network':
    case 'fulltext':
      return required(dialect, 'extension')(leaf, lowerSubject(scope, subject).sql);
    case 'custom':
      return lowerCustom(scope, leaf);
  }
}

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

function lowerHas(scope: Scope, array: Subject, all: boolean, values: readonly Scalar[]): Sql {
  const { statement } = scope;
  const element: Subject = { kind: 'element', type: array.type.items as ValueType };
  const stored = values.map((item) => storedForm(element.type, item));
  const native = statement.dialect.arrays?.has(lowerSubject(scope, array), all, stored);
  if (native !== undefined) {
    return native;
  }
  const listed = fromElements(scope, array, (inner) =>
    lowerIn(statement, lowerSubject(inner, element), values),
  );
  if (!all || values.length === 1) {
    return statement.dialect.exists(listed.clauses);
  }
  const found = groupedForm(statement, lowerSubject(listed.scope, element));
  return sql`(SELECT COUNT(DISTINCT ${found}) ${listed.clauses}) = ${numeral(values.length)}`;
}

function lowerCustom(
  scope: Scope,
  { subject, operator, args }: Extract<Leaf, { kind: 'custom' }>,
): Sql {
  const field = lowerSubject(scope, subject).sql;
  const template = templateFor(operator.sql, scope.statement.dialect.name) as string;
  const test = fillTemplate(template, (name) => {
    if (name === 'field') {
      return field;
    }
    const [type, argument] = [operator.args[Number(name)], args[Number(name)]];
    if (type !== undefined && argument !== undefined) {
      return sql`(${argumentOf(scope.statement, type, argument)})`;
    }
    throw new TypeError(`The operator "${operator.name}" has no placeholder {${name}}.`);
  });
  return allOf([sql`${field} IS NOT NULL`, test]);
}
