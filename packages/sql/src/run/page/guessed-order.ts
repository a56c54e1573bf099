// An index has the order of the bare columns, with the nulls where the engine puts them. That
// differs from the true order only for a null, or a value that reads as one. Such a row belongs
// last among its ties, so it does harm only by being in the page, where it is noticed. An offset
// could skip one unseen, and so allows fewer guesses.

import type { SortKey } from '@filterspec/core/backend';
import { pagesOf } from '../../dialects/pages.js';
import { lowerIsPresent } from '../../lower/compare.js';
import { allOf, anyOf, type Sql, sql } from '../../sql.js';
import type { PageReader, Slice } from '../page-reader.js';
import { nullsOf } from './null-hints.js';

/** What a statement takes for granted about its order. */
export interface Guess {
  /** The keys that are sorted by their bare columns. */
  readonly stored: readonly SortKey[];
  /** The keys that are sorted as if they had no nulls. The rows must then show none. */
  readonly present: readonly SortKey[];
  /** What else each row must pass. */
  readonly proof: Sql;
}

/** The guesses that the rows of a slice can prove wrong. */
export function guessOrder(reader: PageReader, slice: Slice): Guess {
  const stored: SortKey[] = [];
  const present: SortKey[] = [];
  const proofs: Sql[] = [];
  for (const key of slice.order) {
    const isSeen = slice.offset === 0 && !key.nullsFirst;
    // A part of the resource's key that has no reading cannot tell rows apart in any order.
    const breaksTies = key !== reader.order[0] && reader.isOfKey(key.subject);
    const isBelieved = reader.isIntegerKey(key) && reader.plan.cursor === undefined;
    if (!reader.mayBeNull(key) || !(isSeen || breaksTies || isBelieved || key === slice.present)) {
      continue;
    }
    const value = reader.valueOf(key);
    const { column, reading } = value.source ?? {};
    const isStored = reading?.ordinary !== undefined;
    const isPresent = key === slice.present || expectsNoNulls(reader, key, isSeen, isStored);
    if (isPresent) {
      present.push(key);
    }
    if (column === undefined || reading?.ordinary === undefined) {
      continue;
    }
    stored.push(key);
    const proof = reading.ordinary.provesOrder === undefined ? [] : [reading.ordinary.provesOrder];
    if (isPresent) {
      proofs.push(...proof);
    } else {
      proofs.push(anyOf([sql`${column} IS NULL`, allOf([...proof, lowerIsPresent(value)])]));
    }
  }
  return { stored, present, proof: allOf(proofs) };
}

function expectsNoNulls(
  reader: PageReader,
  key: SortKey,
  isSeen: boolean,
  isStored: boolean,
): boolean {
  if (!key.subject.type.nullable) {
    return isStored;
  }
  if (!isSeen || key.subject.kind !== 'field' || nullsOf(key) === 'some') {
    return false;
  }
  // A wrong guess about the first key can have the engine sort all of its nulls.
  if (key === reader.order[0]) {
    return reader.startsAsIndexed(key) && hasPlainOrder(reader, key);
  }
  return hasPlainOrder(reader, key);
}

/** A guess is of no use for a key that is sorted by an expression in any case. */
function hasPlainOrder(reader: PageReader, key: SortKey): boolean {
  const reading = reader.valueOf(key).source?.reading;
  const isStored = reading === undefined || reading.ordinary !== undefined;
  return (
    isStored && (!pagesOf(reader.session.dialect).indexesOnlyColumns || reader.sortsByColumn(key))
  );
}
