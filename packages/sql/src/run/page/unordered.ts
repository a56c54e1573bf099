// A request for particular values mostly finds a few rows. Without ORDER BY, the planner takes the
// index that finds them, and they are sorted here, whatever their nulls and stored forms.
import type { Field } from '@filterspec/core';
import type { Condition } from '@filterspec/core/backend';
import { isLookup } from '../../lower/relation-planner.js';
import { takesLock } from '../locks.js';
import type { Fetched, PageReader } from '../page-reader.js';
import { notePlan } from '../plans-taken.js';

/** A smaller page is soon full, which says little about a field. */
const MIN_LIMIT = 5;

/** The fields whose lookup has filled a page. That costs a statement, so it is tried no more. */
const foundMany = new WeakSet<Field>();

/** The fields whose values choose the rows. There are none if the condition may pass many. */
function lookedUp(condition: Condition): Field[] {
  switch (condition.kind) {
    case 'and':
      return condition.args.flatMap(lookedUp);
    case 'or': {
      const branches = condition.args.map(lookedUp);
      return branches.every((fields) => fields.length > 0) ? branches.flat() : [];
    }
    case 'exists':
      return lookedUp(condition.where);
    case 'compare':
    case 'in': {
      const { subject } = condition;
      const isFew = isLookup(condition) && subject.kind === 'field' && !foundMany.has(subject.type);
      return isFew ? [subject.type] : [];
    }
    default:
      return [];
  }
}

/** All the rows in their order, if the plan looks some up and they fit its first page. */
export async function fetchUnordered(reader: PageReader): Promise<Fetched[] | undefined> {
  const { cursor, offset, where, limit } = reader.plan;
  if (cursor !== undefined || offset > 0 || limit < MIN_LIMIT || !reader.canSort) {
    return undefined;
  }
  const fields = lookedUp(where);
  if (fields.length === 0 || takesLock(reader.session)) {
    return undefined;
  }
  const rows = await reader.fetch({ ...reader.whole(), order: [] });
  if (rows.length <= limit) {
    notePlan('a lookup without an order');
    return reader.sorted(rows);
  }
  for (const field of fields) {
    foundMany.add(field);
  }
  return undefined;
}
