// On PostgreSQL, an index made with DESC NULLS LAST serves only an ORDER BY that says the same,
// even for rows without nulls. So a key that has such an index keeps that clause.
import type { Resource } from '@filterspec/core';
import type { Plan, Subject } from '@filterspec/core/backend';
import { isSameName } from '../../caller/tokens.js';
import { pagesOf } from '../../dialects/pages.js';
import { needsNullsClause } from '../../lower/order.js';
import { sortedField } from '../../lower/seek.js';
import { knownIndexes } from '../known-indexes.js';
import type { Session } from '../session.js';

/** The sort keys of a plan that need a clause for their nulls, and have an index with that. */
export async function placedKeys(session: Session, plan: Plan): Promise<Subject[]> {
  const { dialect } = session;
  const placed: Subject[] = [];
  if (!pagesOf(dialect).indexesPlaceNulls) {
    return placed;
  }
  for (const key of plan.order) {
    const { subject } = key;
    const field = sortedField(subject);
    if (field === undefined || !subject.type.nullable || !needsNullsClause(dialect, key)) {
      continue;
    }
    const indexes = await knownIndexes(session, ownerOf(plan.resource, subject));
    const placing = indexes.flatMap(({ parts }) => parts.filter((part) => part.placesNulls));
    // A part without a column is an expression, as a computed field is.
    const isOnKey = (column: string | undefined): boolean =>
      field.sql === undefined ? isSameName(column, field.column) : column === undefined;
    if (placing.some(({ column }) => isOnKey(column))) {
      placed.push(subject);
    }
  }
  return placed;
}

function ownerOf(resource: Resource, subject: Subject): Resource {
  return subject.kind === 'related' ? ownerOf(subject.hop.join.target, subject.of) : resource;
}
