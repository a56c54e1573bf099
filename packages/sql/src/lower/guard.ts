// A reading must show no row. `deleted_at is null` holds for the reading of `03/04/2024`, and
// `active eq true` for that of `t`, but the database itself passes neither. So a guard must hold
// both for the readings and for the columns as they are stored.
import type { Field } from '@filterspec/core';
import { and, type Condition, type Plan, type Subject, TRUE } from '@filterspec/core/backend';
import { extended } from '../extended.js';
import { ALWAYS, allOf, anyOf, type Sql, sql } from '../sql.js';
import { onBareColumns } from './bare-columns.js';
import { lowerCondition } from './condition.js';
import { isLookup } from './relation-planner.js';
import type { Scope } from './scope.js';
import { readField } from './subject.js';
import { lowerOnVisible, termsOf } from './visible.js';

/** Whether the scope's row is visible. */
export function lowerGuard(scope: Scope, guard: Condition): Sql {
  const { statement } = scope;
  const unguarded = extended(scope, { guard: undefined });
  const bare = onBareColumns(statement.dialect, guard);
  if (statement.isAsStored) {
    return lowerCondition(unguarded, bare);
  }
  const differing = termsOf(guard).filter((term) => !followsFromStored(scope, term, false));
  const onReadings = differing.map((term) => lowerCondition(unguarded, term));
  statement.isAsStored = true;
  const asStored = lowerCondition(unguarded, bare);
  statement.isAsStored = false;
  return allOf([asStored, ...onReadings]);
}

/** The plan's guard and filter, and these conditions too. */
export function lowerWhere(scope: Scope, plan: Plan, ...more: readonly Condition[]): Sql {
  const { guard = TRUE } = plan;
  const own = termsOf(guard);
  const asked = [...termsOf(plan.where).filter((term) => !own.includes(term)), ...more];
  const isVisible = lowerGuard({ ...scope, isNarrowed: asked.some(isLookup) }, guard);
  return allOf([isVisible, lowerOnVisible(scope, and(asked))]);
}

/** Whether a condition that holds as stored surely holds for the readings, as most guards do. */
function followsFromStored(scope: Scope, condition: Condition, negated: boolean): boolean {
  switch (condition.kind) {
    case 'constant':
      return true;
    case 'and':
    case 'or':
      return condition.args.every((arg) => followsFromStored(scope, arg, negated));
    case 'not':
      return followsFromStored(scope, condition.arg, !negated);
    case 'exists':
      return (
        !negated &&
        followsFromStored(scope, condition.hop.guard, false) &&
        followsFromStored(scope, condition.hop.linkGuard ?? TRUE, false) &&
        followsFromStored(scope, condition.where, false)
      );
    default: {
      const field = fieldOf(condition.subject);
      if (field === undefined) {
        return false;
      }
      // As stored, MariaDB takes the text `7x` for 7.
      if (field.withoutStorage !== undefined) {
        return condition.kind === 'null' && !negated;
      }
      // As stored, an array may be no array, and its elements may be of any type.
      if (field.type === 'array' || field.type === 'json') {
        const { source } = readField(scope, field);
        return (
          field.type === 'json' && (source === undefined || source.reading.isConversion === true)
        );
      }
      // As stored, a time is found by a range, and MariaDB takes the text `t` for 0.
      const isExact = !['date', 'datetime', 'boolean'].includes(field.type);
      const isEquality =
        condition.kind === 'in' || (condition.kind === 'compare' && condition.op === 'eq');
      const isKept = condition.kind === 'null' || (isEquality && isExact);
      return (isKept && !negated) || readField(scope, field).source === undefined;
    }
  }
}

/**
 * A converted column is read in guards too. So there, a stored value that has no reading must pass
 * neither a test nor its negation. For any other subject this is `ALWAYS`.
 */
export function isReadableInGuard(scope: Scope, subject: Subject): Sql {
  const field = scope.statement.isAsStored ? fieldOf(subject) : undefined;
  const { sql: value, source } = field === undefined ? {} : readField(scope, field);
  if (value === undefined || source === undefined) {
    return ALWAYS;
  }
  return anyOf([sql`${source.column} IS NULL`, sql`${value} IS NOT NULL`]);
}

/** The field of the current row that a subject is, or is a part of. */
function fieldOf(subject: Subject): Field | undefined {
  if (subject.kind === 'json' || subject.kind === 'size') {
    return fieldOf(subject.of);
  }
  return subject.kind === 'field' ? subject.type : undefined;
}
