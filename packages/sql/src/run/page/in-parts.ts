// An index has its nulls at one end, and a cursor's `a > 1 OR a IS NULL` is no range of it. So the
// rows that have a value for the first key, and those that have none, are fetched apart. The second
// part is needed only if the first leaves room in the page.
import { COUNT, type SortKey } from '@filterspec/core/backend';
import { excludesNulls } from '../../lower/seek.js';
import { lowerOnVisible } from '../../lower/visible.js';
import { raw } from '../../sql.js';
import { fetchCells } from '../fetch-cells.js';
import type { Fetched, PageReader, Slice } from '../page-reader.js';
import { notePlan } from '../plans-taken.js';
import { noteNulls } from './null-hints.js';

/** The page. `fetchValues` gives a slice of the rows that have a value. */
export async function fetchInParts(
  reader: PageReader,
  fetchValues: (slice: Slice) => Promise<Fetched[]>,
): Promise<Fetched[]> {
  const { cursor, where, limit } = reader.plan;
  const lead = reader.order[0] as SortKey;
  const fetchPart = async (slice: Slice): Promise<Fetched[]> => {
    if (slice.present === lead) {
      return fetchValues(slice);
    }
    if (excludesNulls(where, lead.subject)) {
      return [];
    }
    const rows = await reader.fetch(slice);
    noteNulls(lead, rows.length === 0 ? 'none' : 'some');
    return rows;
  };

  const first = lead.nullsFirst ? reader.nulls() : reader.values();
  const second = (): Slice => (lead.nullsFirst ? reader.values() : reader.nulls());
  const isPastFirst = cursor !== undefined && (cursor.position[0] === null) !== lead.nullsFirst;
  if (isPastFirst) {
    return fetchPart(second());
  }
  const rows = await fetchPart(first);
  if (rows.length === first.limit) {
    notePlan('a page that ends among the values');
    return rows;
  }
  const offset = rows.length === 0 ? await offsetBeyond(reader, first) : 0;
  const rest = await fetchPart({ ...second(), limit: first.limit - rows.length, offset });
  notePlan(
    rows.length === limit ? 'a page that ends with the last value' : 'a page of values and nulls',
  );
  return [...rows, ...rest];
}

/** What is left of a slice's offset once it has passed all of the slice's rows. */
async function offsetBeyond({ session, listing }: PageReader, slice: Slice): Promise<number> {
  if (slice.offset === 0) {
    return 0;
  }
  notePlan('a page after an offset beyond its first part');
  const { scope } = listing;
  const count = { sql: raw('COUNT(*)'), type: COUNT };
  const clauses = listing.clauses(lowerOnVisible(scope, slice.where));
  const [cells] = await fetchCells(session, scope.statement, [count], clauses);
  // Others may have added rows since the slice was read.
  return Math.max(0, slice.offset - (cells?.[0] as number));
}
