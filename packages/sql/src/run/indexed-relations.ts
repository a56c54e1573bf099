// Whether indexes lead from a condition on related rows back to the values that join them.
import type { Field } from '@filterspec/core';
import type { Condition, Hop, Leaf, TableDefinition } from '@filterspec/core/backend';
import { asDeclared, type Locate } from '../lower/location.js';
import { termsOf } from '../lower/visible.js';
import { knownIndexes, searchableParts } from './known-indexes.js';
import type { Session } from './session.js';

/** The visible rows of one table. */
interface Rows {
  readonly table: TableDefinition;
  /** The columns of which the guard allows one value, such as the tenant. */
  readonly pinned: readonly string[];
  readonly locate: Locate | undefined;
}

/** Whether the rows of a hop that pass `where`, and their links, can be found without a scan. */
export async function isIndexedHop(
  session: Session,
  locate: Locate | undefined,
  hop: Hop,
  where: Condition,
): Promise<boolean> {
  const location = (locate ?? asDeclared)(hop);
  const related = { ...location, pinned: pinnedColumns(hop.guard) };
  if (!(await isIndexed(session, related, where))) {
    return false;
  }
  const { link } = hop.join;
  if (link === undefined) {
    return true;
  }
  const links = { table: location.link ?? link.table, pinned: [], locate: undefined };
  const joined = link.on.map(([left]) => left);
  return hasIndexOnAny(session, links, joined);
}

function pinnedColumns(guard: Condition): string[] {
  return termsOf(guard).flatMap((term) => {
    const isPinned = term.kind === 'compare' && term.op === 'eq';
    return isPinned && term.subject.kind === 'field' ? [term.subject.type.column] : [];
  });
}

async function isIndexed(session: Session, rows: Rows, condition: Condition): Promise<boolean> {
  switch (condition.kind) {
    case 'constant':
    case 'not':
      return false;
    case 'and':
    case 'or': {
      const answers: boolean[] = [];
      for (const arg of condition.args) {
        answers.push(await isIndexed(session, rows, arg));
      }
      return condition.kind === 'and' ? answers.includes(true) : !answers.includes(false);
    }
    case 'exists': {
      const { hop, where } = condition;
      const joined = hop.join.on.map(([own]) => own);
      const leadsBack = await hasIndexOnAny(session, rows, joined);
      return leadsBack && isIndexedHop(session, rows.locate, hop, where);
    }
    default: {
      const { subject } = condition;
      const isSearch = subject.kind === 'field' && suitsOrdinaryIndex(condition);
      return isSearch && hasIndexOnAny(session, rows, [subject.type]);
    }
  }
}

function suitsOrdinaryIndex(leaf: Leaf): boolean {
  if (leaf.kind !== 'compare') {
    return leaf.kind === 'in';
  }
  // No ordinary index has strings in the order of code points.
  const { type, collation } = leaf.subject.type;
  return leaf.op === 'eq' || type !== 'string' || collation === 'database';
}

async function hasIndexOnAny(
  session: Session,
  { table, pinned }: Rows,
  fields: readonly Field[],
): Promise<boolean> {
  const indexes = await knownIndexes(session, table);
  const stored = fields.filter((field) => field.sql === undefined);
  const parts = stored.flatMap(({ column }) => searchableParts(session, indexes, column, pinned));
  return parts.some((part) => part.isPlain);
}
