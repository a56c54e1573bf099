// What the plans of groups ask before they count on an index. A wrong answer only costs time.
import type { Field } from '@filterspec/core';
import { type Condition, type Plan, type Subject, TRUE } from '@filterspec/core/backend';
import { isSameColumn, storedName } from '../check/names.js';
import type { IndexPart } from '../dialects/jobs/catalog.js';
import { termsOf } from '../lower/visible.js';
import { knownIndexes } from './known-indexes.js';
import type { Session } from './session.js';

/** The field, if the subject is a column of the row's own table. */
export function storedFieldOf(subject: Subject | undefined): Field | undefined {
  return subject?.kind === 'field' && subject.type.sql === undefined ? subject.type : undefined;
}

/** Whether an index sorts by the field, if only among the rows of a tenant or the like. */
export async function isInIndex(session: Session, plan: Plan, field: Field): Promise<boolean> {
  const indexes = await knownIndexes(session, plan.resource);
  return indexes.some(({ parts }) => parts.some((part) => sortsBy(session, part, field)));
}

/**
 * Whether an index alone can count the plan's rows by the field. It must start with all the columns
 * that the plan tests, such as a tenant's, and then have the field.
 */
export async function isCountedByIndex(
  session: Session,
  plan: Plan,
  field: Field,
): Promise<boolean> {
  const pinned = plan.where === TRUE ? [] : termsOf(plan.where).map(pinnedFieldOf);
  if (session.source !== 'table' || !pinned.every((other) => other !== undefined)) {
    return false;
  }
  const indexes = await knownIndexes(session, plan.resource);
  return indexes.some(({ parts }) => {
    const leading = parts.slice(0, pinned.length);
    const hasPinned = pinned.every((other) =>
      leading.some((part) => sortsBy(session, part, other)),
    );
    return hasPinned && sortsBy(session, parts[pinned.length], field);
  });
}

/** The field of which a condition allows one value. */
function pinnedFieldOf(term: Condition): Field | undefined {
  const isPinned = term.kind === 'null' || (term.kind === 'compare' && term.op === 'eq');
  return isPinned ? storedFieldOf(term.subject) : undefined;
}

function sortsBy(session: Session, part: IndexPart | undefined, { column }: Field): boolean {
  return (
    part?.isOrdered === true && isSameColumn(session, storedName(session, column), part.column)
  );
}
