// Cases for the plans of a page. Their tables are larger, and their pages end just before, at and
// just after the row where the first key's values give way to its nulls.
import { type Filter, parseFilter, type Query, type SortTerm } from '@filterspec/core';
import fc from 'fast-check';
import { mapValues } from '../map-values.js';
import { type Case, RESOURCES, requestOf } from './cases.js';
import { someOf, weighted } from './choices.js';
import { filtersFor } from './filters.js';
import { NOWS } from './literals.js';
import { Oracle } from './oracle.js';
import { isComparable, reachesOf, slotsOf } from './slots.js';
import { sortsOver } from './sorts.js';
import { type ResourceName, TABLES, type TableName } from './tables.js';
import { type DataRow, linkRows, type World, worldFor } from './world.js';

/** How many ordinary sets of data make one for pages. */
const COPIES = 3;

/** More than any id of an ordinary set. */
const ID_STEP = 100;

const IDS = ['id', 'mentorId', 'authorId', 'bookId', 'labelId'];

/** The most rows that a page may have. */
const MAX_LIMIT = 100;

/** Conditions on relations that many rows pass, or that an index finds under an `or`. */
const THROUGH_RELATIONS: Readonly<Record<ResourceName, readonly string[]>> = {
  books: ['author.id gt 0', 'pages gt 3 or author.id in (1, 2, 103)', 'reviews none (place eq 1)'],
  authors: ['books any (id gt 0)', 'id eq 1 or books any (id in (1, 2, 103))'],
  reviews: ['book.id gt 5'],
  labels: ['books any (id gt 0)'],
};

function copyOf(row: DataRow, table: TableName, copy: number, keepsFractions: boolean): DataRow {
  const cells = TABLES[table].map(({ attribute, kind }) => {
    const value = row[attribute];
    if (typeof value === 'number' && IDS.includes(attribute)) {
      return [attribute, value + copy * ID_STEP];
    }
    if (typeof value === 'string' && kind === 'datetime' && !keepsFractions) {
      return [attribute, value.replace(/\.\d+Z$/, '.000000Z')];
    }
    return [attribute, value];
  });
  return Object.fromEntries(cells);
}

/**
 * Several sets of data as one. A time with a fraction is stored in another layout than the ORM's
 * own, so only the first set has such, and only in every other round.
 */
export function pageWorlds(
  dataFor: (seed: number, round: number) => World = worldFor,
): (seed: number, round: number) => World {
  return (seed, round) => {
    const worlds = Array.from({ length: COPIES }, (_, copy) => dataFor(seed + copy, round));
    return mapValues(TABLES, (_columns, table) =>
      worlds.flatMap((world, copy) =>
        world[table].map((row) => copyOf(row, table, copy, copy === 0 && round % 2 === 1)),
      ),
    );
  };
}

/** Where a page lies, beside the last row of the first part of the order. */
interface Placement {
  readonly start: 'top' | 'through the first part' | 'by an offset';
  readonly limit: number;
  /** With an offset, how many pages before the switch. The cursor's page is the next. */
  readonly pagesBefore: number;
  /** How many rows after the switch that page ends. */
  readonly beyond: number;
}

const placements: fc.Arbitrary<Placement> = fc.record({
  start: fc.constantFrom('top', 'top', 'through the first part', 'by an offset', 'by an offset'),
  limit: fc.constantFrom(1, 1, 1, 2, 3, 7, 7),
  pagesBefore: fc.integer({ min: 0, max: 2 }),
  beyond: fc.integer({ min: -1, max: 1 }),
});

/** A few rows by the first field of their key. */
function lookupsIn(name: ResourceName, rows: readonly DataRow[]): fc.Arbitrary<Filter> {
  const field = RESOURCES[name].key[0]?.name as string;
  const ids = rows.map((row) => row[field] as number);
  return someOf(ids, 6).map((values): Filter => ({ op: 'in', field: [field], values }));
}

function queriesOn(name: ResourceName, rows: readonly DataRow[]): fc.Arbitrary<Query> {
  const resource = RESOURCES[name];
  const slots = reachesOf(resource, rows, 2)
    .filter(({ many }) => !many)
    .flatMap(slotsOf)
    .filter((slot) => isComparable(slot) && slot.field.sortable);
  const own = slots.filter(({ path }) => path.length === 1);
  const times = slots.filter(({ field }) => field.type === 'date' || field.type === 'datetime');
  const anyOf = (some: typeof slots): fc.Arbitrary<SortTerm['field']> =>
    fc.constantFrom(...some.map(({ path }) => path));
  return fc.record({
    sort: sortsOver(
      weighted([3, anyOf(own)], [3, anyOf(times)], [1, anyOf(slots)], [1, anyOf(own.slice(0, 1))]),
    ),
    filter: weighted<Filter | undefined>(
      [6, fc.constant(undefined)],
      [2, filtersFor(resource, rows)],
      [1, lookupsIn(name, rows)],
      [1, fc.constantFrom(...THROUGH_RELATIONS[name].map((text) => parseFilter(text)))],
    ),
  });
}

/** How many rows come before the switch between values and nulls. */
function firstPartOf(testCase: Case, oracle: Oracle): number {
  const { filter = { op: 'true' }, sort = [] } = testCase.query;
  const { field, nulls } = sort[0] as SortTerm;
  const isInPart = { op: nulls === 'first' ? 'eq' : 'ne', field, value: null };
  const counting = { filter: { op: 'and', args: [filter, isInPart] }, limit: 0, count: true };
  return oracle.paginate(requestOf(testCase, counting as Query)).page.total as number;
}

function placed(testCase: Case, placement: Placement, oracle: Oracle): Case {
  const { start, limit, pagesBefore, beyond } = placement;
  const end = firstPartOf(testCase, oracle) + beyond;
  const windows: Readonly<Record<Placement['start'], Query>> = {
    top: { limit },
    'through the first part': { limit: Math.min(Math.max(1, end), MAX_LIMIT) },
    'by an offset': { limit, offset: Math.max(0, end - pagesBefore * limit) },
  };
  return { ...testCase, query: { ...testCase.query, ...windows[start] } };
}

/** Sorted pages of `world`, mostly with the pages after and before them. */
export function pageCasesFor(world: World): fc.Arbitrary<Case> {
  const linked = linkRows(world);
  const oracle = new Oracle(world);
  const casesOn = (resource: ResourceName): fc.Arbitrary<Case> =>
    fc.record({
      resource: fc.constant(resource),
      query: queriesOn(resource, linked[resource]),
      now: fc.constantFrom(...NOWS),
      narrowed: weighted([5, fc.constant(false)], [1, fc.constant(true)]),
      asJson: fc.constant(false),
      also: weighted<Case['also']>([7, fc.constant('cursors')], [1, fc.constant('attach')]),
    });
  const cases = weighted([5, casesOn('books')], [2, casesOn('authors')], [1, casesOn('reviews')]);
  return fc.noBias(
    fc.tuple(cases, placements).map(([each, placement]) => placed(each, placement, oracle)),
  );
}
