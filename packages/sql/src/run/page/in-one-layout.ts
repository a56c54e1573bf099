// A SQLite column may hold times in any layout, but most hold only one, in which they sort as they
// are stored. So a page is read in the order of the index. Then the part of the index that could
// hold a time between the page's ends is searched for another layout. If it has none, the page is
// right.

import type { Field } from '@filterspec/core';
import { type Scalar, type SortKey, TRUE } from '@filterspec/core/backend';
import type { TimeLayout, TimeLayouts } from '../../dialects/jobs/pages.js';
import { pagesOf } from '../../dialects/pages.js';
import { withinRuns } from '../../lower/compare.js';
import { afterPosition, sortedField } from '../../lower/seek.js';
import { lowerOnVisible } from '../../lower/visible.js';
import { ALWAYS, allOf, anyOf, compared, type Sql, sql } from '../../sql.js';
import { columnList } from '../fetch-cells.js';
import type { Fetched, PageReader, Slice } from '../page-reader.js';
import { notePlan } from '../plans-taken.js';
import { cellsOf } from '../result-rows.js';

/** The layout that each field was last seen in. It is only the one to try first. */
const lastSeen = new WeakMap<Field, TimeLayout>();

/** Whether the key is a stored column of times in any layout. */
export function hasLayouts(reader: PageReader, key: SortKey): boolean {
  const field = sortedField(key.subject);
  const isStored = field?.sql === undefined && reader.valueOf(key).source !== undefined;
  return (
    isStored &&
    field !== undefined &&
    !!pagesOf(reader.session.dialect).timeLayouts?.usualFor(field)
  );
}

/** The first page, or undefined if it has mixed layouts, or reaches the nulls and is full. */
export async function fetchFirstInOneLayout(reader: PageReader): Promise<Fetched[] | undefined> {
  const lead = reader.order[0] as SortKey;
  const slice = { ...reader.whole(), bare: lead };
  const rows = await reader.attempt(slice);
  if (rows === undefined || rows.length < slice.limit) {
    return rows && reader.sorted(rows);
  }
  if (rows.some(({ position }) => position[0] === null)) {
    return undefined;
  }
  const end = farthestOf(reader, rows);
  return inExpectedLayout(reader, async (layout) => ({
    rows,
    stray: await findStray(reader, layout, end),
  }));
}

/** A slice of the rows that have a value, or undefined if it has mixed layouts. */
export function fetchInOneLayout(reader: PageReader, slice: Slice): Promise<Fetched[] | undefined> {
  const lead = reader.order[0] as SortKey;
  return inExpectedLayout(reader, async (layout) => {
    const seek = seekIn(reader, layout);
    if (seek === undefined) {
      return undefined;
    }
    // What looks like a time may be none, as 30 February is. An offset must not count those.
    const where = slice.offset > 0 ? slice.where : TRUE;
    const onlyIf = allOf([layout.run(columnOf(reader)), seek]);
    const rows = await reader.attempt({ ...slice, where, onlyIf, bare: lead });
    if (rows === undefined) {
      return undefined;
    }
    const end = rows.length === slice.limit ? farthestOf(reader, rows) : undefined;
    return { rows, stray: await findStray(reader, layout, end) };
  });
}

/** Rows that are right unless a cell in another layout was found. */
interface Trial {
  readonly rows: Fetched[];
  readonly stray: unknown;
}

/** Tries the expected layout, and then that of the cell which proved it wrong. */
async function inExpectedLayout(
  reader: PageReader,
  tryLayout: (layout: TimeLayout) => Promise<Trial | undefined>,
): Promise<Fetched[] | undefined> {
  const layouts = pagesOf(reader.session.dialect).timeLayouts as TimeLayouts;
  const field = sortedField((reader.order[0] as SortKey).subject) as Field;
  let trial = await tryLayout(lastSeen.get(field) ?? (layouts.usualFor(field) as TimeLayout));
  const other = trial?.stray === undefined ? undefined : layouts.of(field, trial.stray);
  if (other !== undefined) {
    notePlan('a page in a layout that was not expected');
    lastSeen.set(field, other);
    trial = await tryLayout(other);
  }
  if (trial === undefined || trial.stray !== undefined) {
    return undefined;
  }
  notePlan('a page in one layout');
  return trial.rows;
}

function columnOf(reader: PageReader): Sql {
  return reader.valueOf(reader.order[0] as SortKey).source?.column as Sql;
}

/** The time that the reading has reached, if the cursor is among the values. */
function startOf({ plan }: PageReader): Scalar | undefined {
  return plan.cursor?.position[0] ?? undefined;
}

/** In mixed layouts that need not be the last row's time. Canonical times sort as text. */
function farthestOf({ order }: PageReader, rows: readonly Fetched[]): Scalar {
  let farthest = rows[0]?.position[0] as Scalar;
  for (const { position } of rows) {
    const time = position[0] as Scalar;
    if (order[0]?.descending ? time < farthest : time > farthest) {
      farthest = time;
    }
  }
  return farthest;
}

/** The cursor as a test of the bare column, or undefined if the layout cannot hold its time. */
function seekIn(reader: PageReader, layout: TimeLayout): Sql | undefined {
  const { order, plan, listing } = reader;
  const start = startOf(reader);
  if (plan.cursor === undefined || start === undefined) {
    return ALWAYS;
  }
  const stored = layout.stored(start);
  if (stored === undefined) {
    return undefined;
  }
  const column = columnOf(reader);
  const isDescending = order[0]?.descending;
  const ifTied = afterPosition(
    order.slice(1),
    plan.cursor.position.slice(1),
    (key) => !reader.mayBeNull(key),
  );
  const isBeyond = compared(column, isDescending ? 'lt' : 'gt', stored);
  return allOf([
    compared(column, isDescending ? 'le' : 'ge', stored),
    anyOf([isBeyond, lowerOnVisible(listing.scope, ifTied)]),
  ]);
}

/** A cell in another layout whose time may be from the cursor's to `end`, or undefined. */
async function findStray(
  reader: PageReader,
  layout: TimeLayout,
  end: Scalar | undefined,
): Promise<unknown> {
  const lead = reader.order[0] as SortKey;
  const value = reader.valueOf(lead);
  const column = columnOf(reader);
  const start = startOf(reader);
  const isNear = lead.descending ? withinRuns(value, end, start) : withinRuns(value, start, end);
  const clauses = reader.listing.clauses(isNear, sql`NOT (${layout.fits(column)})`);
  const rows = await reader.session.run(
    sql`SELECT ${columnList([column])} ${clauses} LIMIT 1`,
    'cells',
  );
  return cellsOf(rows, 1)[0]?.[0];
}
