// MariaDB uses an index for a sort only if it has every key, which none does for a uuid's reading
// or for the keys of two tables. But the first key's index tells how far the page reaches, and
// that leaves few rows to sort. The other engines sort each set of ties on their own.
import { and, type SortKey } from '@filterspec/core/backend';
import { upTo } from '../../lower/seek.js';
import type { Fetched, PageReader, Slice } from '../page-reader.js';
import { notePlan } from '../plans-taken.js';

function losesLeadIndex(reader: PageReader): boolean {
  const [lead, ...others] = reader.order;
  if (lead === undefined || !reader.session.dialect.sortsAllOrNothing) {
    return false;
  }
  const hasUuid = others.some((key) => reader.valueOf(key).source?.reading.runOf !== undefined);
  // Each of a boolean's two values has too many rows for a bound to help.
  return (hasUuid || lead.subject.kind === 'related') && lead.subject.type.type !== 'boolean';
}

/** The slice, or undefined if it has no need of a bound, or too few values for one. */
export async function fetchUpToLast(
  reader: PageReader,
  slice: Slice,
): Promise<Fetched[] | undefined> {
  if (!losesLeadIndex(reader)) {
    return undefined;
  }
  const lead = reader.order[0] as SortKey;
  const offset = slice.offset + slice.limit - 1;
  const [last] = await reader.fetch({ ...reader.values(), order: [lead], limit: 1, offset });
  const bound = last?.position[0];
  if (bound === undefined || bound === null) {
    return undefined;
  }
  const where = and([slice.where, upTo(lead, bound)]);
  const rows = await reader.fetch({ ...slice, where, present: lead });
  notePlan('a page up to its last value');
  // Others may have removed rows since the bound was found.
  return rows.length === slice.limit ? rows : undefined;
}

/** A slice that has no nulls before its values, by one statement or by a bound. */
export async function fetchWithinLead(reader: PageReader, slice: Slice): Promise<Fetched[]> {
  return (await fetchUpToLast(reader, slice)) ?? reader.fetch(slice);
}
