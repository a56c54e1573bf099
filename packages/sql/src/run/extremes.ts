// No index serves the MIN of a reading. But the least value is also the first of a sorted page, and
// a page knows how to use the index.
import type { Aggregate, Cell, Plan, Subject } from '@filterspec/core/backend';
import { lowerSubject } from '../lower/subject.js';
import { fetchPage, fetchTotal } from './fetch-page.js';
import { isInIndex, storedFieldOf } from './indexed-fields.js';
import { Matches } from './matches.js';
import type { Session } from './session.js';
import { withStoredStrings } from './stray-values.js';

/** Whether an index leads to the least and the greatest value of the subject. */
export async function hasIndexedEnds(
  session: Session,
  plan: Plan,
  subject: Subject | undefined,
): Promise<boolean> {
  const field = storedFieldOf(subject);
  if (subject === undefined || field === undefined) {
    return false;
  }
  const { source } = lowerSubject(new Matches(session, plan).scope, subject);
  const { ordinary, runs, strays } = source?.reading ?? {};
  // On the servers no index has strings by code point, and their own MIN serves the others.
  const isSortedByIndex =
    field.type === 'string' ? strays !== undefined : !source || (ordinary ?? runs) !== undefined;
  return isSortedByIndex && field.type !== 'enum' && isInIndex(session, plan, field);
}

/** The least or the greatest value among the plan's rows, or null if they have none. */
export async function findExtreme(
  session: Session,
  plan: Plan,
  subject: Subject,
  fn: 'min' | 'max',
): Promise<Cell> {
  const sorted: Plan = {
    ...plan,
    grouping: undefined,
    order: [{ label: fn, subject, descending: fn === 'max', nullsFirst: false }],
    cursor: undefined,
    offset: 0,
    limit: 1,
  };
  const isString = subject.type.type === 'string';
  const informed = isString ? await withStoredStrings(session, sorted) : session;
  const [first] = await fetchPage(informed, sorted, new Matches(informed, sorted), []);
  return first?.position[0] ?? null;
}

/** The aggregates of all the plan's rows, if they are extremes that indexes lead to, or `count()`. */
export async function findExtremes(
  session: Session,
  plan: Plan,
  aggregates: readonly Aggregate[],
): Promise<Cell[] | undefined> {
  const ofFields = aggregates.filter(({ subject }) => subject !== undefined);
  const { scope } = new Matches(session, plan);
  const hasReading = ({ subject }: Aggregate): boolean =>
    subject !== undefined && lowerSubject(scope, subject).source !== undefined;
  if (!ofFields.every(({ fn }) => fn === 'min' || fn === 'max') || !ofFields.some(hasReading)) {
    return undefined;
  }
  for (const { subject } of ofFields) {
    if (!(await hasIndexedEnds(session, plan, subject))) {
      return undefined;
    }
  }

  const cells: Cell[] = [];
  for (const { fn, subject } of aggregates) {
    if (subject === undefined) {
      cells.push(await fetchTotal(session, new Matches(session, plan)));
    } else {
      cells.push(await findExtreme(session, plan, subject, fn === 'min' ? 'min' : 'max'));
    }
  }
  return cells;
}
