// On SQLite a string column can hold numbers and blobs, which its index keeps apart from the texts.
// Hardly any does. So a request that needs the index first asks whether its rows have such a value.
import type { Field, Storage } from '@filterspec/core';
import { and, type Condition, type Plan, type Subject } from '@filterspec/core/backend';
import { isSameName } from '../caller/tokens.js';
import type { IndexPart } from '../dialects/jobs/catalog.js';
import { extended } from '../extended.js';
import { readingOf } from '../field-types/index.js';
import type { Scope } from '../lower/scope.js';
import { lowerField } from '../lower/subject.js';
import { termsOf, valueOnVisible } from '../lower/visible.js';
import { EMPTY, list, type Sql, sql } from '../sql.js';
import { knownIndexes } from './known-indexes.js';
import { Matches } from './matches.js';
import type { Session } from './session.js';

/** A field whose index a request would use. */
interface Use {
  readonly field: Field;
  /** Whether that is its caseless index. */
  readonly caseless: boolean;
}

/** The rows in which to look. */
interface Rows {
  readonly scope: Scope;
  clauses(condition: Sql): Sql;
}

/** A session that knows what the string columns of the plan's own rows hold. */
export async function withStoredStrings(session: Session, plan: Plan): Promise<Session> {
  const uses = [...rangeUses(plan.where), ...sortUses(plan)];
  const unknown = uses.filter(({ field }) => mayHaveStrays(session, field));
  if (unknown.length === 0) {
    return session;
  }
  // The other terms only make the question cheaper. What it decides about must stay out of it.
  const where = and(termsOf(plan.where).filter(isCheapAndCertain));
  const rootStorages = new Map<Field, Storage>();
  for (const use of unknown) {
    if (!rootStorages.has(use.field)) {
      const isText =
        (await mayBeIndexed(session, plan, use)) &&
        !(await findStray(session, new Matches(session, { ...plan, where }), use));
      rootStorages.set(use.field, isText ? 'text' : 'mixed');
    }
  }
  return extended(session, { rootStorages });
}

/** Without an index the question takes a scan, and its answer gains nothing. */
async function mayBeIndexed(
  session: Session,
  plan: Plan,
  { field, caseless }: Use,
): Promise<boolean> {
  const indexes = await knownIndexes(session, plan.resource);
  const serves = ({ column, isExact }: IndexPart): boolean =>
    isSameName(column, field.column) && !(caseless && isExact);
  // A view has no indexes of its own, but its tables may.
  const isUnknown = indexes.length === 0 || field.sql !== undefined;
  return isUnknown || indexes.some(({ parts }) => parts.some(serves));
}

function usesOf(subject: Subject | undefined, caseless = false): Use[] {
  const isString = subject?.kind === 'field' && subject.type.type === 'string';
  return isString ? [{ field: subject.type, caseless }] : [];
}

/** The fields that an index is likely to have in the plan's order. */
function sortUses({ order, grouping, resource }: Plan): Use[] {
  if (grouping !== undefined) {
    return grouping.keys.flatMap(({ subject }) => usesOf(subject));
  }
  const sorted = order.flatMap(({ subject }) => usesOf(subject));
  return [
    ...usesOf(order[0]?.subject),
    ...sorted.filter(({ field }) => resource.key.includes(field)),
  ];
}

/** The fields that a condition looks for in one range of their index. */
function rangeUses(condition: Condition): Use[] {
  switch (condition.kind) {
    case 'and':
    case 'or':
      return condition.args.flatMap(rangeUses);
    case 'not':
      return rangeUses(condition.arg);
    case 'null':
      return usesOf(condition.subject);
    case 'compare':
      return condition.op === 'eq' ? [] : usesOf(condition.subject);
    case 'like':
      return typeof condition.pattern[0] === 'string'
        ? usesOf(condition.subject, condition.caseless)
        : [];
    default:
      return [];
  }
}

function isCheapAndCertain(term: Condition): boolean {
  const isSearch = term.kind === 'or' && term.args.some(({ kind }) => kind === 'like');
  return term.kind !== 'like' && !isSearch && rangeUses(term).length === 0;
}

function mayHaveStrays(session: Session, field: Field): boolean {
  const reading = readingOf(session, { sql: EMPTY, type: field, field });
  return field.storage === undefined && reading?.strays !== undefined;
}

/** Whether a field's column could hold other values than text, and has none in these rows. */
export async function holdsOnlyText(session: Session, rows: Rows, field: Field): Promise<boolean> {
  const use = { field, caseless: false };
  return mayHaveStrays(session, field) && !(await findStray(session, rows, use));
}

async function findStray(session: Session, rows: Rows, { field, caseless }: Use): Promise<boolean> {
  const { scope } = rows;
  const column = valueOnVisible(scope, { kind: 'field', type: field }, lowerField(scope, field));
  const strays = readingOf(session, { sql: column, type: field, field })?.strays?.(caseless) ?? [];
  const selects = strays.map((isStray) => rows.clauses(isStray));
  const found = await session.run(
    sql`SELECT 1 ${list(selects, ' UNION ALL SELECT 1 ')} LIMIT 1`,
    'cells',
  );
  return found.length > 0;
}
